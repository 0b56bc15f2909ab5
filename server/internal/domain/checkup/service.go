package checkup

import (
	"context"
	"net/http"
	"net/url"
	"sync"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

const (
	// probeAge is how long an answer from the network is used, and patience how long a caller waits for new ones.
	probeAge = 30 * time.Second
	patience = 4 * time.Second
	// integrityAge is long, as the check reads the whole database.
	integrityAge = 24 * time.Hour
	maxProbes    = 32
)

// Store is what the overview reads by itself.
type Store interface {
	CheckIntegrity(ctx context.Context) error
	// ExpiringKeys returns the enabled API keys of active people that end in this time, soonest first. Devices' keys are left out.
	ExpiringKeys(ctx context.Context, from, to time.Time, limit int) ([]credential.Key, error)
}

// Deps is what a Service needs.
type Deps struct {
	Store     Store
	Accounts  *account.Service
	Apps      *gate.Service
	Directory *directory.Service
	Now       func() time.Time
	// Transport reaches Portal, which is a guess if PortalUnset. Base is the path of Stagedoor's own pages.
	Transport              http.RoundTripper
	Portal                 *url.URL
	Base                   string
	PortalUnset, Unguarded bool
	// Unapplied is why --apply was refused at the start, or nil.
	Unapplied error
}

// Service checks a running installation. It does nothing until it is asked.
type Service struct {
	Deps
	portal    memo[Finding]
	integrity memo[error]
	slots     chan struct{}

	mu sync.Mutex
	// probes is keyed by the compiled app, which any change to the apps replaces.
	probes map[*gate.App]*memo[[]Probe]

	background sync.WaitGroup
	closing    chan struct{}
}

// New returns a Service, which must be closed.
func New(deps Deps) *Service {
	return &Service{Deps: deps, slots: make(chan struct{}, maxProbes), closing: make(chan struct{})}
}

// Close stops the checks that are under way.
func (s *Service) Close() {
	close(s.closing)
	s.background.Wait()
}

// inBackground runs a check that outlives the request that began it.
func (s *Service) inBackground(check func(context.Context)) {
	ctx, cancel := context.WithCancel(context.Background())
	s.background.Go(func() {
		select {
		case <-s.closing:
			cancel()
		case <-ctx.Done():
		}
	})
	s.background.Go(func() {
		defer cancel()
		check(ctx)
	})
}
