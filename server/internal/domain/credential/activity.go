package credential

import (
	"context"
	"errors"
	"time"
)

// usePrecision is how often a key's last use is updated in memory, so that busy requests do not contend for it.
const usePrecision = 10 * time.Millisecond

// use records a use if active is set. It returns when the key ends if it is not used again, and when at the latest.
func (s *Service) use(ctx context.Context, e *entry, now time.Time, active bool) (unused, latest time.Time) {
	if active && now.UnixMicro()-e.used.Load() >= usePrecision.Microseconds() {
		s.touch(ctx, e, now)
	}
	unused, latest = s.limits.ends(&e.Key, time.UnixMicro(e.used.Load()))
	if active && e.Kind == Remembered && unused.Sub(now) <= rememberRenew && unused.Before(latest) {
		unused = s.renew(ctx, e, earlier(now.Add(rememberLife), latest))
	}
	return unused, latest
}

func (s *Service) touch(ctx context.Context, e *entry, now time.Time) {
	at := now.UnixMicro()
	e.used.Store(at)
	// Past half the idle limit a queued write might come too late for other instances, so one request writes at once.
	stored := e.stored.Load()
	if e.Kind == Cookie && at-stored > s.limits.Idle.Microseconds()/2 && e.stored.CompareAndSwap(stored, at) {
		if s.store.TouchKeys(ctx, map[string]time.Time{e.ID: now}) == nil {
			return
		}
	}
	// The queue takes a lock, so a busy key visits it once a second at most.
	if queued := e.queued.Load(); at-queued >= min(s.touchEvery, time.Second).Microseconds() && e.queued.CompareAndSwap(queued, at) {
		s.touches.Add(e.ID, now)
	}
}

// renew returns the new end, or the old one if it could not be written: the session is live either way.
func (s *Service) renew(ctx context.Context, e *entry, until time.Time) time.Time {
	if s.store.UpdateKey(ctx, &Key{ID: e.ID, ExpiresAt: &until}, "ExpiresAt") != nil {
		return *e.ExpiresAt
	}
	return until
}

// Prune deletes the sessions that have ended.
func (s *Service) Prune(ctx context.Context) error {
	if !s.touches.Flush(ctx) {
		return errors.New("last-used times could not be written, so sessions in use might look idle")
	}
	now := s.now()
	return s.store.DeleteExpiredSessions(ctx, now, now.Add(-s.limits.Idle))
}
