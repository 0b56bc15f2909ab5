package store

import (
	"context"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin"
)

// Throttles implements signin.Store.
func (s *Store) Throttles(ctx context.Context, keys []string) ([]signin.Throttle, error) {
	return all[signin.Throttle](ctx, s, `SELECT * FROM throttles WHERE "key" IN ?`, keys)
}

// SaveThrottle implements signin.Store.
func (s *Store) SaveThrottle(ctx context.Context, t signin.Throttle) error {
	return s.write(ctx, func(db *gorm.DB) error { return upsert(db, "throttles", "key", &t) })
}

// DeleteThrottle implements signin.Store.
func (s *Store) DeleteThrottle(ctx context.Context, key string) error {
	return s.exec(ctx, `DELETE FROM throttles WHERE "key" = ?`, key)
}

// LockedUsers implements account.Store.
func (s *Store) LockedUsers(ctx context.Context, ids []string, now time.Time) ([]string, error) {
	return all[string](ctx, s, "SELECT user_id FROM throttles WHERE user_id IN ? AND blocked_until > ?", ids, now)
}

// ClearLock implements account.Store.
func (s *Store) ClearLock(ctx context.Context, userID string) error {
	return s.exec(ctx, "DELETE FROM throttles WHERE user_id = ?", userID)
}
