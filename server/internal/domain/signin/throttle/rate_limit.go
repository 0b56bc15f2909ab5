package throttle

import (
	"context"
	"time"
)

// RateLimit counts one use of key, and refuses any beyond limit in a window.
// It bounds what strangers can make the server store or send.
func (l *Limiter) RateLimit(ctx context.Context, key string, limit int, window time.Duration) error {
	counters := []Counter{{Key: key, ExpiresAt: l.now().Add(window)}}
	// Reading first keeps a flood of refused calls away from the write lock.
	if _, err := l.Load(ctx, counters); err != nil {
		return err
	}
	return l.store.Atomic(ctx, func(ctx context.Context) error {
		loaded, err := l.Load(ctx, counters)
		if err != nil {
			return err
		}
		c := loaded[0]
		if c.Attempts++; c.Attempts >= limit {
			c.BlockedUntil = c.ExpiresAt
		}
		return l.store.SaveCounter(ctx, c)
	})
}
