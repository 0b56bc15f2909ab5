package proxy

import (
	"context"
	"reflect"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// recheckEvery and the lease together close a stream within a second of its losing access.
const recheckEvery = 400 * time.Millisecond

// admission is what a request was last let in on. Any change to an app replaces its pointer.
type admission struct {
	app *gate.App
	who *gate.Caller
}

func (x *exchange) admission() admission {
	who, _ := gate.CallerOf(x.caller)
	return admission{x.req.app, who}
}

// watch ends a long request when it would no longer be let in, or when that cannot be known.
func (x *exchange) watch(ctx context.Context, cancel func()) {
	defer cancel()
	ticker := time.NewTicker(recheckEvery)
	defer ticker.Stop()
	last := x.admission()
	for x.stillAllowed(ctx, &last) {
		select {
		case <-ticker.C:
		case <-ctx.Done():
			return
		}
	}
}

func (x *exchange) stillAllowed(ctx context.Context, last *admission) bool {
	apps, err := x.front.Directory(ctx)
	v, caller := x.req, x.caller
	if caller.Key() != nil && err == nil {
		caller, err = x.front.Credentials.Recheck(ctx, caller)
	}
	if v.app = apps.ByID(v.app.ID); err != nil || v.app == nil || v.app.Damage() != nil {
		return false
	}
	who, _ := gate.CallerOf(caller)
	// A tangled path takes milliseconds to read, which an idle request must not cost on every tick.
	if v.app == last.app && reflect.DeepEqual(who, last.who) {
		return true
	}
	*last = admission{v.app, who}
	return x.front.decide(&v, caller, false).refusal == nil
}
