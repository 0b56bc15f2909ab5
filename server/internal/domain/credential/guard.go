package credential

import (
	"cmp"
	"context"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

type guardKey struct{}

// Guard returns a context whose write transactions begin by checking the caller again.
// Otherwise someone could hold a request open, be revoked, and then complete it.
func (s *Service) Guard(ctx context.Context, c Caller, minimum role.Role) context.Context {
	return context.WithValue(ctx, guardKey{}, func(ctx context.Context) error {
		session, err := s.stillLive(ctx, c.Session)
		if err != nil {
			return err
		}
		apiKey, err := s.stillLive(ctx, c.APIKey)
		if err != nil {
			return err
		}
		u, err := s.store.User(ctx, c.User.ID)
		switch {
		case err != nil:
			return err
		case u == nil || !s.Admits(u) || u.Paused(s.now()):
			return ErrDead
		case !u.Role.AtLeast(minimum):
			return errRole(minimum)
		}
		if limit, limited := roleLimit(u, session, apiKey); limited && !limit.AtLeast(minimum) {
			if current, err := s.settings.Load(ctx); err != nil || current.RequiresFactor(u.Role) {
				return cmp.Or(err, error(ErrFactorOwed(u.Role)))
			}
		}
		return nil
	})
}

// stillLive reads a key again, if there is one.
func (s *Service) stillLive(ctx context.Context, checked *Key) (*Key, error) {
	if checked == nil {
		return nil, nil
	}
	k, err := s.store.KeyByHash(ctx, checked.KeyHash)
	if err == nil && (k == nil || k.Disabled || k.ExpiresAt != nil && !s.now().Before(*k.ExpiresAt)) {
		err = ErrDead
	}
	return k, err
}

// CheckGuard runs the context's guard, if it has one. The store calls it once it holds the write lock.
func CheckGuard(ctx context.Context) error {
	if check, ok := ctx.Value(guardKey{}).(func(context.Context) error); ok {
		return check(ctx)
	}
	return nil
}
