package password

import (
	"context"
	"runtime/debug"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/fault"
)

// idleAfter is how long after the last hash its memory is handed back. An idle
// server makes no garbage, so the runtime would keep those pages for minutes.
const idleAfter = 3 * time.Second

// queue bounds how many hashes run and how many wait.
type queue struct {
	admitted chan struct{}
	running  chan struct{}
	idle     *time.Timer
}

func newQueue(running, waiting int) *queue {
	running, waiting = max(running, 1), max(waiting, 0)
	q := &queue{
		admitted: make(chan struct{}, running+waiting),
		running:  make(chan struct{}, running),
	}
	q.idle = time.AfterFunc(idleAfter, func() {
		if len(q.admitted) == 0 {
			debug.FreeOSMemory()
		}
	})
	q.idle.Stop()
	return q
}

func (q *queue) enter(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return busy().Because(err)
	}
	select {
	case q.admitted <- struct{}{}:
	default:
		return busy()
	}
	select {
	case q.running <- struct{}{}:
		return nil
	case <-ctx.Done():
		<-q.admitted
		return busy().Because(ctx.Err())
	}
}

func (q *queue) leave() {
	<-q.running
	<-q.admitted
	q.idle.Reset(idleAfter)
}

func busy() *fault.Error {
	e := fault.New(fault.Unavailable, "Too many passwords are being checked at once. Try again in a moment.")
	e.RetryAfter = time.Second
	return e
}
