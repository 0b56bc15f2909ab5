package signin

import (
	"context"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// guess is one attempt at something that could be guessed.
type guess struct {
	user     *account.User // nil if unknown
	counters []Throttle
	action   audit.Action
	// verify does the slow part, if there is one, outside any transaction.
	verify func(context.Context) (bool, error)
	// confirm runs in the transaction after verify said yes, and may still say no.
	confirm func(context.Context) (bool, error)
	// wrong tells the audit log what failed; refusal is all that the caller learns.
	wrong   string
	refusal error
}

// try checks a guess under the limits, and runs accept in the transaction that finds it right.
// accept says whether that settles who the caller is: a right password must not clear the count of wrong codes.
//
// The counts are read again in that transaction, so however many guesses are
// under way on however many instances, only those within the limit get a verdict.
func (s *Service) try(ctx context.Context, g guess, accept func(context.Context) (settled bool, err error)) error {
	leave, err := s.turnstile.enter(ctx, g.counters, func() ([]Throttle, error) { return s.load(ctx, g.counters) })
	if err != nil {
		return err
	}
	defer leave()
	right := true
	if g.verify != nil {
		if right, err = g.verify(ctx); err != nil {
			return err
		}
	}
	err = s.Store.Atomic(ctx, func(ctx context.Context) error {
		counts, err := s.load(ctx, g.counters)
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
		return s.forgive(ctx, counts)
	})
	if err != nil || right {
		return err
	}
	s.logFailure(ctx, g.action)
	return g.refusal
}

// forgive ends a run of failures. An address keeps its count, or one account of
// an attacker's own would let them guess at all the others.
func (s *Service) forgive(ctx context.Context, counts []Throttle) error {
	for _, t := range counts {
		if t.Failures > 0 && !t.isAddress() {
			if err := s.Store.DeleteThrottle(ctx, t.Key); err != nil {
				return err
			}
		}
	}
	return nil
}

func (s *Service) countFailure(ctx context.Context, g guess, counts []Throttle) error {
	target, detail := audit.Target{}, g.wrong
	if g.user != nil {
		target = g.user.Target()
		if !g.user.Active {
			detail = "account disabled"
		}
	}
	if err := s.Audit.RecordFailure(ctx, g.action, detail, target); err != nil {
		return err
	}
	var locked []string
	for _, t := range counts {
		if kind, _, _ := strings.Cut(t.Key, ":"); t.fail(s.Now()) {
			locked = append(locked, map[string]string{"user": "passwords", "device": "passwords in one browser", "code": "codes"}[kind])
		}
		if err := s.Store.SaveThrottle(ctx, t); err != nil {
			return err
		}
	}
	if len(locked) == 0 || g.user == nil {
		return nil
	}
	return s.Audit.Record(ctx, audit.UserLock, strings.Join(locked, " and ")+", for 15 minutes", target)
}
