package factor

import (
	"cmp"
	"context"
	"net/netip"

	"github.com/go-webauthn/webauthn/protocol"
	"github.com/go-webauthn/webauthn/webauthn"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

// Challenge is the server's half of a WebAuthn ceremony.
type Challenge struct {
	Token   string
	Options any
}

// Answer is the browser's half.
type Answer struct {
	Token    string
	Response []byte
}

// webAuthnUser is a user as the WebAuthn library sees them.
type webAuthnUser struct {
	*account.User
	credentials []webauthn.Credential
}

func (h webAuthnUser) WebAuthnID() []byte                         { return []byte(h.ID) }
func (h webAuthnUser) WebAuthnName() string                       { return h.Username }
func (h webAuthnUser) WebAuthnDisplayName() string                { return cmp.Or(h.DisplayName, h.Username) }
func (h webAuthnUser) WebAuthnCredentials() []webauthn.Credential { return h.credentials }

// PasskeysUnavailable says why browsers would refuse passkeys at the portal's address, or returns "".
func (s *Service) PasskeysUnavailable() string {
	name := s.Portal.Hostname()
	if _, err := netip.ParseAddr(name); err == nil {
		return "Browsers do not allow passkeys on a bare IP address. Stagedoor's --public-url needs a host name, with https."
	}
	if s.Portal.Scheme != "https" && !origin.IsLoopback(name) {
		return "Browsers allow passkeys only over https, or on localhost. Stagedoor's --public-url is plain http."
	}
	return ""
}

// relyingParty always requires user verification, so every passkey counts as both factors.
func (s *Service) relyingParty(ctx context.Context) (*webauthn.WebAuthn, error) {
	if why := s.PasskeysUnavailable(); why != "" {
		return nil, apperr.New(apperr.MethodDisabled, "%s", why)
	}
	current, err := s.Settings.Get(ctx)
	if err != nil {
		return nil, err
	}
	party, err := webauthn.New(&webauthn.Config{
		RPID: s.Portal.Hostname(), RPDisplayName: current.Name, RPOrigins: []string{s.Portal.Scheme + "://" + s.Portal.Host},
		AuthenticatorSelection: protocol.AuthenticatorSelection{
			RequireResidentKey: new(true), ResidentKey: protocol.ResidentKeyRequirementRequired, UserVerification: protocol.VerificationRequired,
		},
	})
	if err != nil {
		return nil, apperr.New(apperr.MethodDisabled, "Passkeys cannot be used at %s. Stagedoor's --public-url needs a full domain name.", s.Portal.Host).Because(err)
	}
	return party, nil
}

func (s *Service) redeem(ctx context.Context, issuer *ticket.Issuer[webauthn.SessionData], token string) (*webauthn.WebAuthn, *webauthn.SessionData, error) {
	party, err := s.relyingParty(ctx)
	if err != nil {
		return nil, nil, err
	}
	session, err := issuer.Redeem(ctx, token)
	if session == nil && err == nil {
		err = apperr.New(apperr.InvalidChallenge, "That took too long. Try your passkey again.")
	}
	return party, session, err
}

// BeginAssertion starts a sign-in that needs no username.
func (s *Service) BeginAssertion(ctx context.Context, holder ticket.Holder) (*Challenge, error) {
	party, err := s.relyingParty(ctx)
	if err != nil {
		return nil, err
	}
	assertion, session, err := party.BeginDiscoverableLogin(webauthn.WithUserVerification(protocol.VerificationRequired))
	if err != nil {
		return nil, err
	}
	token, err := s.assertions.Issue(ctx, holder, *session)
	return &Challenge{Token: token, Options: assertion.Response}, err
}

// Assert checks a browser's answer, and runs accept in the transaction that finds it right.
func (s *Service) Assert(ctx context.Context, answer Answer, accept func(ctx context.Context, userID string) error) error {
	party, session, err := s.redeem(ctx, s.assertions, answer.Token)
	if err != nil {
		return err
	}
	refusal := apperr.New(apperr.InvalidPasskey, "That passkey is not known here, or could not be verified. Sign in another way.")
	parsed, err := protocol.ParseCredentialRequestResponseBytes(answer.Response)
	if err != nil {
		return refusal
	}
	return s.Store.Atomic(ctx, func(ctx context.Context) error {
		p, err := s.Store.PasskeyByCredential(ctx, secret.Hash(string(parsed.RawID)))
		if p == nil || err != nil {
			return cmp.Or(err, error(refusal))
		}
		owner := webAuthnUser{User: &account.User{ID: p.UserID}, credentials: []webauthn.Credential{p.Credential}}
		used, err := party.ValidateDiscoverableLogin(func(_, _ []byte) (webauthn.User, error) { return owner, nil }, *session, parsed)
		// A counter that has gone back means that the key was copied.
		if err != nil || used.Authenticator.CloneWarning {
			return refusal
		}
		p.Credential, p.LastUsedAt = *used, new(s.Now())
		if err := s.Store.SavePasskey(ctx, p); err != nil {
			return err
		}
		return accept(ctx, p.UserID)
	})
}
