package oauth

import (
	"context"
	"errors"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// ReviewPerson ends the sign-ins and programs that a change to someone no longer allows. Call it inside that change's transaction.
func (s *SignIns) ReviewPerson(ctx context.Context, u *account.User) error {
	if err := s.reviewConnections(ctx, ConnectionFilter{UserID: u.ID}); err != nil {
		return err
	}
	all, err := s.store.SignIns(ctx, u.ID, s.now())
	if len(all) == 0 || err != nil {
		return err
	}
	apps, err := s.apps.Stored(ctx)
	for i := 0; i < len(apps) && err == nil; i++ {
		err = s.endLost(ctx, &apps[i], []*account.User{u})
	}
	return err
}

// ReviewApp implements gate.SignIns.
func (s *SignIns) ReviewApp(ctx context.Context, was, app *gate.App) error {
	var errs []error
	// Turning it on too, or the programs from a run with --oauth-access would come back to life.
	if was.OAuthAccess != app.OAuthAccess || was.URL != app.URL {
		errs = append(errs, s.store.EndConnectionsTo(ctx, app.ID))
	}
	if was.IsClient() && (!app.IsClient() || app.PublicClient != was.PublicClient) {
		errs = append(errs, s.EndAll(ctx, app.ID))
	}
	if app.MinRole != was.MinRole || !slices.Equal(app.Groups, was.Groups) || app.SecondFactor && !was.SecondFactor {
		errs = append(errs, s.review(ctx, app), s.reviewConnections(ctx, ConnectionFilter{AppID: app.ID}), s.reviewConnections(ctx, ConnectionFilter{ClientID: app.ID}))
	}
	return errors.Join(errs...)
}

// lost returns the ids of those who could not make one of their sign-ins to the app now.
// A damaged app loses nobody, as it refuses everyone only until it is mended.
func (s *SignIns) lost(ctx context.Context, app *gate.App, people []*account.User) (ids []string, err error) {
	if app == nil || !app.IsClient() || app.Damage() != nil {
		return nil, nil
	}
	var admitted []string
	for _, u := range people {
		if admits(app, u) {
			admitted = append(admitted, u.ID)
		} else {
			ids = append(ids, u.ID)
		}
	}
	if len(admitted) == 0 {
		return ids, nil
	}
	proofs, err := s.store.Proofs(ctx, app.ID, admitted)
	for _, proof := range proofs {
		if proof.RoleLimit == "" && (proof.FactorShown || !app.SecondFactor) {
			continue
		}
		switch u, _, err := admit(ctx, s.credentials, app, proof); {
		case err != nil:
			return nil, err
		case u == nil:
			ids = append(ids, proof.UserID)
		}
	}
	return ids, err
}

// endLost must be given an app and people that were read in the present transaction.
func (s *SignIns) endLost(ctx context.Context, app *gate.App, people []*account.User) error {
	ids, err := s.lost(ctx, app, people)
	if len(ids) == 0 || err != nil {
		return err
	}
	return s.store.EndAppSignIns(ctx, app.ID, ids...)
}

// review looks for people who have lost access without taking the write lock, and then judges each again under it.
func (s *SignIns) review(ctx context.Context, app *gate.App) error {
	var suspects []string
	for after := ""; ; {
		people, err := s.store.PeopleSignedIn(ctx, app.ID, after)
		if err != nil {
			return err
		}
		if len(people) == 0 {
			break
		}
		ids, err := s.lost(ctx, app, people)
		if err != nil {
			return err
		}
		suspects, after = append(suspects, ids...), people[len(people)-1].ID
	}
	if len(suspects) == 0 {
		return nil
	}
	return s.store.InBatches(ctx, func(ctx context.Context) (bool, error) {
		current, appErr := s.apps.Reread(ctx, app.ID)
		u, err := s.store.User(ctx, suspects[0])
		if suspects, err = suspects[1:], errors.Join(appErr, err); u != nil && err == nil {
			err = s.endLost(ctx, current, []*account.User{u})
		}
		return len(suspects) == 0, err
	})
}

// EndAll implements gate.SignIns.
func (s *SignIns) EndAll(ctx context.Context, appID string) error {
	return errors.Join(s.store.EndAllSignIns(ctx, appID), s.store.EndConnectionsOf(ctx, appID))
}

// EndPrograms implements gate.SignIns.
func (s *SignIns) EndPrograms(ctx context.Context, appID string) error {
	return s.store.EndConnectionsTo(ctx, appID)
}

// Prune deletes what has lapsed. It also reviews every app, in case a crash cut a review short.
func (s *SignIns) Prune(ctx context.Context) error {
	apps, err := s.apps.Directory(ctx)
	for i := 0; err == nil && i < len(apps.Apps); i++ {
		if app := apps.Apps[i]; app.IsClient() {
			err = s.review(ctx, app)
		}
	}
	return errors.Join(err, s.reviewConnections(ctx, ConnectionFilter{}), s.store.DeleteExpiredGrants(ctx, s.now()), s.store.DeleteSignInsBefore(ctx, s.now().Add(-SignInMemory)))
}
