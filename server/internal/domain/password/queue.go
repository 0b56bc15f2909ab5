package password

import (
	"context"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// queue bounds how many hashes run and how many wait.
type queue struct {
	admitted chan struct{}
	running  chan struct{}
	// yielding is the narrower bound that also holds while others are busy.
	yielding chan struct{}
	others   traffic
}

func newQueue(running, waiting int) *queue {
	running, waiting = max(running, 1), max(waiting, 0)
	return &queue{
		admitted: make(chan struct{}, running+waiting),
		running:  make(chan struct{}, running),
		yielding: make(chan struct{}, max(running/2, 1)),
	}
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
}

func busy() *apperr.Error {
	e := apperr.New(apperr.Unavailable, "Too many passwords are being checked at once. Try again in a moment.")
	e.RetryAfter = time.Second
	return e
}
