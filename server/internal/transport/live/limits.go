package live

import (
	"net/netip"
	"sync"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// How many connections one instance holds. A connection is anonymous until it signs in.
const (
	maxConnections         = 10_000
	maxAnonymous           = 1000
	maxAnonymousPerAddress = 32
	maxPerUser             = 100
)

// limiter counts open connections.
type limiter struct {
	mu               sync.Mutex
	total, anonymous int
	byAddress        map[netip.Addr]int
	byUser           map[string]int
}

// slot is one connection's place in the counts.
type slot struct {
	limiter *limiter
	address netip.Addr
	// userID is empty until the connection signs in.
	userID   string
	released bool
}

func newLimiter() *limiter {
	return &limiter{byAddress: map[netip.Addr]int{}, byUser: map[string]int{}}
}

// admit counts a new, anonymous connection. Its slot must be released.
func (l *limiter) admit(address netip.Addr) (*slot, *apperr.Error) {
	if address.Is6() {
		// One subscriber holds a whole /64.
		address = netip.PrefixFrom(address, 64).Masked().Addr()
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	var refusal *apperr.Error
	switch {
	case l.byAddress[address] >= maxAnonymousPerAddress:
		refusal = apperr.New(apperr.TooManyAttempts, "Your address has %d connections that have not signed in. Try again in a moment.", maxAnonymousPerAddress)
	case l.total >= maxConnections || l.anonymous >= maxAnonymous:
		refusal = apperr.New(apperr.Unavailable, "Too many connections are open. Try again in a moment.")
	default:
		l.total++
		l.anonymous++
		l.byAddress[address]++
		return &slot{limiter: l, address: address}, nil
	}
	refusal.RetryAfter = 5 * time.Second
	return nil, refusal
}

// assign moves the connection from its address's count to a user's. It may be called once.
func (s *slot) assign(userID string) error {
	l := s.limiter
	l.mu.Lock()
	defer l.mu.Unlock()
	if l.byUser[userID] >= maxPerUser {
		return apperr.New(apperr.TooManyAttempts, "You have %d connections open. Close some pages or panels.", maxPerUser)
	}
	if !s.released {
		l.anonymous--
		decrement(l.byAddress, s.address)
		l.byUser[userID]++
		s.userID = userID
	}
	return nil
}

// release frees the slot; calling it again does nothing.
func (s *slot) release() {
	l := s.limiter
	l.mu.Lock()
	defer l.mu.Unlock()
	if s.released {
		return
	}
	s.released = true
	l.total--
	if s.userID != "" {
		decrement(l.byUser, s.userID)
		return
	}
	l.anonymous--
	decrement(l.byAddress, s.address)
}

func decrement[K comparable](counts map[K]int, key K) {
	if counts[key]--; counts[key] == 0 {
		delete(counts, key)
	}
}
