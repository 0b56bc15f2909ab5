package account

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/password"
)

// HashChosen checks a password that a person chose against the policy, and hashes it.
// It is slow, so call it outside any transaction.
func (s *Service) HashChosen(ctx context.Context, field, chosen string, u *User) (string, error) {
	current, err := s.settings.Get(ctx)
	if err != nil {
		return "", err
	}
	if err := password.Check(field, chosen, current.MinPasswordLength, u.Username, u.Email, u.DisplayName, current.Name); err != nil {
		return "", err
	}
	return s.hasher.Hash(ctx, chosen)
}

func (s *Service) temporaryPassword(ctx context.Context) (plain, hash string, err error) {
	plain = password.Temporary()
	hash, err = s.hasher.Hash(ctx, plain)
	return plain, hash, err
}

// TemporaryLife is how long a temporary password works.
const TemporaryLife = 7 * 24 * time.Hour

// markTemporary says whether the user's new password is one that they must change, and so lapses.
func (s *Service) markTemporary(u *User, temporary bool) {
	if u.MustChangePassword, u.PasswordExpiresAt = temporary, nil; temporary {
		u.PasswordExpiresAt = new(s.now().Add(TemporaryLife))
	}
}

// NewPassword describes the replacement of a password.
type NewPassword struct {
	Hash      string
	Temporary bool
	// KeepSession is the id of the one session that goes on, if any.
	KeepSession string
	RevokeKeys  bool
	// Unlock also forgets wrong codes. Only an administrator may: otherwise each new password would buy more guesses at the code.
	Unlock bool
	Action audit.Action
	// Detail is added to the audit event's.
	Detail []string
}

// SetPassword replaces a password, ends the person's sessions and their devices' keys, and forgets their wrong passwords.
func (s *Service) SetPassword(ctx context.Context, id string, p NewPassword) error {
	return s.with(ctx, id, func(ctx context.Context, u *User) error {
		if err := u.CheckTakesPassword(); err != nil {
			return err
		}
		u.PasswordHash = p.Hash
		s.markTemporary(u, p.Temporary)
		u.PasswordVersion++
		if err := s.store.SaveUser(ctx, u); err != nil {
			return err
		}
		unlock := s.store.ClearPasswordLock
		if p.Unlock {
			unlock = s.store.ClearLock
		}
		if err := errors.Join(unlock(ctx, id), s.store.DeleteDeviceKeys(ctx, id)); err != nil {
			return err
		}
		return s.signOut(ctx, u, p.KeepSession, p.RevokeKeys, p.Action, p.Detail...)
	})
}

// ResetPassword sets the chosen password, or else returns a temporary one that must be changed.
func (s *Service) ResetPassword(ctx context.Context, id, chosen string, revokeKeys bool) (temporary string, err error) {
	u, err := s.Get(ctx, id)
	if err != nil {
		return "", err
	}
	p := NewPassword{Temporary: chosen == "", RevokeKeys: revokeKeys, Unlock: true, Action: audit.PasswordReset}
	if p.Temporary {
		temporary, p.Hash, err = s.temporaryPassword(ctx)
	} else {
		p.Hash, err = s.HashChosen(ctx, "password", chosen, u)
	}
	if err != nil {
		return "", err
	}
	return temporary, s.SetPassword(ctx, id, p)
}

// Unlock forgets a person's wrong passwords.
func (s *Service) Unlock(ctx context.Context, id string) error {
	return s.with(ctx, id, func(ctx context.Context, u *User) error {
		if err := s.store.ClearLock(ctx, id); err != nil {
			return err
		}
		return s.audit.Record(ctx, audit.UserUnlock, "", u.Target())
	})
}

// SignOut ends a person's sessions, except the one with the id keep.
func (s *Service) SignOut(ctx context.Context, id, keep string, revokeKeys bool) error {
	return s.with(ctx, id, func(ctx context.Context, u *User) error {
		return s.signOut(ctx, u, keep, revokeKeys, audit.SessionEnd)
	})
}

func (s *Service) signOut(ctx context.Context, u *User, keep string, revokeKeys bool, action audit.Action, more ...string) error {
	if err := s.store.EndSessions(ctx, u.ID, keep); err != nil {
		return err
	}
	detail := "all sessions ended"
	if keep != "" {
		detail = "other sessions ended"
	}
	if revokeKeys {
		if err := s.store.DeleteAPIKeys(ctx, u.ID); err != nil {
			return err
		}
		detail += "; API keys deleted"
	}
	return s.audit.Record(ctx, action, strings.Join(append([]string{detail}, more...), "; "), u.Target())
}
