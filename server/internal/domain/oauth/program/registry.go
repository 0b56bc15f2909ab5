package program

import (
	"cmp"
	"context"
	"regexp"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
)

const (
	idPrefix = "program-"
	// A registration lasts unusedLife until someone consents to it, and then usedLife from each consent,
	// which is longer than any grant. Many clients never register again by themselves.
	unusedLife = 24 * time.Hour
	usedLife   = 365 * 24 * time.Hour
	// Beyond these the oldest go, but never one that has a grant.
	maxUnused    = 2000
	maxPerPerson = 100
)

// Registration is a program that has registered itself.
type Registration struct {
	ID, Name     string
	RedirectURIs []string `gorm:"column:redirect_uris;serializer:json"`
	// UserID is whoever last consented to it, or is empty.
	UserID               string
	CreatedAt, ExpiresAt time.Time
}

// Store keeps registrations.
type Store interface {
	// Registration returns nil if there is none.
	Registration(ctx context.Context, id string) (*Registration, error)
	// SaveRegistration adds or replaces. Of those with the same UserID and no grant, it keeps only the newest.
	SaveRegistration(ctx context.Context, r *Registration, keep int) error
}

// Registry registers programs.
type Registry struct {
	store Store
	now   func() time.Time
}

// NewRegistry returns a Registry.
func NewRegistry(store Store, now func() time.Time) *Registry {
	return &Registry{store: store, now: now}
}

// Check says what is wrong with the metadata of a registration.
func (m *Metadata) Check() error { return cmp.Or(checkRedirects(m.RedirectURIs), m.checkGrants()) }

// Add stores a program whose metadata has passed Check.
func (r *Registry) Add(ctx context.Context, m Metadata) (*Registration, error) {
	now := r.now()
	added := &Registration{
		ID: idPrefix + secret.Token(24), Name: CleanName(m.Name, "Unnamed program"), RedirectURIs: m.RedirectURIs, CreatedAt: now, ExpiresAt: now.Add(unusedLife),
	}
	return added, r.store.SaveRegistration(ctx, added, maxUnused)
}

// Find returns nil for a registration that is unknown or has lapsed.
func (r *Registry) Find(ctx context.Context, id string) (*Registration, error) {
	if !registeredID.MatchString(id) {
		return nil, nil
	}
	found, err := r.store.Registration(ctx, id)
	if found == nil || !r.now().Before(found.ExpiresAt) {
		return nil, err
	}
	return found, nil
}

var registeredID = regexp.MustCompile(`^` + idPrefix + `[a-z0-9]{24}$`)

// NoteConsent takes a registration out of strangers' reach, and reports whether it was still there. Call it inside a transaction.
func (r *Registry) NoteConsent(ctx context.Context, id, userID string) (bool, error) {
	found, err := r.Find(ctx, id)
	if found == nil {
		return false, err
	}
	found.UserID, found.ExpiresAt = userID, r.now().Add(usedLife)
	return true, r.store.SaveRegistration(ctx, found, maxPerPerson)
}
