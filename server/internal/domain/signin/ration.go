package signin

import (
	"context"
	"time"
)

// ration allows limit uses of key in each window. It bounds what strangers can make the server store or send.
func (s *Service) ration(ctx context.Context, key string, limit int, window time.Duration) error {
	blank := []Throttle{{Key: key, ExpiresAt: s.Now().Add(window)}}
	// Looking first keeps a flood away from the write lock.
	if _, err := s.load(ctx, blank); err != nil {
		return err
	}
	return s.Store.Atomic(ctx, func(ctx context.Context) error {
		counts, err := s.load(ctx, blank)
		if err != nil {
			return err
		}
		t := counts[0]
		if t.Failures++; t.Failures >= limit {
			t.BlockedUntil = t.ExpiresAt
		}
		return s.Store.SaveThrottle(ctx, t)
	})
}

// rationStart is generous, as every view of Login starts a passkey sign-in and an office shares one address.
func (s *Service) rationStart(ctx context.Context, client Client) error {
	return s.ration(ctx, "start:"+addressCounter(client).Key, 300, time.Minute)
}
