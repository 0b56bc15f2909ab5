// Package federation manages GitHub, Google, Microsoft and OpenID Connect as ways in, and people's links to them.
package federation

import (
	"context"
	"slices"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Provider is one configured way in.
type Provider struct {
	ID, Name, Kind, Label string
	ClientID              string
	// SealedSecret is empty after the secret key was reset.
	SealedSecret string
	BaseURL      string
	Enabled      bool
	// AllowedDomains and AllowedOrgs say which strangers get an account, with Role and Groups.
	AllowedDomains []string `gorm:"serializer:json"`
	AllowedOrgs    []string `gorm:"serializer:json"`
	Role           role.Role
	Groups         []string `gorm:"serializer:json"`
	// AllowGuests is for Microsoft, and TrustEmail for OpenID Connect.
	AllowGuests, TrustEmail bool
	GroupsClaim             string
	// RecheckDays is 0, or how long an account that it made goes on without a sign-in through it. That counts from RecheckSince.
	RecheckDays  int
	RecheckSince *time.Time
	CreatedAt    time.Time
	CreatedBy    string
	LinkedCount  int `gorm:"->"`
}

// Source names the provider as a way in, and as a source of accounts and groups.
func (p *Provider) Source() string { return account.ProviderSource(p.Name) }

func (p *Provider) target() audit.Target {
	return audit.Target{Type: "provider", ID: p.ID, Name: p.Name}
}

// Store keeps providers and identities.
type Store interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	InBatches(ctx context.Context, step func(context.Context) (done bool, err error)) error
	// Providers fills in LinkedCount only if asked to.
	Providers(ctx context.Context, counted bool) ([]Provider, error)
	SaveProvider(ctx context.Context, p *Provider) error
	DeleteProvider(ctx context.Context, id string) error

	// Identity returns nil if nobody has linked it.
	Identity(ctx context.Context, providerID, subject string) (*Identity, error)
	Identities(ctx context.Context, userID string) ([]Identity, error)
	AddIdentity(ctx context.Context, i *Identity) error
	NoteRechecked(ctx context.Context, userID string, at time.Time) error
	DeleteIdentity(ctx context.Context, id string) error
	// DeleteSomeIdentities is one short step of deleting a provider's links, and reports whether it was the last.
	DeleteSomeIdentities(ctx context.Context, providerID string) (last bool, err error)
}

// Deps is what a Service needs.
type Deps struct {
	Store       Store
	Accounts    *account.Service
	Audit       *audit.Log
	Secret      *secret.Key
	Now         func() time.Time
	CallbackURL string
}

// Service manages providers and talks to them.
type Service struct {
	Deps
	client *idp.Client
}

// New returns a Service.
func New(deps Deps) *Service { return &Service{Deps: deps, client: idp.NewClient()} }

// List returns every provider, with how many people are linked to it.
func (s *Service) List(ctx context.Context) ([]Provider, error) { return s.Store.Providers(ctx, true) }

// Enabled returns the providers that people can use.
func (s *Service) Enabled(ctx context.Context) ([]Provider, error) {
	all, err := s.Store.Providers(ctx, false)
	return slices.DeleteFunc(all, func(p Provider) bool { return !p.Enabled }), err
}

// Usable returns an enabled provider by name.
func (s *Service) Usable(ctx context.Context, name string) (*Provider, error) {
	enabled, err := s.Enabled(ctx)
	if err != nil {
		return nil, err
	}
	i := slices.IndexFunc(enabled, func(p Provider) bool { return p.Name == name })
	if i < 0 {
		return nil, apperr.New(apperr.MethodDisabled, "That way of signing in is not on. Use another.")
	}
	return &enabled[i], nil
}

func sealPurpose(p *Provider) string { return "provider:" + p.ID }

// ClientSecret decrypts a provider's secret.
func (s *Service) ClientSecret(p *Provider) (string, error) {
	return s.Secret.Open(sealPurpose(p), p.SealedSecret)
}

func (s *Service) config(p *Provider) (idp.Config, error) {
	clientSecret, err := s.ClientSecret(p)
	return idp.Config{
		Kind: p.Kind, ClientID: p.ClientID, ClientSecret: clientSecret, BaseURL: p.BaseURL, RedirectURL: s.CallbackURL, WantOrgs: len(p.AllowedOrgs) > 0,
		TrustEmail: p.TrustEmail, GroupsClaim: p.GroupsClaim,
	}, err
}

// AuthURL returns where to send the browser.
func (s *Service) AuthURL(ctx context.Context, p *Provider, flow idp.Flow) (string, error) {
	cfg, err := s.config(p)
	if err != nil {
		return "", err
	}
	return s.client.AuthURL(ctx, cfg, flow)
}

// CheckIssuer refuses a callback whose iss parameter is not the provider's.
func (s *Service) CheckIssuer(ctx context.Context, p *Provider, issuer string) error {
	cfg, err := s.config(p)
	if err != nil {
		return err
	}
	return s.client.CheckIssuer(ctx, cfg, issuer)
}

// Exchange asks the provider who came back with the code.
func (s *Service) Exchange(ctx context.Context, p *Provider, flow idp.Flow, code string) (idp.Profile, error) {
	cfg, err := s.config(p)
	if err != nil {
		return idp.Profile{}, err
	}
	profile, err := s.client.Exchange(ctx, cfg, flow, code, p.AllowedOrgs)
	if err == nil && text.Force(profile.Subject, 255) != profile.Subject {
		err = apperr.New(apperr.BadGateway, "%s named the person with an id that is not plain text.", p.Label)
	}
	return profile, err
}
