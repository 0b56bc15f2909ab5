// Package throttle limits guessing at passwords and codes, and how often a caller may do something.
// Its counts are in the database, so they hold across instances and restarts.
package throttle

import (
	"context"
	"slices"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// Store keeps counters.
type Store interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	// Counters returns those that exist.
	Counters(ctx context.Context, keys []string) ([]Counter, error)
	SaveCounter(ctx context.Context, c Counter) error
	DeleteCounter(ctx context.Context, key string) error
}

// Limiter applies the limits.
type Limiter struct {
	store    Store
	now      func() time.Time
	inFlight *inFlight
}

// New returns a Limiter.
func New(store Store, now func() time.Time) *Limiter {
	return &Limiter{store: store, now: now, inFlight: newInFlight()}
}

// Begin waits until each counter has a try left for this attempt, or refuses if one of them blocks.
// The caller must call done after storing the attempt's result.
func (l *Limiter) Begin(ctx context.Context, counters []Counter) (done func(), err error) {
	return l.inFlight.enter(ctx, counters, func() ([]Counter, error) { return l.Load(ctx, counters) })
}

// Load returns the counters with their stored counts, and refuses if any of them blocks.
func (l *Limiter) Load(ctx context.Context, counters []Counter) ([]Counter, error) {
	keys := make([]string, len(counters))
	for i, c := range counters {
		keys[i] = c.Key
	}
	stored, err := l.store.Counters(ctx, keys)
	if err != nil {
		return nil, err
	}
	now, loaded := l.now(), slices.Clone(counters)
	var wait time.Duration
	for _, c := range stored {
		if now.Before(c.ExpiresAt) {
			loaded[slices.Index(keys, c.Key)] = c
			wait = max(wait, c.BlockedUntil.Sub(now))
		}
	}
	if wait > 0 {
		return nil, errTooManyAttempts(wait)
	}
	return loaded, nil
}

// Fail adds a failure to loaded counters, and says in words what that has locked.
func (l *Limiter) Fail(ctx context.Context, loaded []Counter) (locked []string, err error) {
	for _, c := range loaded {
		if c.fail(l.now()) {
			locked = append(locked, c.subject())
		}
		if err := l.store.SaveCounter(ctx, c); err != nil {
			return nil, err
		}
	}
	return locked, nil
}

// Succeed resets loaded counters, except an address's: otherwise an attacker
// could sign in to an account of their own between guesses at all the others.
func (l *Limiter) Succeed(ctx context.Context, loaded []Counter) error {
	for _, c := range loaded {
		if c.Attempts > 0 && !c.isAddress() {
			if err := l.store.DeleteCounter(ctx, c.Key); err != nil {
				return err
			}
		}
	}
	return nil
}

func errTooManyAttempts(wait time.Duration) error {
	n, unit := (wait+time.Second-1)/time.Second, "second"
	if wait > time.Minute {
		n, unit = (wait+time.Minute-1)/time.Minute, "minute"
	}
	if n > 1 {
		unit += "s"
	}
	err := apperr.New(apperr.TooManyAttempts, "Too many attempts. Try again in %d %s.", int(n), unit)
	err.RetryAfter = wait
	return err
}
