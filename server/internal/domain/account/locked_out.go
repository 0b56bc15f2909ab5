package account

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// CheckNotLockedOut is CheckCanSignIn for whoever turns off a provider or the directory.
// The command line is nobody, so there one superadmin must still be able to sign in, if there are any.
func (s *Service) CheckNotLockedOut(ctx context.Context, by Actor) error {
	if by.userID != "" {
		return s.CheckCanSignIn(ctx, by.userID)
	}
	ids, err := s.store.SuperadminIDs(ctx)
	if len(ids) == 0 || err != nil {
		return err
	}
	for _, id := range ids {
		if err := s.CheckCanSignIn(ctx, id); !apperr.Is(err, apperr.Conflict) {
			return err
		}
	}
	return apperr.New(apperr.Conflict, "That would leave no superadmin a way to sign in. Give one a password first, with `stagedoor user reset-password`.")
}
