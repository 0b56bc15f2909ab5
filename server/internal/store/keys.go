package store

import (
	"context"
	"errors"
	"maps"
	"slices"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
)

// ownKeys selects a user's keys of one type, as lists and limits count them.
const ownKeys = " FROM api_keys WHERE user_id = ? AND key_type = ? AND kind IN ('', 'bearer', 'cookie', 'remembered')"

// Key implements credential.Store.
func (s *Store) Key(ctx context.Context, id string) (*credential.Key, error) {
	return one[credential.Key](ctx, s, "SELECT * FROM api_keys WHERE id = ?", id)
}

// KeyByHash implements credential.Store.
func (s *Store) KeyByHash(ctx context.Context, hash string) (*credential.Key, error) {
	return one[credential.Key](ctx, s, "SELECT * FROM api_keys WHERE key_hash = ?", hash)
}

// Keys implements credential.Store.
func (s *Store) Keys(ctx context.Context, userID, keyType string) ([]credential.Key, error) {
	return all[credential.Key](ctx, s, "SELECT *"+ownKeys+" ORDER BY created_at DESC, id", userID, keyType)
}

// CountKeys implements credential.Store.
func (s *Store) CountKeys(ctx context.Context, userID, keyType string) (int64, error) {
	return s.count(ctx, "SELECT count(*)"+ownKeys, userID, keyType)
}

// AddKeys implements credential.Store.
func (s *Store) AddKeys(ctx context.Context, keys ...credential.Key) error {
	return s.write(ctx, func(db *gorm.DB) error { return insert(db, "api_keys", keys) })
}

// UpdateKey implements credential.Store.
func (s *Store) UpdateKey(ctx context.Context, k *credential.Key, fields ...string) error {
	return s.write(ctx, func(db *gorm.DB) error { return db.Table("api_keys").Select(fields).Updates(k).Error })
}

// DeleteKey implements credential.Store.
func (s *Store) DeleteKey(ctx context.Context, id string) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		k, err := s.Key(ctx, id)
		if k != nil {
			err = s.endOwnAndInherited(ctx, k)
		}
		return errors.Join(err, s.revoke(ctx, "DELETE FROM api_keys WHERE id = ?", id))
	})
}

// EndSessions implements account.Store.
func (s *Store) EndSessions(ctx context.Context, userID, exceptID string) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		err := errors.Join(
			s.exec(ctx, "DELETE FROM tickets WHERE user_id = ?", userID),
			s.exec(ctx, "UPDATE device_codes SET approved = false WHERE user_id = ?", userID),
			s.endSignIns(ctx, "user_id = ?", userID),
			s.exec(ctx, "DELETE FROM grants WHERE user_id = ?", userID),
		)
		if err != nil {
			return err
		}
		return s.revoke(ctx, "DELETE"+ownKeys+" AND id <> ?", userID, credential.Web, exceptID)
	})
}

// CountAPIKeys implements account.Store.
func (s *Store) CountAPIKeys(ctx context.Context, userID string) (int64, error) {
	return s.CountKeys(ctx, userID, credential.API)
}

// DeleteAPIKeys implements account.Store.
func (s *Store) DeleteAPIKeys(ctx context.Context, userID string) error {
	return s.revoke(ctx, "DELETE"+ownKeys, userID, credential.API)
}

// DeleteDeviceKeys implements account.Store.
func (s *Store) DeleteDeviceKeys(ctx context.Context, userID string) error {
	return s.revoke(ctx, "DELETE"+ownKeys+" AND device", userID, credential.API)
}

// accessTokens selects the keys that belong to grants.
const accessTokens = "key_type = 'web' AND kind IN ('openid', 'resource')" //nolint:gosec // SQL, not a credential.

// unlimited is a LIMIT that both engines take, for queries that need only an OFFSET.
const unlimited = " LIMIT 2147483647"

// TrimSessions implements credential.Store.
func (s *Store) TrimSessions(ctx context.Context, userID string, keep int) error {
	return s.exec(ctx, "DELETE FROM api_keys WHERE id IN (SELECT id"+ownKeys+" ORDER BY last_used_at DESC"+unlimited+" OFFSET ?)",
		userID, credential.Web, keep)
}

// TrimAppCookies implements credential.Store.
func (s *Store) TrimAppCookies(ctx context.Context, userID string, keep int) error {
	return s.keepNewest(ctx, "api_keys", "id", "created_at", keep, "user_id = ? AND key_type = 'web' AND kind = 'app'", userID)
}

// TrimChildren implements credential.Store.
func (s *Store) TrimChildren(ctx context.Context, parentHash, appID string, keep int) error {
	return s.keepNewest(ctx, "api_keys", "id", "created_at", keep, "parent_hash = ? AND (app_id = ? OR ? = '')", parentHash, appID, appID)
}

// TrimTokens implements credential.Store.
func (s *Store) TrimTokens(ctx context.Context, userID, grantID string, perGrant, perUser int) error {
	return errors.Join(
		s.keepNewest(ctx, "api_keys", "id", "created_at", perGrant, "grant_id = ?", grantID),
		s.keepNewest(ctx, "api_keys", "id", "created_at", perUser, "user_id = ? AND "+accessTokens, userID),
	)
}

