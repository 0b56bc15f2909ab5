package signin

import (
	"cmp"
	"context"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

const providerPassword = credential.ByPassword

// Password signs in by username or email. A wrong password, an unknown name and a disabled account look alike.
func (s *Service) Password(ctx context.Context, client Client, name, typed string) (opened *Opened, err error) {
	u, err := s.Accounts.Find(ctx, name)
	if err != nil {
		return nil, err
	}
	g := s.passwordGuess(client, u, name, typed)
	g.action, g.refusal = audit.Login, errInvalidCredentials()
	if u == nil {
		g.wrong = "unknown account"
	}
	var lapsed error
	err = s.try(ctx, g, func(ctx context.Context) (settled bool, err error) {
		if lapsed = s.checkNotLapsed(u, apperr.InvalidCredentials); lapsed != nil {
			return false, s.Audit.CountFailure(ctx, audit.Login, "temporary password expired", u.Target())
		}
		opened, err = s.open(ctx, client, u.ID, proof{provider: providerPassword})
		return err == nil && opened.Pending == nil, err
	})
	if apperr.Is(err, apperr.RecheckRequired) {
		err = s.noteRefusal(ctx, u.ID, providerPassword, err)
	}
	return opened, cmp.Or(err, lapsed)
}

// checkNotLapsed refuses a temporary password that is too old. Call it only for the right one, so that strangers learn nothing.
func (s *Service) checkNotLapsed(u *account.User, code apperr.Code) error {
	if u.PasswordExpiresAt == nil || s.Now().Before(*u.PasswordExpiresAt) {
		return nil
	}
	return apperr.New(code, "That temporary password has expired. Ask your administrator for a new one.")
}

// PasswordChange is a request to change one's own password.
type PasswordChange struct {
	Current, New string
	RevokeKeys   bool
}

// ChangePassword ends the caller's other sessions. A cookie session gets a new secret, which it returns.
func (s *Service) ChangePassword(ctx context.Context, client Client, c credential.Caller, change PasswordChange) (*Opened, error) {
	u, err := s.Accounts.Get(ctx, c.User.ID)
	if err != nil {
		return nil, err
	}
	if err := u.CheckTakesPassword(); err != nil {
		return nil, err
	}
	if err := s.proveForChange(ctx, client, c, u, change); err != nil {
		return nil, err
	}
	hash, err := s.Accounts.HashChosen(ctx, "new_password", change.New, u)
	if err != nil {
		return nil, err
	}
	opened := &Opened{Kind: c.Session.Kind}
	return opened, s.Store.Atomic(ctx, func(ctx context.Context) error {
		owed, err := s.factorOwed(ctx, c)
		if err != nil {
			return err
		}
		// This fails if a reset ended the session meanwhile, so the reset cannot be undone.
		if opened.Token, err = s.Credentials.Verify(ctx, c.Session, credential.Proof{By: providerPassword, Partial: owed != nil}, c.Session.Kind != credential.Bearer); err != nil {
			return err
		}
		err = s.Accounts.SetPassword(ctx, u.ID, account.NewPassword{
			Hash: hash, KeepSession: c.Session.ID, RevokeKeys: change.RevokeKeys, Action: audit.PasswordChange,
		})
		if err != nil {
			return err
		}
		if u, err = s.Accounts.Get(ctx, u.ID); err != nil {
			return err
		}
		opened.Devices = s.rememberDevice(client.Devices, u)
		return nil
	})
}

func (s *Service) proveForChange(ctx context.Context, client Client, c credential.Caller, u *account.User, change PasswordChange) (err error) {
	same := norm.NFC.String(asMeant(u, change.Current)) == norm.NFC.String(change.New)
	switch {
	case change.Current != "":
		g := s.passwordGuess(client, u, "", change.Current)
		g.action, g.refusal = audit.PasswordChange, apperr.Field(apperr.InvalidPassword, "current_password", "That is not your current password.")
		err = s.try(ctx, g, func(context.Context) (bool, error) { return true, s.checkNotLapsed(u, apperr.InvalidPassword) })
	case c.SkipsCurrentPassword():
		same, _, err = s.Hasher.Verify(ctx, change.New, u.PasswordHash)
	case u.PasswordHash == "":
		err = apperr.New(apperr.ReauthenticationRequired, "Confirm that it is you before setting a password.")
	default:
		err = apperr.Invalid("current_password", "Enter your current password.")
	}
	if same && err == nil {
		err = apperr.Field(apperr.WeakPassword, "new_password", "Choose a password that differs from the one you have now.")
	}
	return err
}

// asMeant drops the spaces that come along when a temporary password is copied. None has any of its own.
func asMeant(u *account.User, typed string) string {
	if u != nil && u.MustChangePassword {
		return strings.TrimSpace(typed)
	}
	return typed
}

// passwordGuess prepares the check of a password. u is nil for an unknown name, which costs the same work.
func (s *Service) passwordGuess(client Client, u *account.User, name, typed string) guess {
	if u != nil && u.InDirectory() && s.Credentials.Admits(u) {
		return s.directoryGuess(client, u, typed)
	}
	typed = asMeant(u, typed)
	var rehashed string
	return guess{
		user: u, counters: s.passwordCounters(client, u, name), wrong: "wrong password",
		verify: func(ctx context.Context) (bool, error) {
			stored := ""
			if u != nil && s.Credentials.Admits(u) {
				stored = u.PasswordHash
			}
			right, outdated, err := s.Hasher.Verify(ctx, typed, stored)
			if right && outdated && err == nil {
				rehashed, err = s.Hasher.Hash(ctx, typed)
			}
			return right, err
		},
		confirm: func(ctx context.Context) (bool, error) {
			current, err := s.Store.User(ctx, u.ID)
			if err != nil || current == nil || current.PasswordVersion != u.PasswordVersion {
				return false, err
			}
			if rehashed != "" {
				err = s.Store.Rehash(ctx, u.ID, rehashed)
			}
			return true, err
		},
	}
}
