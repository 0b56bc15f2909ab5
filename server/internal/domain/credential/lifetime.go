package credential

import (
	"time"
)

const (
	bearerLife    = time.Hour
	rememberLife  = 30 * 24 * time.Hour
	rememberRenew = 24 * time.Hour
	// RememberMax is a remembered session's whole life, and so its cookie's.
	RememberMax = 90 * 24 * time.Hour
	// FreshFor is how long a proof of identity allows sensitive changes.
	FreshFor = 10 * time.Minute
)

// Limits are the operator's bounds on a browser session that is not remembered.
type Limits struct{ Idle, Max time.Duration }

func (l Limits) life(kind Kind) time.Duration {
	switch kind {
	case Cookie:
		return l.Max
	case Remembered:
		return rememberLife
	default:
		return bearerLife
	}
}

// ends returns when a key ends if it is not used again, and when at the latest
// if it is. Zero means never. Lowered limits apply to sessions that are open.
func (l Limits) ends(k *Key, lastUsed time.Time) (unused, latest time.Time) {
	if k.ExpiresAt == nil {
		return time.Time{}, time.Time{}
	}
	switch k.Kind {
	case Cookie:
		latest = earlier(*k.ExpiresAt, k.CreatedAt.Add(l.Max))
		return earlier(latest, lastUsed.Add(l.Idle)), latest
	case Remembered:
		return *k.ExpiresAt, k.CreatedAt.Add(RememberMax)
	default:
		return *k.ExpiresAt, *k.ExpiresAt
	}
}

// earlier treats the zero time as never.
func earlier(a, b time.Time) time.Time {
	if a.IsZero() || !b.IsZero() && b.Before(a) {
		return b
	}
	return a
}
