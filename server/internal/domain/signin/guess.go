package signin

import (
	"context"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
)

// guess is one attempt at something that could be guessed.
type guess struct {
	user     *account.User // nil if unknown
	counters []throttle.Counter
	action   audit.Action
	// verify does the slow part, if there is one, outside any transaction.
	verify func(context.Context) (bool, error)
	// confirm runs in the transaction after verify said yes, and may still say no.
	confirm func(context.Context) (bool, error)
	// wrong tells the audit log what failed; refusal is all that the caller learns.
	wrong   string
	refusal error
	// why, if it is set, takes the place of wrong once verify has run.
	why func() string
}

// try checks a guess under the limits, and runs accept in the transaction that finds it right.
// accept returns false if a second factor is still to come. The counters are then kept, as a right
// password must not reset the count of wrong codes.
//
// The counts are read again in that transaction, so however many guesses are
// under way on however many instances, only those within the limit get a verdict.
func (s *Service) try(ctx context.Context, g guess, accept func(context.Context) (settled bool, err error)) error {
	done, err := s.limiter.Begin(ctx, g.counters)
	if err != nil {
		return err
	}
	defer done()
	right := true
	if g.verify != nil {
		if right, err = g.verify(ctx); err != nil {
			return err
		}
	}
	err = s.Store.Atomic(ctx, func(ctx context.Context) error {
		counts, err := s.limiter.Load(ctx, g.counters)
		if right && err == nil {
			right, err = g.confirm(ctx)
		}
		if err != nil {
			return err
		}
		if !right {
			return s.countFailure(ctx, g, counts)
		}
		if settled, err := accept(ctx); !settled || err != nil {
			return err
		}
		return s.limiter.Succeed(ctx, counts)
	})
	if err != nil || right {
		return err
	}
	s.logFailure(ctx, g.action)
	return g.refusal
}

func (s *Service) countFailure(ctx context.Context, g guess, counts []throttle.Counter) error {
	target, detail := audit.Target{}, g.wrong
	if g.why != nil {
		detail = g.why()
	}
	if g.user != nil {
		target = g.user.Target()
		if !g.user.Active || g.user.Expired(s.Now()) {
			detail = s.whyShutOut(g.user)
		}
	}
	if err := s.Audit.RecordFailure(ctx, g.action, detail, target); err != nil {
		return err
	}
	locked, err := s.limiter.Fail(ctx, counts)
	if len(locked) == 0 || g.user == nil || err != nil {
		return err
	}
	return s.Audit.Record(ctx, audit.UserLock, strings.Join(locked, " and ")+", for 15 minutes", target)
}

// passwordCounters returns the counters that a guess at this account, from this client, falls under.
func (s *Service) passwordCounters(client Client, u *account.User, name string) []throttle.Counter {
	if u == nil {
		// The name is stored hashed, as it is often a password typed in the wrong box.
		return []throttle.Counter{throttle.ForAddress(client.IP), throttle.ForUnknownName(s.Secret.Sign("name", account.Fold(name)))}
	}
	if device := s.knownDevice(client.Devices, u); device != "" {
		return []throttle.Counter{throttle.ForDevice(device, u.ID)}
	}
	return []throttle.Counter{throttle.ForAddress(client.IP), throttle.ForUser(u.ID)}
}

// limitStarts rate-limits the sign-ins that an address may begin, each of which stores a ticket.
// It is generous, as every view of Login begins a passkey sign-in and an office shares one address.
func (s *Service) limitStarts(ctx context.Context, client Client) error {
	return s.limiter.RateLimit(ctx, "start:"+throttle.ForAddress(client.IP).Key, 300, time.Minute)
}
