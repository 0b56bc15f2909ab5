package password

import (
	"context"
	"sync"
	"time"
)

const (
	// Other work counts as heavy from busyRate requests a second, judged every busyWindow.
	busyRate   = 200
	busyWindow = 50 * time.Millisecond
)

// YieldTo halves the number of hashes that run at once while served, a count of other requests, is rising fast.
// A hash keeps its core for tens of milliseconds, so with one on every core those requests would all but stop.
func (h *Hasher) YieldTo(served func() int64) {
	t := &h.queue.others
	t.mu.Lock()
	defer t.mu.Unlock()
	t.served, t.count, t.at = served, served(), time.Now()
}

// takeTurn enters the queue and, if others are busy, also waits for room under the narrower bound.
func (q *queue) takeTurn(ctx context.Context) (leave func(), err error) {
	if err := q.enter(ctx); err != nil {
		return nil, err
	}
	if !q.others.heavy() {
		return q.leave, nil
	}
	select {
	case q.yielding <- struct{}{}:
		return func() {
			<-q.yielding
			q.leave()
		}, nil
	case <-ctx.Done():
		q.leave()
		return nil, busy().Because(ctx.Err())
	}
}

// traffic watches the work that hashing gives way to.
type traffic struct {
	mu     sync.Mutex
	served func() int64
	count  int64
	at     time.Time
	busy   bool
}

func (t *traffic) heavy() bool {
	t.mu.Lock()
	defer t.mu.Unlock()
	if since := time.Since(t.at); t.served != nil && since >= busyWindow {
		count := t.served()
		t.busy = float64(count-t.count) >= busyRate*since.Seconds()
		t.count, t.at = count, time.Now()
	}
	return t.busy
}
