package throttle

import (
	"context"
	"sync"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// maxWaiting bounds the memory that a flood of sign-ins can hold.
const maxWaiting = 1000

// inFlight lets only as many guesses run at once as their counters have tries left.
// The rest wait for those to end, so parallel correct sign-ins all succeed.
type inFlight struct {
	mu      sync.Mutex
	queues  map[string]*queue
	waiting int
}

// queue is the guesses that fall under one counter.
type queue struct {
	// members counts those that wait or run.
	members, running int
	ended            int
	// next wakes a waiting guess when there may be room for it.
	next chan struct{}
}

func newInFlight() *inFlight { return &inFlight{queues: map[string]*queue{}} }

// enter waits for room in every counter that load returns. The caller must leave after storing its result.
func (f *inFlight) enter(ctx context.Context, counters []Counter, load func() ([]Counter, error)) (leave func(), err error) {
	queues, err := f.join(counters)
	if err != nil {
		return nil, err
	}
	for {
		ended := f.endedIn(queues)
		counts, err := load()
		if err != nil {
			f.leave(counters, false)
			return nil, err
		}
		full, stale := f.admit(queues, counts, ended)
		if stale {
			continue
		}
		if full == nil {
			return func() { f.leave(counters, true) }, nil
		}
		select {
		case <-full.next:
		case <-ctx.Done():
			f.leave(counters, false)
			return nil, ctx.Err()
		}
	}
}

func (f *inFlight) join(counts []Counter) ([]*queue, error) {
	f.mu.Lock()
	defer f.mu.Unlock()
	for _, c := range counts {
		// One address or account may take only a share of the room, which leaves some for everyone else.
		if q := f.queues[c.Key]; f.waiting >= maxWaiting || q != nil && q.members >= maxWaiting/4 {
			err := apperr.New(apperr.Unavailable, "Too many people are signing in at once. Try again in a moment.")
			err.RetryAfter = time.Second
			return nil, err
		}
	}
	f.waiting++
	queues := make([]*queue, len(counts))
	for i, c := range counts {
		if f.queues[c.Key] == nil {
			f.queues[c.Key] = &queue{next: make(chan struct{}, 1)}
		}
		queues[i] = f.queues[c.Key]
		queues[i].members++
	}
	return queues, nil
}

func (f *inFlight) endedIn(queues []*queue) int {
	f.mu.Lock()
	defer f.mu.Unlock()
	return sumEnded(queues)
}

func sumEnded(queues []*queue) (n int) {
	for _, q := range queues {
		n += q.ended
	}
	return n
}

// admit takes a place in every queue, or returns one that is full. The counts are
// stale if a guess has ended since they were read, as its failure may be missing from them.
func (f *inFlight) admit(queues []*queue, counts []Counter, ended int) (full *queue, stale bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	if sumEnded(queues) != ended {
		return nil, true
	}
	hasRoom := func(i int) bool { return queues[i].running < max(freeTries-counts[i].Attempts, 1) }
	for i, q := range queues {
		if !hasRoom(i) {
			return q, false
		}
	}
	for i, q := range queues {
		if q.running++; hasRoom(i) {
			q.wake()
		}
	}
	return nil, false
}

func (f *inFlight) leave(counts []Counter, ran bool) {
	f.mu.Lock()
	defer f.mu.Unlock()
	f.waiting--
	for _, c := range counts {
		q := f.queues[c.Key]
		if ran {
			q.running--
			q.ended++
		}
		if q.members--; q.members == 0 {
			delete(f.queues, c.Key)
		}
		q.wake()
	}
}

func (q *queue) wake() {
	select {
	case q.next <- struct{}{}:
	default:
	}
}