// TouchKeys implements credential.Store.
func (s *Store) TouchKeys(ctx context.Context, usedAt map[string]time.Time) error {
	// Keys used in the same second share a statement and its latest time, which errs towards "in use".
	type group struct {
		ids    []string
		latest time.Time
	}
	groups := map[int64]group{}
	for id, at := range usedAt {
		g := groups[at.Unix()]
		if g.ids = append(g.ids, id); at.After(g.latest) {
			g.latest = at
		}
		groups[at.Unix()] = g
	}
	var steps []group
	for _, g := range groups {
		for ids := range slices.Chunk(g.ids, batchRows) {
			steps = append(steps, group{ids, g.latest})
		}
	}
	return s.InBatches(ctx, func(ctx context.Context) (bool, error) {
		if len(steps) == 0 {
			return true, nil
		}
		g := steps[0]
		steps = steps[1:]
		const older = " AND (last_used_at IS NULL OR last_used_at < ?)"
		return false, errors.Join(
			s.exec(ctx, "UPDATE api_keys SET last_used_at = ? WHERE id IN ?"+older, g.latest, g.ids, g.latest),
			// A program's last use has to outlast the token that it was made with.
			s.exec(ctx, "UPDATE grants SET last_used_at = ? WHERE id IN (SELECT grant_id FROM api_keys WHERE id IN ? AND kind = 'resource')"+older, g.latest, g.ids, g.latest),
		)
	})
}

// ExtendKeys implements credential.Store.
func (s *Store) ExtendKeys(ctx context.Context, until map[string]time.Time) error {
	return writeInBatches(ctx, s, slices.Collect(maps.Keys(until)), func(db *gorm.DB, ids []string) error {
		for _, id := range ids {
			if err := db.Exec("UPDATE api_keys SET expires_at = ? WHERE id = ? AND expires_at < ?", until[id], id, until[id]).Error; err != nil {
				return err
			}
		}
		return nil
	})
}

// EndSomeSessions implements credential.Store.
func (s *Store) EndSomeSessions(ctx context.Context, openedBy time.Time, exceptID string) (last bool, err error) {
	err = s.Atomic(ctx, func(ctx context.Context) error {
		// A sign-in that waits for its code would otherwise become a session afterwards.
		if err := s.revoke(ctx, "DELETE FROM tickets WHERE kind = ?", ticket.SecondFactor); err != nil {
			return err
		}
		// Sign-ins to apps go last, as a session that has yet to end could add one.
		if last, err = s.deleteSomeSessions(ctx, "created_at <= ? AND id <> ?", openedBy, exceptID); last && err == nil {
			last, err = s.endSomeSignIns(ctx, "true")
		}
		if last && err == nil {
			last, err = s.deleteSome(ctx, "grants", "id", "true", grantRows)
		}
		if last && err == nil {
			err = s.exec(ctx, "UPDATE device_codes SET approved = false WHERE approved")
		}
		return err
	})
	return last, err
}

// DeleteExpiredSessions implements credential.Store.
func (s *Store) DeleteExpiredSessions(ctx context.Context, now, idleSince time.Time) error {
	if err := s.deleteInBatches(ctx, "api_keys", "id", accessTokens+" AND expires_at <= ?", now); err != nil {
		return err
	}
	return s.InBatches(ctx, func(ctx context.Context) (bool, error) {
		return s.deleteSomeSessions(ctx, "(expires_at <= ? OR kind = 'cookie' AND last_used_at <= ?)", now, idleSince)
	})
}

// deleteSomeSessions is one short step of deleting the matching sessions, and reports whether it was the last.
func (s *Store) deleteSomeSessions(ctx context.Context, where string, args ...any) (last bool, err error) {
	hashes, err := all[string](ctx, s, "SELECT key_hash FROM api_keys WHERE key_type = 'web' AND kind IN ('bearer', 'cookie', 'remembered') AND "+where+" LIMIT ?", append(args, batchRows)...)
	if len(hashes) == 0 || err != nil {
		return true, err
	}
	// Their app cookies go first, as one session can take thousands with it.
	if last, err := s.deleteSome(ctx, "api_keys", "id", "parent_hash IN ?", batchRows, hashes); !last || err != nil {
		return false, err
	}
	return len(hashes) < batchRows, s.exec(ctx, "DELETE FROM api_keys WHERE key_hash IN ?", hashes)
}

// ExpiringKeys implements checkup.Store.
func (s *Store) ExpiringKeys(ctx context.Context, from, to time.Time, limit int) ([]credential.Key, error) {
	return all[credential.Key](ctx, s, `SELECT k.* FROM api_keys k CROSS JOIN users u WHERE k.key_type = ? AND k.kind = '' AND k.expires_at > ? AND k.expires_at < ?
		AND NOT k.disabled AND NOT k.device AND u.id = k.user_id AND u.active AND (u.expires_at IS NULL OR u.expires_at > k.expires_at) ORDER BY k.expires_at LIMIT ?`,
		credential.API, from, to, limit)
}
