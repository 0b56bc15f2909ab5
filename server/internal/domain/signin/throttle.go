package signin

import (
	"context"
	"net/netip"
	"slices"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

const (
	freeTries      = 5
	lockTime       = 15 * time.Minute
	addressWindow  = time.Minute
	maxAddressWait = 30 * time.Second
	// lockMemory is how long failures in a row are remembered.
	lockMemory = 24 * time.Hour
)

// Throttle is the stored count of one address's, account's or browser's failures.
type Throttle struct {
	Key string
	// UserID is set on the counts that unlocking that user clears.
	UserID       *string
	Failures     int
	BlockedUntil time.Time
	// ExpiresAt is when the count is forgotten.
	ExpiresAt time.Time
}

const addressPrefix = "address:"

func (t *Throttle) isAddress() bool { return strings.HasPrefix(t.Key, addressPrefix) }

// counters returns the blank counts that a guess at this account, from this client, falls under.
func (s *Service) counters(client Client, u *account.User, name string) []Throttle {
	switch {
	case u == nil:
		// An unknown name is often a password typed in the wrong box.
		return []Throttle{addressCounter(client), {Key: "name:" + s.Secret.Sign("name", account.Fold(name))}}
	case s.knownDevice(client.Devices, u) != "":
		return []Throttle{{Key: "device:" + s.knownDevice(client.Devices, u), UserID: &u.ID}}
	default:
		return []Throttle{addressCounter(client), {Key: "user:" + u.ID, UserID: &u.ID}}
	}
}

func addressCounter(client Client) Throttle {
	address := client.IP
	if address.Is6() {
		// One subscriber holds a whole /64.
		address = netip.PrefixFrom(address, 64).Masked().Addr()
	}
	return Throttle{Key: addressPrefix + address.String()}
}

// load fills in blank counts from the database, and refuses if any of them blocks.
func (s *Service) load(ctx context.Context, blank []Throttle) ([]Throttle, error) {
	keys := make([]string, len(blank))
	for i, t := range blank {
		keys[i] = t.Key
	}
	stored, err := s.Store.Throttles(ctx, keys)
	if err != nil {
		return nil, err
	}
	now, counts := s.Now(), slices.Clone(blank)
	var wait time.Duration
	for _, t := range stored {
		if now.Before(t.ExpiresAt) {
			counts[slices.Index(keys, t.Key)] = t
			wait = max(wait, t.BlockedUntil.Sub(now))
		}
	}
	if wait > 0 {
		return nil, errTooManyAttempts(wait)
	}
	return counts, nil
}

// fail counts one failure, and reports whether it locked something other than an address.
func (t *Throttle) fail(now time.Time) (locked bool) {
	t.Failures++
	switch {
	case t.isAddress() && t.Failures >= freeTries:
		t.BlockedUntil = now.Add(min(time.Second<<min(t.Failures-freeTries, 5), maxAddressWait))
		t.ExpiresAt = t.BlockedUntil.Add(addressWindow)
	case t.isAddress() && t.Failures == 1:
		t.ExpiresAt = now.Add(addressWindow)
	case t.isAddress():
	case t.Failures >= freeTries:
		t.BlockedUntil = now.Add(lockTime)
		t.ExpiresAt = t.BlockedUntil
		return true
	default:
		t.ExpiresAt = now.Add(lockMemory)
	}
	return false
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
