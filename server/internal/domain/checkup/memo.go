package checkup

import (
	"context"
	"sync"
	"time"
)

// memo keeps a slow check's result, so that any number of admins and page loads cause one check.
type memo[T any] struct {
	mu    sync.Mutex
	last  *run[T]
	began time.Time
}

// run is one check. Its result may be read once done is closed.
type run[T any] struct {
	done   chan struct{}
	result T
}

// start returns the run that is under way or younger than maxAge, or else begins one.
func (m *memo[T]) start(s *Service, maxAge time.Duration, check func(context.Context) T) *run[T] {
	m.mu.Lock()
	defer m.mu.Unlock()
	if m.last != nil && (!m.last.finished() || s.Now().Sub(m.began) < maxAge) {
		return m.last
	}
	r := &run[T]{done: make(chan struct{})}
	m.last, m.began = r, s.Now()
	s.inBackground(func(ctx context.Context) {
		r.result = check(ctx)
		close(r.done)
	})
	return r
}

func (r *run[T]) finished() bool {
	select {
	case <-r.done:
		return true
	default:
		return false
	}
}

// wait reports false if ctx ended first. The check goes on, for the next caller.
func (r *run[T]) wait(ctx context.Context) (result T, ok bool) {
	select {
	case <-r.done:
	case <-ctx.Done():
	}
	if !r.finished() {
		return result, false
	}
	return r.result, true
}
