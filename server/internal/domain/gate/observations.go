package gate

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

// ObservationKey is one kind of request that enforce mode would have refused.
type ObservationKey struct {
	AppID, Method, Path string
	// Caller is a username. For an anonymous request it is empty, and Stranger is the address.
	Caller, Stranger string
}

// Observation counts the requests of one kind.
type Observation struct {
	ObservationKey
	Reason string
	Attempt
}

// ReviewedObservation is an Observation with what the request would meet now.
type ReviewedObservation struct {
	Observation
	Review
}

const maxObservations = 500

// Observe notes a request that passed only because the app is in observe mode.
func (s *Service) Observe(app *App, req Request, from Sender, reason, message string) {
	o := Observation{Reason: reason, Attempt: s.attempt(req, from, message)}
	o.ObservationKey = ObservationKey{AppID: app.ID, Method: kept(req.Method, 32), Path: kept(req.Path, maxKeptPath), Stranger: o.IPAddress}
	if from.User != nil {
		o.Caller, o.Stranger = from.User.Username, ""
	}
	s.observed.Add(o.ObservationKey, o)
}

// Observations lists what enforce mode would have refused, most frequent first.
func (s *Service) Observations(ctx context.Context, id string) ([]ReviewedObservation, error) {
	app, err := s.Get(ctx, id)
	if err != nil {
		return nil, err
	}
	s.observed.Flush(ctx)
	seen, err := s.store.Observations(ctx, id)
	if err != nil {
		return nil, err
	}
	names := make([]string, len(seen))
	for i := range seen {
		names[i] = seen[i].Caller
	}
	ids, err := s.accounts.IDsByName(ctx, names)
	if err != nil {
		return nil, err
	}
	people, err := s.accounts.DescribeAll(ctx, slices.Collect(maps.Values(ids)))
	reviewed := make([]ReviewedObservation, len(seen))
	for i, o := range seen {
		person := people[ids[account.Fold(o.Caller)]]
		review := o.review(app, o.Method, o.Path, Reason(o.Reason), person)
		switch {
		case person == nil && o.Caller != "":
			// They have been deleted since, which is no reason to open the path to strangers.
			review.Cure = nil
		case stillIgnored(Reason(o.Reason), app, person):
			// The gate takes them for a stranger.
			review.Cured, review.Cure = Decide(app, Request{Method: o.Method, Path: o.Path}, nil).Allowed() && !o.Incomplete, nil
			if !review.Cured {
				review.Cure = &Cure{Message: fixedCure(Reason(o.Reason))}
			}
		}
		// Rows from before format 8 have no message.
		o.Message = cmp.Or(o.Message, review.Now.Explain(app))
		reviewed[i] = ReviewedObservation{o, review}
	}
	return reviewed, err
}

// stillIgnored reports whether the reason is one for which a sign-in does not count, and holds yet.
func stillIgnored(reason Reason, app *App, person *account.Listed) bool {
	switch apperr.Code(reason) {
	case apperr.PasswordChangeRequired:
		return person == nil || person.MustChangePassword
	case apperr.FactorEnrolmentRequired:
		return person == nil || !person.HasFactor
	case apperr.InvalidToken:
		return person == nil || !app.OAuthAccess
	default:
		return reason == Reason(apperr.CSRF)
	}
}

// ClearObservations forgets what was observed of an app.
func (s *Service) ClearObservations(ctx context.Context, id string) error {
	if _, err := s.Get(ctx, id); err != nil {
		return err
	}
	s.observed.Flush(ctx)
	return s.store.DeleteObservations(ctx, id)
}
