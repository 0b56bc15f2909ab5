// Package oauth is the OpenID provider: other software asks Stagedoor who a person is.
// It is also how programs and devices get into a guarded app. It has only the code, refresh and device grants.
package oauth

import (
	"context"
	"log/slog"
	"time"

	"github.com/maypok86/otter/v2"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/signing"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin/throttle"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

// Store is what the provider keeps.
type Store interface {
	GrantStore
	SignInStore
	ConnectionStore
	DeviceStore
	FailureStore
	program.Store
	throttle.Store
	ticket.Store
	// Key returns nil if there is none.
	Key(ctx context.Context, id string) (*credential.Key, error)
	DeleteKey(ctx context.Context, id string) error
	// User returns nil if there is none.
	User(ctx context.Context, id string) (*account.User, error)
}

// Deps is what a Provider needs.
type Deps struct {
	Store       Store
	Apps        *gate.Service
	Credentials *credential.Service
	Settings    *settings.Service
	SignIns     *SignIns
	Keys        *signing.Keys
	Audit       *audit.Log
	Secret      *secret.Key
	// Issuer is the public URL with its base path, and no final slash.
	Issuer string
	Now    func() time.Time
	Log    *slog.Logger
	// Network reaches the documents that programs publish.
	Network program.Network
}

// Provider answers clients.
type Provider struct {
	Deps
	Failures  *Failures
	limiter   *throttle.Limiter
	registry  *program.Registry
	documents *program.Documents
	consents  *ticket.Issuer[pendingConsent]
	// polled is when each waiting device last asked this instance. In the database, it would make every poll a write.
	polled *otter.Cache[string, time.Time]
}

// New returns a Provider, whose Failures must be closed.
func New(deps Deps) *Provider {
	return &Provider{
		Deps: deps, Failures: newFailures(deps.Store, deps.Now, deps.Log), limiter: throttle.New(deps.Store, deps.Now),
		registry: program.NewRegistry(deps.Store, deps.Now), documents: program.NewDocuments(deps.Network),
		consents: ticket.NewIssuer[pendingConsent](deps.Store, deps.Now, "consent", consentLife),
		polled:   otter.Must(&otter.Options[string, time.Time]{MaximumSize: maxWaitingDevices}),
	}
}
