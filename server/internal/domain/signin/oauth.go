package signin

import (
	"cmp"
	"context"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

// Intent is why a browser goes to a provider.
type Intent string

// The intents.
const (
	ToSignIn         Intent = "sign in"
	ToLink           Intent = "link"
	ToReauthenticate Intent = "reauthenticate"
)

// AuthRequest is an authorization request that waits for the provider's callback. Its ticket's secret is the OAuth state.
type AuthRequest struct {
	Intent         Intent
	Provider, Next string
	Kind           credential.Kind
	// Browser is the hash of a nonce that the browser holds in a cookie.
	Browser string
	// SessionID is set unless the intent is to sign in.
	SessionID string
	// FactorShown is true if the session gave a code before it left to reauthenticate.
	FactorShown bool
}

// flow derives the nonce and the PKCE verifier, so that neither is stored.
func (s *Service) flow(auth *AuthRequest, state string) idp.Flow {
	return idp.Flow{
		State: state, Nonce: s.Secret.Sign("oauth nonce", state), Reauth: auth.Intent == ToReauthenticate,
		Verifier: s.Secret.Sign("oauth verifier", state, "1") + s.Secret.Sign("oauth verifier", state, "2"),
	}
}

// BeginAuthRequest returns where to send the browser.
func (s *Service) BeginAuthRequest(ctx context.Context, client Client, auth AuthRequest) (string, error) {
	p, err := s.Providers.Usable(ctx, auth.Provider)
	if err = cmp.Or(ticket.CheckLink("next", auth.Next), err); err != nil {
		return "", err
	}
	if err := s.limitStarts(ctx, client); err != nil {
		return "", err
	}
	state, err := s.authRequests.Issue(ctx, client.stranger(), auth)
	if err != nil {
		return "", err
	}
	address, err := s.Providers.AuthURL(ctx, p, s.flow(&auth, state))
	if apperr.Is(err, apperr.BadGateway) {
		err = s.noteRefusal(ctx, "", p.Source(), err)
	}
	return address, err
}

// Callback is what a browser brings back from a provider.
type Callback struct {
	State, Code, Error string
	// Issuer is the iss parameter of RFC 9207, or empty.
	Issuer string
}

// FinishAuthRequest spends the state and does what the request was for. The request is returned, if known, even with an error.
func (s *Service) FinishAuthRequest(ctx context.Context, client Client, callback Callback) (*AuthRequest, *Opened, error) {
	auth, err := s.authRequests.Redeem(ctx, callback.State)
	if err != nil {
		return &AuthRequest{}, nil, err
	}
	if auth == nil || !slices.Contains(client.Browsers, auth.Browser) {
		return cmp.Or(auth, &AuthRequest{}), nil, apperr.New(apperr.InvalidChallenge, "That sign-in took too long, or was started in another browser. Try again.")
	}
	p, profile, err := s.askProvider(ctx, auth, callback)
	if apperr.Is(err, apperr.BadGateway) || apperr.Is(err, apperr.ProviderCancelled) {
		err = s.noteRefusal(ctx, "", account.ProviderSource(auth.Provider), err)
	}
	if err != nil {
		return auth, nil, err
	}
	if auth.Intent != ToSignIn {
		return auth, nil, s.finishForSession(ctx, auth, p, profile)
	}
	client.Kind, client.Browser = auth.Kind, auth.Browser
	opened, err := s.signInAs(ctx, client, p, profile)
	return auth, opened, err
}

func (s *Service) askProvider(ctx context.Context, auth *AuthRequest, callback Callback) (p *federation.Provider, profile idp.Profile, err error) {
	if p, err = s.Providers.Usable(ctx, auth.Provider); err == nil {
		// First, as even an error must not be believed of another issuer.
		err = s.Providers.CheckIssuer(ctx, p, callback.Issuer)
	}
	switch {
	case err != nil:
	case callback.Error == "access_denied":
		err = apperr.New(apperr.ProviderCancelled, "Signing in with %s was cancelled.", p.Label).Because(federation.Reason("they cancelled, or the provider does not let them use this application"))
	case callback.Error != "" || callback.Code == "":
		err = apperr.New(apperr.BadGateway, "%s sent no code, and the error %.60q.", p.Label, callback.Error)
	default:
		profile, err = s.Providers.Exchange(ctx, p, s.flow(auth, callback.State), callback.Code)
	}
	return p, profile, err
}

func (s *Service) signInAs(ctx context.Context, client Client, p *federation.Provider, profile idp.Profile) (opened *Opened, err error) {
	var userID string
	err = s.Store.Atomic(ctx, func(ctx context.Context) error {
		// The provider may have been turned off or changed while it was being asked.
		current, err := s.Providers.Usable(ctx, p.Name)
		if err == nil {
			userID, err = s.Providers.Owner(ctx, current, profile)
		}
		if userID == "" && err == nil {
			userID, err = s.Providers.Admit(ctx, current, profile)
		}
		if err == nil {
			err = s.Providers.Review(ctx, userID, current, profile)
		}
		if err != nil {
			return err
		}
		opened, err = s.open(ctx, client, userID, proof{provider: p.Source()})
		return err
	})
	if apperr.Is(err, apperr.Forbidden) {
		// The refusal undid its transaction, and someone who has left must not keep the provider's groups.
		err = cmp.Or(s.Providers.DropGroups(ctx, userID, p), err)
	}
	return opened, s.noteRefusal(ctx, userID, p.Source(), err)
}

// finishForSession links a profile for the session that began the request, or takes it as that session's fresh proof.
func (s *Service) finishForSession(ctx context.Context, auth *AuthRequest, p *federation.Provider, profile idp.Profile) error {
	c, err := s.Credentials.Session(ctx, auth.SessionID)
	if err != nil {
		return err
	}
	// The guard keeps a link from landing just after the session was revoked.
	ctx = s.Credentials.Guard(audit.AsUser(ctx, c.User.ID, c.User.Username), c, role.Readonly)
	err = s.Store.Atomic(ctx, func(ctx context.Context) error {
		// The provider may have been turned off or changed while it was being asked.
		p, err := s.Providers.Usable(ctx, p.Name)
		if err != nil {
			return err
		}
		if auth.Intent == ToLink {
			if err := s.Providers.Link(ctx, &c.User.User, p, profile); err != nil {
				return err
			}
			return s.Providers.Review(ctx, c.User.ID, p, profile)
		}
		owner, err := s.Providers.Owner(ctx, p, profile)
		if owner != c.User.ID || err != nil {
			return cmp.Or(err, error(apperr.New(apperr.NotLinked, "That %s account is not the one that you linked.", p.Label)))
		}
		if err := s.Providers.Review(ctx, c.User.ID, p, profile); err != nil {
			return err
		}
		return s.refresh(ctx, c, credential.Proof{By: p.Source(), WithFactor: auth.FactorShown})
	})
	if apperr.Is(err, apperr.Forbidden) {
		if owner, _ := s.Providers.Owner(ctx, p, profile); owner == c.User.ID {
			err = cmp.Or(s.Providers.DropGroups(ctx, owner, p), err)
		}
	}
	if apperr.Is(err, apperr.Forbidden) || apperr.Is(err, apperr.NotLinked) || apperr.Is(err, apperr.Conflict) {
		return s.noteRefusal(ctx, c.User.ID, p.Source()+" to "+string(auth.Intent), err)
	}
	return err
}
