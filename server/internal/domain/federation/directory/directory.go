// Package directory keeps people and groups in step with an LDAP directory, and checks their passwords there.
package directory

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/ldap"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
)

// Store is what the directory needs kept.
type Store interface {
	settings.Store
	account.GroupStore
	DeleteSetting(ctx context.Context, name string) error
	// DirectoryUsers returns a page of those who have a DirectoryID, in its order.
	DirectoryUsers(ctx context.Context, afterDirectoryID string) ([]*account.User, error)
	NameOwners(ctx context.Context, names []string) (map[string]string, error)
	SyncState(ctx context.Context) (SyncState, error)
	// SyncClaim is SyncState without the report, which is slow to read.
	SyncClaim(ctx context.Context) (claim string, until time.Time, err error)
	SaveSyncState(ctx context.Context, state SyncState) error
}

// Deps is what a Service needs.
type Deps struct {
	Store    Store
	Accounts *account.Service
	Audit    *audit.Log
	Now      func() time.Time
	Log      *slog.Logger
}

// Service is the one directory, set up or not.
type Service struct {
	Deps
	// key is nil for the commands that do not reach the directory.
	key   *secret.Key
	binds chan struct{}
}

// maxBinds is how many passwords are checked at once, so that a flood of sign-ins cannot use up the directory's connections.
const maxBinds = 16

// New returns a Service.
func New(deps Deps) *Service { return &Service{Deps: deps, binds: make(chan struct{}, maxBinds)} }

// UseKey gives the Service the key to its password. Call it before anything else.
func (s *Service) UseKey(key *secret.Key) { s.key = key }

func errUnavailable(cause error) error {
	f := apperr.New(apperr.Unavailable, "Your password is checked by the company's directory, which Stagedoor cannot reach just now. Try again shortly, use a passkey, or tell your administrator.")
	f.RetryAfter = 30 * time.Second
	return f.Because(cause)
}

// Verify asks the directory about a person's password, which goes nowhere else.
func (s *Service) Verify(ctx context.Context, u *account.User, password string) (ldap.Verdict, error) {
	current, err := s.Get(ctx)
	if err != nil {
		return ldap.Wrong, err
	}
	if !current.Configured() {
		return ldap.Wrong, apperr.New(apperr.Unavailable, "Your password is kept in a directory that Stagedoor no longer uses. Ask your administrator to release your account, and to give you a password here.")
	}
	config, err := s.open(current)
	if err != nil {
		return ldap.Wrong, errUnavailable(err)
	}
	select {
	case s.binds <- struct{}{}:
		defer func() { <-s.binds }()
	case <-time.After(5 * time.Second):
		return ldap.Wrong, errUnavailable(errors.New("too many passwords are waiting for the directory"))
	}
	// Hanging up must not hide a guess that the directory has counted.
	verdict, err := config.Verify(context.WithoutCancel(ctx), s.Now(), u.DirectoryID, password)
	if err != nil {
		return ldap.Wrong, errUnavailable(err)
	}
	return verdict, nil
}
