package store

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

// SuperadminIDs implements account.Store.
func (s *Store) SuperadminIDs(ctx context.Context) ([]string, error) {
	return all[string](ctx, s, "SELECT id FROM users WHERE role = 'superadmin' AND active AND expires_at IS NULL AND id <> ? AND "+s.visible("users"), account.DevID)
}
