package gate

import (
	"context"
)

// RefusalKey is one reason for which one app refuses one person. However much they ask, they take few of the app's rows.
type RefusalKey struct {
	AppID, UserID string
	Reason        Reason
	Rule          int
}

// Refusal counts the refusals of one kind, and has the last request. Method is empty for a sign-in by OpenID Connect.
type Refusal struct {
	RefusalKey
	Method, Path string
	Attempt
}

// ReviewedRefusal is a Refusal with what the request would meet now.
type ReviewedRefusal struct {
	Refusal
	App *App
	Review
}

// RefusalStore keeps each app's latest refusals, and returns the newest first.
type RefusalStore interface {
	// AddRefusals adds to the counts, and ignores apps and people that are gone.
	AddRefusals(ctx context.Context, refused []Refusal, keep int) error
	AppRefusals(ctx context.Context, appID string, limit int) ([]Refusal, error)
	UserRefusals(ctx context.Context, userID string, limit int) ([]Refusal, error)
}

const maxRefusals = 100

// NoteRefusal queues the refusal of someone who is signed in.
func (s *Service) NoteRefusal(app *App, req Request, from Sender, verdict Verdict) {
	key := RefusalKey{AppID: app.ID, UserID: from.User.ID, Reason: verdict.Reason, Rule: verdict.Rule}
	s.refused.Add(key, Refusal{RefusalKey: key, Method: kept(req.Method, 32), Path: kept(req.Path, maxKeptPath), Attempt: s.attempt(req, from, verdict.Explain(app))})
}

// AppRefusals returns an app's latest refusals.
func (s *Service) AppRefusals(ctx context.Context, id string) ([]ReviewedRefusal, error) {
	if _, err := s.Get(ctx, id); err != nil {
		return nil, err
	}
	return s.refusals(ctx, id, s.store.AppRefusals)
}

// UserRefusals returns a person's latest refusals.
func (s *Service) UserRefusals(ctx context.Context, id string) ([]ReviewedRefusal, error) {
	if _, err := s.accounts.Get(ctx, id); err != nil {
		return nil, err
	}
	return s.refusals(ctx, id, s.store.UserRefusals)
}

func (s *Service) refusals(ctx context.Context, id string, read func(context.Context, string, int) ([]Refusal, error)) (reviewed []ReviewedRefusal, err error) {
	d, err := s.Directory(ctx)
	if err != nil {
		return nil, err
	}
	s.refused.Flush(ctx)
	refused, err := read(ctx, id, maxRefusals)
	if err != nil {
		return nil, err
	}
	ids := make([]string, len(refused))
	for i := range refused {
		ids[i] = refused[i].UserID
	}
	people, err := s.accounts.DescribeAll(ctx, ids)
	for _, r := range refused {
		if app, person := d.ByID(r.AppID), people[r.UserID]; app != nil && person != nil {
			reviewed = append(reviewed, ReviewedRefusal{r, app, r.review(app, r.Method, r.Path, r.Reason, person)})
		}
	}
	return reviewed, err
}
