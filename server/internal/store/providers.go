package store

import (
	"context"
	"slices"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
)

// Providers implements federation.Store.
func (s *Store) Providers(ctx context.Context, counted bool) ([]federation.Provider, error) {
	count := "0"
	if counted {
		count = "(SELECT count(*) FROM identities WHERE provider_id = p.id)"
	}
	return all[federation.Provider](ctx, s, "SELECT p.*, "+count+" AS linked_count FROM providers p ORDER BY created_at, name")
}

// SaveProvider implements federation.Store.
func (s *Store) SaveProvider(ctx context.Context, p *federation.Provider) error {
	return s.write(ctx, func(db *gorm.DB) error { return upsert(db, "providers", "id", p) })
}

// DeleteProvider implements federation.Store.
func (s *Store) DeleteProvider(ctx context.Context, id string) error {
	return s.exec(ctx, "DELETE FROM providers WHERE id = ?", id)
}

// DeleteSomeIdentities implements federation.Store.
func (s *Store) DeleteSomeIdentities(ctx context.Context, providerID string) (bool, error) {
	return s.deleteSome(ctx, "identities", "id", "provider_id = ?", batchRows, providerID)
}

// Identity implements federation.Store.
func (s *Store) Identity(ctx context.Context, providerID, subject string) (*federation.Identity, error) {
	return one[federation.Identity](ctx, s, "SELECT * FROM identities WHERE provider_id = ? AND subject = ?", providerID, subject)
}

// Identities implements federation.Store.
func (s *Store) Identities(ctx context.Context, userID string) ([]federation.Identity, error) {
	return all[federation.Identity](ctx, s, `SELECT i.*, p.name AS provider_name, p.label AS provider_label, p.enabled,
		row_number() OVER (PARTITION BY i.provider_id ORDER BY i.created_at, i.id) = 1 AS "first"
		FROM identities i JOIN providers p ON p.id = i.provider_id WHERE i.user_id = ? ORDER BY i.created_at, i.id`, userID)
}

// AddIdentity implements federation.Store.
func (s *Store) AddIdentity(ctx context.Context, i *federation.Identity) error {
	return s.write(ctx, func(db *gorm.DB) error { return db.Table("identities").Create(i).Error })
}

// NoteRechecked implements federation.Store.
func (s *Store) NoteRechecked(ctx context.Context, userID string, at time.Time) error {
	return s.exec(ctx, "UPDATE users SET rechecked_at = ? WHERE id = ?", at, userID)
}

// DeleteIdentity implements federation.Store.
func (s *Store) DeleteIdentity(ctx context.Context, id string) error {
	return s.exec(ctx, "DELETE FROM identities WHERE id = ?", id)
}

// replaceProvidersGroup renames a group among those that strangers join, or with no new name drops it.
func (s *Store) replaceProvidersGroup(ctx context.Context, name string, with ...string) error {
	providers, err := s.Providers(ctx, false)
	for _, p := range providers {
		if i := slices.Index(p.Groups, name); i >= 0 && err == nil {
			p.Groups = slices.Replace(p.Groups, i, i+1, with...)
			err = s.SaveProvider(ctx, &p)
		}
	}
	return err
}

// LinkedAccounts implements account.Store.
func (s *Store) LinkedAccounts(ctx context.Context, userID string) (names []string, err error) {
	identities, err := s.Identities(ctx, userID)
	for _, identity := range identities {
		names = append(names, identity.ProviderLabel+" account "+identity.Account)
	}
	return names, err
}

// DeleteIdentities implements account.Store.
func (s *Store) DeleteIdentities(ctx context.Context, userID string) error {
	return s.exec(ctx, "DELETE FROM identities WHERE user_id = ?", userID)
}
