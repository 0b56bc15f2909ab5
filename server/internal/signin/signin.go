// Package signin holds the ways in, and the limits on guessing that they share.
package signin

import (
	"context"
	"log/slog"
	"net/netip"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/fault"
	"github.com/stagedoor-auth/stagedoor/server/internal/password"
	"github.com/stagedoor-auth/stagedoor/server/internal/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/settings"
)

// Store is what signing in keeps.
type Store interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	// User returns nil if there is none.
	User(ctx context.Context, id string) (*account.User, error)
	NoteLogin(ctx context.Context, userID string, at time.Time) error
	// Rehash replaces the hash of a password that has not changed.
	Rehash(ctx context.Context, userID, hash string) error

	// Throttles returns those that exist.
	Throttles(ctx context.Context, keys []string) ([]Throttle, error)
	SaveThrottle(ctx context.Context, t Throttle) error
	DeleteThrottle(ctx context.Context, key string) error
}

// Deps is what a Service needs.
type Deps struct {
	Store       Store
	Accounts    *account.Service
	Credentials *credential.Service
	Settings    *settings.Service
	Audit       *audit.Log
	Hasher      *password.Hasher
	Secret      *secret.Key
	Now         func() time.Time
	Log         *slog.Logger
	// OpenSetup lets the first run go without its code.
	OpenSetup bool
}

// Service signs people in.
type Service struct {
	Deps
	turnstile *turnstile
}

// New returns a Service.
func New(deps Deps) *Service { return &Service{Deps: deps, turnstile: newTurnstile()} }

// Client is what is known of whoever is signing in.
type Client struct {
	IP        netip.Addr
	UserAgent string
	// Kind is the kind of session that they ask for.
	Kind credential.Kind
	// Devices is the browser's record of the accounts that it has signed in to.
	Devices string
}

// Opened is a session that has been stored.
type Opened struct {
	Token string
	Kind  credential.Kind
	// Devices replaces the browser's record.
	Devices string
}

// proof is how someone showed who they are.
type proof struct {
	provider string
}

func errInvalidCredentials() error {
	return fault.New(fault.InvalidCredentials, "That username or password is not right.")
}

// open is where every way in ends. It runs inside the transaction that accepted the proof.
func (s *Service) open(ctx context.Context, client Client, userID string, p proof) (*Opened, error) {
	u, err := s.Store.User(ctx, userID)
	if err != nil {
		return nil, err
	}
	if u == nil || !s.Credentials.Admits(u) {
		return nil, errInvalidCredentials()
	}
	token, err := s.Credentials.Open(ctx, u, credential.Opening{
		Kind: client.Kind, Provider: p.provider, IPAddress: client.IP.String(), UserAgent: client.UserAgent,
	})
	if err != nil {
		return nil, err
	}
	if err := s.Store.NoteLogin(ctx, u.ID, s.Now()); err != nil {
		return nil, err
	}
	opened := &Opened{Token: token, Kind: client.Kind, Devices: s.rememberDevice(client.Devices, u)}
	return opened, s.Audit.Record(audit.AsUser(ctx, u.ID, u.Username), audit.Login, p.provider, u.Target())
}

// Dev signs in the dev user. The transport has checked that this is allowed.
func (s *Service) Dev(ctx context.Context, client Client) (opened *Opened, err error) {
	err = s.Store.Atomic(ctx, func(ctx context.Context) error {
		if _, err := s.Accounts.EnsureDev(ctx); err != nil {
			return err
		}
		opened, err = s.open(ctx, client, account.DevID, proof{provider: "dev"})
		return err
	})
	return opened, err
}
