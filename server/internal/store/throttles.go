package store

import (
	"context"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
)

// Counters implements throttle.Store.
func (s *Store) Counters(ctx context.Context, keys []string) ([]throttle.Counter, error) {
	return all[throttle.Counter](ctx, s, `SELECT * FROM throttles WHERE "key" IN ?`, keys)
}

// SaveCounter implements throttle.Store.
func (s *Store) SaveCounter(ctx context.Context, t throttle.Counter) error {
	return s.write(ctx, func(db *gorm.DB) error { return upsert(db, "throttles", "key", &t) })
}

// DeleteCounter implements throttle.Store.
func (s *Store) DeleteCounter(ctx context.Context, key string) error {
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

// ClearPasswordLock implements account.Store.
func (s *Store) ClearPasswordLock(ctx context.Context, userID string) error {
	return s.exec(ctx, `DELETE FROM throttles WHERE user_id = ? AND "key" NOT IN (?, ?)`, userID, throttle.ForCodes(userID).Key, throttle.ForSessionCodes(userID).Key)
}
