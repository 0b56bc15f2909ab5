// Package batch moves writes off the request path, at no cost while there are none.
package batch

import (
	"context"
	"log/slog"
	"sync"
	"time"
)

// minRetry keeps a queue with a short delay from spinning while its writes fail.
const minRetry = time.Second

// Queue gathers values by key and hands them to a write function after a delay.
type Queue[K comparable, V any] struct {
	delay time.Duration
	limit int
	merge func(older, newer V) V
	write func(context.Context, map[K]V) error
	log   *slog.Logger

	flushing sync.Mutex
	mu       sync.Mutex
	pending  map[K]V
	dropped  int
	timer    *time.Timer
	closed   bool
}

// New returns a Queue of at most limit keys. A nil merge keeps the newer value.
func New[K comparable, V any](
	log *slog.Logger, delay time.Duration, limit int, merge func(older, newer V) V, write func(context.Context, map[K]V) error,
) *Queue[K, V] {
	return &Queue[K, V]{delay: delay, limit: limit, merge: merge, write: write, log: log, pending: map[K]V{}}
}

// Add queues a value. Beyond the limit it is dropped, and the log says how many were.
func (q *Queue[K, V]) Add(key K, value V) {
	q.mu.Lock()
	defer q.mu.Unlock()
	q.put(key, value)
}

func (q *Queue[K, V]) put(key K, value V) {
	older, exists := q.pending[key]
	switch {
	case !exists && len(q.pending) >= q.limit:
		q.dropped++
	case exists && q.merge != nil:
		q.pending[key] = q.merge(older, value)
	default:
		q.pending[key] = value
	}
	q.schedule(q.delay)
}

func (q *Queue[K, V]) schedule(delay time.Duration) {
	if q.timer == nil && !q.closed {
		q.timer = time.AfterFunc(delay, func() { q.Flush(context.Background()) })
	}
}

// Flush writes what is pending, and reports success. After a failure the values stay queued.
func (q *Queue[K, V]) Flush(ctx context.Context) bool {
	q.flushing.Lock()
	defer q.flushing.Unlock()
	q.mu.Lock()
	taken, dropped := q.pending, q.dropped
	if q.timer != nil {
		q.timer.Stop()
	}
	q.pending, q.dropped, q.timer = map[K]V{}, 0, nil
	q.mu.Unlock()

	if dropped > 0 {
		q.log.Warn("write queue full", "dropped", dropped)
	}
	if len(taken) == 0 {
		return true
	}
	err := q.write(ctx, taken)
	if err == nil {
		return true
	}
	q.log.Warn("queued writes failed", "count", len(taken), "error", err)
	q.mu.Lock()
	defer q.mu.Unlock()
	q.schedule(max(q.delay, minRetry))
	newer := q.pending
	q.pending = map[K]V{}
	for _, values := range []map[K]V{taken, newer} {
		for key, value := range values {
			q.put(key, value)
		}
	}
	return false
}

// Close writes what is pending one last time.
func (q *Queue[K, V]) Close(ctx context.Context) {
	q.mu.Lock()
	q.closed = true
	q.mu.Unlock()
	q.Flush(ctx)
}
