// Package signin holds the ways to sign in. Each ends in open, which decides whether a session is stored.
package signin

import (
	"context"
	"log/slog"
	"net/netip"
	"sync/atomic"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/factor"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/mail"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/password"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

// Store is what signing in keeps.
type Store interface {
	ticket.Store
	throttle.Store
	// Key and User return nil if there is none.
	Key(ctx context.Context, id string) (*credential.Key, error)
	User(ctx context.Context, id string) (*account.User, error)
	NoteLogin(ctx context.Context, userID string, at time.Time) error
	NoteFactorShown(ctx context.Context, userID, sessionID string) error
	// Rehash replaces the hash of a password that has not changed.
	Rehash(ctx context.Context, userID, hash string) error
}

// Deps is what a Service needs.
type Deps struct {
	Store       Store
	Accounts    *account.Service
	Credentials *credential.Service
	Factors     *factor.Service
	Providers   *federation.Service
	Directory   *directory.Service
	Mail        *mail.Service
	Settings    *settings.Service
	Audit       *audit.Log
	Hasher      *password.Hasher
	Secret      *secret.Key
	Now         func() time.Time
	Log         *slog.Logger
	// Link returns the public URL of one of Stagedoor's pages.
	Link func(path string) string
	// OpenSetup lets the first run go without its code.
	OpenSetup bool
}

// Service signs people in.
type Service struct {
	Deps
	// Failures counts refused attempts, for the metrics.
	Failures atomic.Int64

	limiter                            *throttle.Limiter
	pendingSignIns                     *ticket.Issuer[pendingSignIn]
	authRequests                       *ticket.Issuer[AuthRequest]
	resets, invitations, confirmations *ticket.Issuer[emailLink]
}

// New returns a Service.
func New(deps Deps) *Service {
	return &Service{
		Deps: deps, limiter: throttle.New(deps.Store, deps.Now),
		pendingSignIns: ticket.NewIssuer[pendingSignIn](deps.Store, deps.Now, ticket.SecondFactor, 5*time.Minute),
		authRequests:   ticket.NewIssuer[AuthRequest](deps.Store, deps.Now, "oauth", 10*time.Minute),
		resets:         ticket.NewIssuer[emailLink](deps.Store, deps.Now, "reset", 30*time.Minute),
		invitations:    ticket.NewIssuer[emailLink](deps.Store, deps.Now, "invitation", invitationLife),
		confirmations:  ticket.NewIssuer[emailLink](deps.Store, deps.Now, "confirmation", 24*time.Hour),
	}
}

// Client is what is known of whoever is signing in.
type Client struct {
	IP        netip.Addr
	UserAgent string
	// Kind is the kind of session that they ask for.
	Kind credential.Kind
	// Devices is the values of the browser's device cookies, joined with dots.
	Devices string
	// Browsers are the hashes of the nonces that the browser holds. A challenge is tied to Browser, if that is set.
	Browsers []string
	Browser  string
}

// stranger is whom a ticket is issued to before anyone has signed in.
func (c Client) stranger() ticket.Holder { return ticket.ForStranger(throttle.ForAddress(c.IP).Key) }

// Dev signs in the dev user. The transport has checked that this is allowed.
func (s *Service) Dev(ctx context.Context, client Client) (opened *Opened, err error) {
	err = s.Store.Atomic(ctx, func(ctx context.Context) error {
		if _, err := s.Accounts.EnsureDev(ctx); err != nil {
			return err
		}
		opened, err = s.open(ctx, client, account.DevID, proof{provider: "dev", complete: true})
		return err
	})
	return opened, err
}
