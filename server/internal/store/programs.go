package store

import (
	"context"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
)

// grantRows is few, as each grant can take a hundred tokens with it.
const grantRows = 50

// Connections implements oauth.ConnectionStore.
func (s *Store) Connections(ctx context.Context, f oauth.ConnectionFilter, now time.Time, limit int) ([]oauth.Connection, error) {
	where, args := "g.client_id <> '' AND g.refresh_hash <> '' AND g.expires_at > ?", []any{now}
	for _, c := range [][2]string{{"g.id =", f.ID}, {"g.user_id =", f.UserID}, {"g.app_id =", f.AppID}, {"g.client_id =", f.ClientID}, {"g.id <", f.Before}} {
		if c[1] != "" {
			where, args = where+" AND "+c[0]+" ?", append(args, c[1])
		}
	}
	return all[oauth.Connection](ctx, s, `SELECT g.*, u.username, a.name AS app_name FROM grants g
		JOIN users u ON u.id = g.user_id JOIN apps a ON a.id = g.app_id WHERE `+where+" ORDER BY g.id DESC LIMIT ?", append(args, limit)...)
}

// EndConnectionsTo implements oauth.ConnectionStore.
func (s *Store) EndConnectionsTo(ctx context.Context, appID string) error {
	return s.InBatches(ctx, func(ctx context.Context) (bool, error) {
		return s.deleteSome(ctx, "grants", "id", "app_id = ? AND client_id <> ''", grantRows, appID)
	})
}

// EndConnectionsOf implements oauth.ConnectionStore.
func (s *Store) EndConnectionsOf(ctx context.Context, clientID string) error {
	return s.InBatches(ctx, func(ctx context.Context) (bool, error) {
		return s.deleteSome(ctx, "grants", "id", "client_id = ?", grantRows, clientID)
	})
}

// Registration implements program.Store.
func (s *Store) Registration(ctx context.Context, id string) (*program.Registration, error) {
	return one[program.Registration](ctx, s, "SELECT * FROM registrations WHERE id = ?", id)
}

// SaveRegistration implements program.Store.
func (s *Store) SaveRegistration(ctx context.Context, r *program.Registration, keep int) error {
	where, args := "user_id = ?", []any{r.UserID}
	// One that nobody has consented to has no grant, so a stranger's registration is spared the search.
	if r.UserID != "" {
		where, args = where+" AND id <> ? AND NOT EXISTS (SELECT 1 FROM grants WHERE client_id = registrations.id)", append(args, r.ID)
	}
	return s.Atomic(ctx, func(ctx context.Context) error {
		if err := s.keepNewest(ctx, "registrations", "id", "expires_at", keep-1, where, args...); err != nil {
			return err
		}
		return s.run(ctx, func(db *gorm.DB) error { return upsert(db, "registrations", "id", r) })
	})
}
