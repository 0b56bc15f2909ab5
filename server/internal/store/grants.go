package store

import (
	"context"
	"errors"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
)

// Grant implements oauth.GrantStore.
func (s *Store) Grant(ctx context.Context, id string) (*oauth.Grant, error) {
	return one[oauth.Grant](ctx, s, "SELECT * FROM grants WHERE id = ?", id)
}

// GrantByCode implements oauth.GrantStore.
func (s *Store) GrantByCode(ctx context.Context, hash string) (*oauth.Grant, error) {
	return one[oauth.Grant](ctx, s, "SELECT * FROM grants WHERE code_hash = ?", hash)
}

// GrantByFamily implements oauth.GrantStore.
func (s *Store) GrantByFamily(ctx context.Context, hash string) (*oauth.Grant, error) {
	return one[oauth.Grant](ctx, s, "SELECT * FROM grants WHERE family_hash = ?", hash)
}

// AddGrant implements oauth.GrantStore.
func (s *Store) AddGrant(ctx context.Context, g *oauth.Grant, room oauth.Room) error {
	// Sign-ins and programs have room of their own, so that neither can crowd the other out.
	alike := "refresh_hash <> '' AND client_id = ''"
	if g.ClientID != "" {
		alike = "refresh_hash <> '' AND client_id <> ''"
	}
	return s.Atomic(ctx, func(ctx context.Context) error {
		return errors.Join(
			s.keepNewest(ctx, "grants", "id", "created_at", room.Codes-1, "user_id = ? AND refresh_hash = ''", g.UserID),
			s.keepNewest(ctx, "grants", "id", "refreshed_at", room.PerApp, "user_id = ? AND app_id = ? AND "+alike, g.UserID, g.AppID),
			s.keepNewest(ctx, "grants", "id", "refreshed_at", room.PerUser, "user_id = ? AND "+alike, g.UserID),
			s.run(ctx, func(db *gorm.DB) error { return db.Table("grants").Create(g).Error }),
		)
	})
}

// SaveRefresh implements oauth.GrantStore.
func (s *Store) SaveRefresh(ctx context.Context, g *oauth.Grant) error {
	return s.exec(ctx, "UPDATE grants SET family_hash = ?, refresh_hash = ?, refreshed_at = ?, expires_at = ? WHERE id = ?",
		g.FamilyHash, g.RefreshHash, g.RefreshedAt, g.ExpiresAt, g.ID)
}

// DeleteGrant implements oauth.GrantStore.
func (s *Store) DeleteGrant(ctx context.Context, id string) error {
	return s.revoke(ctx, "DELETE FROM grants WHERE id = ?", id)
}

// DeleteExpiredGrants implements oauth.GrantStore.
func (s *Store) DeleteExpiredGrants(ctx context.Context, now time.Time) error {
	return s.deleteInBatches(ctx, "grants", "id", "expires_at <= ?", now)
}
