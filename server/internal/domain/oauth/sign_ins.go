package oauth

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

const (
	// SignInMemory is how long an app's own session is taken to last.
	SignInMemory = 90 * 24 * time.Hour
	// maxSignIns is how many of one person's sessions are remembered for one app.
	maxSignIns = 200
)

// SignIn says that one of a person's sessions signed in to an app.
type SignIn struct {
	AppID      string
	SignedInAt time.Time
	SignedOut  bool
	// Offline is true if the person has a live offline grant for the app, from whichever session.
	Offline bool
}

// SignInStore remembers sign-ins. Its End methods also end the grants and queue the back-channel logouts.
type SignInStore interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	// InBatches repeats step in short transactions until it is done.
	InBatches(ctx context.Context, step func(context.Context) (done bool, err error)) error
	// AddSignIn keeps the person's newest for the app.
	AddSignIn(ctx context.Context, g *Grant, keep int) error
	// SignIns returns the newest first.
	SignIns(ctx context.Context, userID string, now time.Time) ([]SignIn, error)
	// These two leave out what has been signed out of.
	BrowserSignIns(ctx context.Context, browserHashes []string) ([]BrowserSignIn, error)
	Proofs(ctx context.Context, appID string, userIDs []string) ([]Proof, error)
	// SetHeir has one end with the session of this hash too.
	SetHeir(ctx context.Context, in BrowserSignIn, keyHash string) error
	// These two return a page of people in the order of their ids. Those without email are active.
	PeopleSignedIn(ctx context.Context, appID, afterID string) ([]*account.User, error)
	PeopleWithoutEmail(ctx context.Context, afterID string) ([]*account.User, error)
	// EndSessionSignIns spares offline grants.
	EndSessionSignIns(ctx context.Context, sessionIDs ...string) error
	// These two take as many short transactions as they need.
	EndAppSignIns(ctx context.Context, appID string, userIDs ...string) error
	EndAllSignIns(ctx context.Context, appID string) error
	DeleteSignInsBefore(ctx context.Context, before time.Time) error
	CountLogouts(ctx context.Context, appID string) (int64, error)
}

// SignIns ends people's sign-ins to apps as their access changes. Unlike a Provider it needs no secret key, so commands have one too.
type SignIns struct {
	store       Store
	apps        *gate.Service
	credentials *credential.Service
	audit       *audit.Log
	now         func() time.Time
}

// NewSignIns returns a SignIns.
func NewSignIns(store Store, apps *gate.Service, credentials *credential.Service, record *audit.Log, now func() time.Time) *SignIns {
	return &SignIns{store: store, apps: apps, credentials: credentials, audit: record, now: now}
}

// List returns the latest sign-in to each app that the person may still be signed in to.
func (s *SignIns) List(ctx context.Context, userID string) (latest []SignIn, err error) {
	all, err := s.store.SignIns(ctx, userID, s.now())
	for _, in := range all {
		if (!in.SignedOut || in.Offline) && !slices.ContainsFunc(latest, func(other SignIn) bool { return other.AppID == in.AppID }) {
			latest = append(latest, in)
		}
	}
	return latest, err
}

// End signs a person out of one app, on every device.
func (s *SignIns) End(ctx context.Context, u *account.User, appID string) error {
	app, err := s.apps.Get(ctx, appID)
	if err != nil && !apperr.Is(err, apperr.NotFound) {
		return err
	}
	return s.store.Atomic(ctx, func(ctx context.Context) error {
		listed, err := s.List(ctx, u.ID)
		if err != nil {
			return err
		}
		if app == nil || !slices.ContainsFunc(listed, func(in SignIn) bool { return in.AppID == appID }) {
			return apperr.New(apperr.NotFound, "The account is not signed in to that app.")
		}
		target, detail := app.Target(), ""
		if audit.ActorOf(ctx).ID != u.ID {
			target.OwnerID, detail = u.ID, "person: "+audit.Show(u.Username)
		}
		return errors.Join(s.store.EndAppSignIns(ctx, appID, u.ID), s.audit.Count(ctx, audit.AppLogout, detail, target))
	})
}
