package credential

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

type guardKey struct{}

// Guard returns a context whose write transactions begin by checking the caller again.
// Otherwise someone could hold a request open, be revoked, and then complete it.
func (s *Service) Guard(ctx context.Context, c Caller, minimum role.Role) context.Context {
	return context.WithValue(ctx, guardKey{}, func(ctx context.Context) error {
		for _, held := range []*Key{c.Session, c.APIKey} {
			if held == nil {
				continue
			}
			if k, err := s.store.KeyByHash(ctx, held.KeyHash); err != nil {
				return err
			} else if k == nil || k.Disabled || k.ExpiresAt != nil && !s.now().Before(*k.ExpiresAt) {
				return ErrDead
			}
		}
		switch u, err := s.store.User(ctx, c.User.ID); {
		case err != nil:
			return err
		case u == nil || !s.Admits(u):
			return ErrDead
		case !u.Role.AtLeast(minimum):
			return ErrRole(minimum)
		}
		return nil
	})
}

// CheckGuard runs the context's guard, if it has one. The store calls it once it holds the write lock.
func CheckGuard(ctx context.Context) error {
	if check, ok := ctx.Value(guardKey{}).(func(context.Context) error); ok {
		return check(ctx)
	}
	return nil
}

// ErrRole refuses someone whose role is too low.
func ErrRole(needed role.Role) error {
	return apperr.New(apperr.Forbidden, "This needs the role %s. Ask your administrator.", needed)
}
