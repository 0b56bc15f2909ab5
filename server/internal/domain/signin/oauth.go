package signin

import (
	"cmp"
	"context"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
)

// Intent is why a browser goes to a provider.
type Intent string

// The intents.
const (
	ToSignIn         Intent = "sign in"
	ToLink           Intent = "link"
	ToReauthenticate Intent = "reauthenticate"
)

// Trip is a browser's journey to a provider and back. Its ticket's secret is the OAuth state.
type Trip struct {
	Intent         Intent
	Provider, Next string
	Kind           credential.Kind
	// Browser is the hash of a nonce that the browser holds in a cookie.
	Browser string
	// SessionID is set unless the intent is to sign in.
	SessionID string
}

// flow derives the nonce and the PKCE verifier, so that neither is stored.
func (s *Service) flow(trip *Trip, state string) idp.Flow {
	return idp.Flow{
		State: state, Nonce: s.Secret.Sign("oauth nonce", state), Reauth: trip.Intent == ToReauthenticate,
		Verifier: s.Secret.Sign("oauth verifier", state, "1") + s.Secret.Sign("oauth verifier", state, "2"),
	}
}

// BeginTrip returns where to send the browser.
func (s *Service) BeginTrip(ctx context.Context, client Client, trip Trip) (string, error) {
	p, err := s.Providers.Usable(ctx, trip.Provider)
	if err != nil {
		return "", err
	}
	if err := s.rationStart(ctx, client); err != nil {
		return "", err
	}
	state, err := s.trips.Issue(ctx, "", trip)
	if err != nil {
		return "", err
	}
	return s.Providers.AuthURL(ctx, p, s.flow(&trip, state))
}

// Return is what a browser brings back from a provider.
type Return struct {
	State, Code, Error string
}

// EndTrip spends the state and does what the trip was for. The trip is returned, if known, even with an error.
func (s *Service) EndTrip(ctx context.Context, client Client, back Return) (*Trip, *Opened, error) {
	trip, err := s.trips.Redeem(ctx, back.State)
	if err != nil {
		return &Trip{}, nil, err
	}
	if trip == nil || !slices.Contains(client.Browsers, trip.Browser) {
		return cmp.Or(trip, &Trip{}), nil, apperr.New(apperr.InvalidChallenge, "That sign-in took too long, or was started in another browser. Try again.")
	}
	p, profile, err := s.askProvider(ctx, trip, back)
	if err != nil {
		return trip, nil, err
	}
	if trip.Intent != ToSignIn {
		return trip, nil, s.extendSession(ctx, trip, p, profile)
	}
	client.Kind, client.Browser = trip.Kind, trip.Browser
	opened, err := s.signInAs(ctx, client, p, profile)
	return trip, opened, err
}

func (s *Service) askProvider(ctx context.Context, trip *Trip, back Return) (p *federation.Provider, profile idp.Profile, err error) {
	switch p, err = s.Providers.Usable(ctx, trip.Provider); {
	case err != nil:
	case back.Error == "access_denied":
		err = apperr.New(apperr.ProviderCancelled, "Signing in with %s was cancelled.", p.Label)
	case back.Error != "" || back.Code == "":
		err = apperr.New(apperr.BadGateway, "%s sent no code, and the error %.60q.", p.Label, back.Error)
	default:
		profile, err = s.Providers.Exchange(ctx, p, s.flow(trip, back.State), back.Code)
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
		if err != nil {
			return err
		}
		opened, err = s.open(ctx, client, userID, proof{provider: "oauth_" + p.Name})
		return err
	})
	return opened, s.noteRefusal(ctx, userID, "oauth_"+p.Name, err)
}

// extendSession links a profile for the session that began the trip, or takes it as that session's fresh proof.
func (s *Service) extendSession(ctx context.Context, trip *Trip, p *federation.Provider, profile idp.Profile) error {
	c, err := s.Credentials.Session(ctx, trip.SessionID)
	if err != nil {
		return err
	}
	return s.Store.Atomic(audit.AsUser(ctx, c.User.ID, c.User.Username), func(ctx context.Context) error {
		if trip.Intent == ToLink {
			return s.Providers.Link(ctx, &c.User.User, p, profile)
		}
		owner, err := s.Providers.Owner(ctx, p, profile)
		if owner != c.User.ID || err != nil {
			return cmp.Or(err, error(apperr.New(apperr.NotLinked, "That %s account is not the one that you linked.", p.Label)))
		}
		return s.refresh(ctx, c, "oauth_"+p.Name)
	})
}
