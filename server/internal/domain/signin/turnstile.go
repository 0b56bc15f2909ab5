package signin

import (
	"context"
	"sync"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// maxWaiting bounds the memory that a flood of sign-ins can hold.
const maxWaiting = 1000

// turnstile lets only as many guesses run at once as their counts have tries left.
// The rest wait for those to end, so parallel correct sign-ins all succeed.
type turnstile struct {
	mu      sync.Mutex
	lanes   map[string]*lane
	waiting int
}

// lane belongs to one count.
type lane struct {
	users, running int
	ended          int
	// next holds a token whenever it may be worth a waiting guess's while to look again.
	next chan struct{}
}

func newTurnstile() *turnstile { return &turnstile{lanes: map[string]*lane{}} }

// enter waits for room in every count that load returns. The caller must leave after storing its result.
func (t *turnstile) enter(ctx context.Context, blank []Throttle, load func() ([]Throttle, error)) (leave func(), err error) {
	lanes, err := t.join(blank)
	if err != nil {
		return nil, err
	}
	for {
		ended := t.endedIn(lanes)
		counts, err := load()
		if err != nil {
			t.leave(blank, false)
			return nil, err
		}
		full, stale := t.admit(lanes, counts, ended)
		if stale {
			continue
		}
		if full == nil {
			return func() { t.leave(blank, true) }, nil
		}
		select {
		case <-full.next:
		case <-ctx.Done():
			t.leave(blank, false)
			return nil, ctx.Err()
		}
	}
}

func (t *turnstile) join(counts []Throttle) ([]*lane, error) {
	t.mu.Lock()
	defer t.mu.Unlock()
	for _, c := range counts {
		// One address or account may take only a share of the room, which leaves some for everyone else.
		if l := t.lanes[c.Key]; t.waiting >= maxWaiting || l != nil && l.users >= maxWaiting/4 {
			err := apperr.New(apperr.Unavailable, "Too many people are signing in at once. Try again in a moment.")
			err.RetryAfter = time.Second
			return nil, err
		}
	}
	t.waiting++
	lanes := make([]*lane, len(counts))
	for i, c := range counts {
		if t.lanes[c.Key] == nil {
			t.lanes[c.Key] = &lane{next: make(chan struct{}, 1)}
		}
		lanes[i] = t.lanes[c.Key]
		lanes[i].users++
	}
	return lanes, nil
}

func (t *turnstile) endedIn(lanes []*lane) int {
	t.mu.Lock()
	defer t.mu.Unlock()
	return sumEnded(lanes)
}

func sumEnded(lanes []*lane) (n int) {
	for _, l := range lanes {
		n += l.ended
	}
	return n
}

// admit takes a place in every lane, or returns one that is full. The counts are
// stale if a guess has ended since they were read, as its failure may be missing from them.
func (t *turnstile) admit(lanes []*lane, counts []Throttle, ended int) (full *lane, stale bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	if sumEnded(lanes) != ended {
		return nil, true
	}
	hasRoom := func(i int) bool { return lanes[i].running < max(freeTries-counts[i].Failures, 1) }
	for i, l := range lanes {
		if !hasRoom(i) {
			return l, false
		}
	}
	for i, l := range lanes {
		if l.running++; hasRoom(i) {
			l.wake()
		}
	}
	return nil, false
}

func (t *turnstile) leave(counts []Throttle, ran bool) {
	t.mu.Lock()
	defer t.mu.Unlock()
	t.waiting--
	for _, c := range counts {
		l := t.lanes[c.Key]
		if ran {
			l.running--
			l.ended++
		}
		if l.users--; l.users == 0 {
			delete(t.lanes, c.Key)
		}
		l.wake()
	}
}

func (l *lane) wake() {
	select {
	case l.next <- struct{}{}:
	default:
	}
}
