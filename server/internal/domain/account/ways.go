package account

import (
	"context"
	"errors"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// Ways counts how someone can prove who they are.
type Ways struct {
	Password, Authenticator bool
	Passkeys                int
	// Identities counts links to providers that are enabled.
	Identities int
}

// HasFactor reports whether they have a second factor.
func (w Ways) HasFactor() bool { return w.Authenticator || w.Passkeys > 0 }

// Ways returns how a user can prove who they are.
func (s *Service) Ways(ctx context.Context, id string) (Ways, error) { return s.store.Ways(ctx, id) }

// FactorRequired reports whether the settings ask a user for a second factor. It goes by their
// stored role, not by a lower one that a session is held to. It may be called inside a transaction.
func (s *Service) FactorRequired(ctx context.Context, id string) (bool, error) {
	u, err := s.Get(ctx, id)
	if err != nil {
		return false, err
	}
	current, err := s.settings.Load(ctx)
	return current.RequiresFactor(u.Role) && id != DevID, err
}

// CheckCanSignIn fails if a person has no way to sign in. Call it inside the
// transaction that removed one of theirs, so that the error rolls the removal back.
func (s *Service) CheckCanSignIn(ctx context.Context, id string) error {
	ways, err := s.store.Ways(ctx, id)
	if err == nil && id != DevID && !ways.Password && ways.Passkeys+ways.Identities == 0 {
		err = apperr.New(apperr.Conflict, "That is your last way to sign in. Set a password or add another way first.")
	}
	return err
}

// ResetFactors clears a person's authenticator and passkeys. Their sessions end too, as a lost device may hold one.
func (s *Service) ResetFactors(ctx context.Context, by Actor, id string) error {
	return s.with(ctx, id, func(ctx context.Context, u *User) error {
		if err := errors.Join(s.store.DeleteFactors(ctx, id), s.store.ClearLock(ctx, id)); err != nil {
			return err
		}
		if by.userID == id {
			if err := s.CheckCanSignIn(ctx, id); err != nil {
				return err
			}
		}
		return s.signOut(ctx, u, "", false, audit.FactorsReset)
	})
}

// ConfirmEmail marks an address as confirmed, and reports whether it is still the person's.
func (s *Service) ConfirmEmail(ctx context.Context, id, email string) (current bool, err error) {
	err = s.with(ctx, id, func(ctx context.Context, u *User) error {
		if current = u.Email == email; !current {
			return nil
		}
		_, err := s.update(ctx, PersonActor(id), id, Patch{Email: &email}, true)
		return err
	})
	return current, err
}
