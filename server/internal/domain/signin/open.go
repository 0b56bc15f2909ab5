package signin

import (
	"cmp"
	"context"
	"errors"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
)

// Opened is the result of a sign-in: a stored session, or a challenge for a second factor.
type Opened struct {
	Token, UserID string
	Kind          credential.Kind
	// Devices is the new value of the browser's device cookie.
	Devices string
	// Pending is set, and no session opened, if a second factor is still needed.
	Pending *apperr.Error
}

// proof is how someone showed who they are.
type proof struct {
	// provider names the way in, as the API's field of that name does: "password", "passkey", "oauth_github".
	provider string
	// complete is true if it included a second factor.
	complete bool
	// key is the API key that was used, if one was.
	key *credential.Key
}

func errInvalidCredentials() error {
	return apperr.New(apperr.InvalidCredentials, "That username or password is not right.")
}

// open is where every way in ends. It runs inside the transaction that accepted the proof.
func (s *Service) open(ctx context.Context, client Client, userID string, p proof) (*Opened, error) {
	u, err := s.Store.User(ctx, userID)
	if err != nil {
		return nil, err
	}
	if u == nil || !s.Credentials.Admits(u) {
		return nil, apperr.New(apperr.InvalidCredentials, "That account cannot sign in. Ask your administrator.").Because(federation.Reason(s.whyShutOut(u)))
	}
	if u.Service {
		return nil, apperr.New(apperr.InvalidCredentials, "A service account cannot sign in. Send its key with each request.")
	}
	if u.Paused(s.Now()) && !u.Origin.Linked {
		return nil, apperr.New(apperr.RecheckRequired, "Your account came from %s, and is paused as it is no longer linked there. Ask your administrator to reset your access, or to release it.", u.Origin.Label)
	}
	if u.Paused(s.Now()) {
		return nil, apperr.New(apperr.RecheckRequired, "Sign in with %s this time, to show that you are still there. Your other ways in and your keys then work again.", u.Origin.Label).
			Because(federation.Reason("paused until they sign in with the account that they linked first; if they are still with you and that is gone, reset all their access"))
	}
	ways, err := s.Accounts.Ways(ctx, u.ID)
	if err != nil {
		return nil, err
	}
	required, err := s.Accounts.FactorRequired(ctx, u.ID)
	if err != nil {
		return nil, err
	}
	mustEnrol := required && !ways.HasFactor()
	switch {
	// A session opened with an API key can neither change a password nor enrol a factor, so it would be stuck.
	case p.key != nil && u.MustChangePassword:
		return nil, apperr.New(apperr.PasswordChangeRequired, "This key's owner has a temporary password to change. Sign in with that first.")
	case p.key != nil && mustEnrol:
		return nil, apperr.New(apperr.FactorEnrolmentRequired, "This key's owner has to set up a second factor. Sign in another way first.")
	case p.key == nil && !p.complete && (ways.Authenticator || required && ways.HasFactor()):
		return s.demandFactor(ctx, client, u, p, ways)
	}

	token, err := s.Credentials.Open(ctx, u, credential.Opening{
		Kind: client.Kind, Provider: p.provider, IPAddress: client.IP.String(), UserAgent: client.UserAgent, Parent: p.key,
		NeedsFactor: mustEnrol, FactorShown: p.complete,
	})
	if err != nil {
		return nil, err
	}
	if err := s.Store.NoteLogin(ctx, u.ID, s.Now()); err != nil {
		return nil, err
	}
	opened := &Opened{Token: token, UserID: u.ID, Kind: client.Kind}
	// A device token has its own count of guesses at the password, so an API key does not earn one.
	if p.key == nil {
		opened.Devices = s.rememberDevice(client.Devices, u)
	}
	return opened, s.Audit.Record(audit.AsUser(ctx, u.ID, u.Username), audit.Login, p.provider, u.Target())
}

// whyShutOut is for the audit log, as the caller learns no more than from a wrong password.
func (s *Service) whyShutOut(u *account.User) string {
	if u != nil && u.Active && u.Expired(s.Now()) {
		return "account expired"
	}
	return "account disabled"
}

// noteRefusal records a refused sign-in whose own transaction was undone, and returns the refusal.
func (s *Service) noteRefusal(ctx context.Context, userID, way string, refusal error) error {
	f, ok := errors.AsType[*apperr.Error](refusal)
	if !ok || f.Code == apperr.Unavailable {
		return refusal
	}
	// A provider's outage, or a change of mind, must not have fail2ban shut out an office.
	if f.Code != apperr.BadGateway && f.Code != apperr.ProviderCancelled && f.Code != apperr.Conflict {
		s.logFailure(ctx, audit.Login)
	}
	var target audit.Target
	if u, _ := s.Store.User(ctx, userID); u != nil {
		target = u.Target()
	}
	detail := way + ": " + string(f.Code)
	if why := federation.Why(f); why != "" {
		detail += "; " + why
	}
	return cmp.Or(s.Audit.CountFailure(ctx, audit.Login, detail, target), refusal)
}

// logFailure writes the line that fail2ban matches. Nothing that the caller typed is in it.
func (s *Service) logFailure(ctx context.Context, action audit.Action) {
	s.Failures.Add(1)
	s.Log.WarnContext(ctx, "sign-in failed", "ip", audit.ActorOf(ctx).IP, "action", string(action))
}
