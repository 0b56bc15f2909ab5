package store

import (
	"cmp"
	"context"
	"errors"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/factor"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
)

// Ways implements account.Store.
func (s *Store) Ways(ctx context.Context, userID string) (account.Ways, error) {
	ways, err := one[account.Ways](ctx, s, `SELECT
		password_hash <> '' OR directory_id <> '' AND NOT released AND EXISTS (SELECT 1 FROM settings WHERE name = ?) AS password,
		EXISTS (SELECT 1 FROM authenticators WHERE user_id = u.id AND confirmed) AS authenticator,
		(SELECT count(*) FROM passkeys WHERE user_id = u.id) AS passkeys,
		(SELECT count(*) FROM identities i JOIN providers p ON p.id = i.provider_id WHERE i.user_id = u.id AND p.enabled) AS identities
		FROM users u WHERE id = ?`, directory.Document, userID)
	return *cmp.Or(ways, &account.Ways{}), err
}

// UsersWithFactors implements account.Store.
func (s *Store) UsersWithFactors(ctx context.Context, ids []string) ([]string, error) {
	return all[string](ctx, s, "SELECT user_id FROM authenticators WHERE confirmed AND user_id IN ? UNION SELECT user_id FROM passkeys WHERE user_id IN ?", ids, ids)
}

// DeleteFactors implements account.Store.
func (s *Store) DeleteFactors(ctx context.Context, userID string) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		return errors.Join(s.DeleteAuthenticator(ctx, userID), s.exec(ctx, "DELETE FROM passkeys WHERE user_id = ?", userID))
	})
}

// Authenticator implements factor.Store.
func (s *Store) Authenticator(ctx context.Context, userID string) (*factor.Authenticator, error) {
	return one[factor.Authenticator](ctx, s, "SELECT * FROM authenticators WHERE user_id = ?", userID)
}

// SaveAuthenticator implements factor.Store.
func (s *Store) SaveAuthenticator(ctx context.Context, a *factor.Authenticator) error {
	return s.write(ctx, func(db *gorm.DB) error { return upsert(db, "authenticators", "user_id", a) })
}

// DeleteAuthenticator implements factor.Store.
func (s *Store) DeleteAuthenticator(ctx context.Context, userID string) error {
	return s.exec(ctx, "DELETE FROM authenticators WHERE user_id = ?", userID)
}

// RecoveryCodes implements factor.Store.
func (s *Store) RecoveryCodes(ctx context.Context, userID string) ([]string, error) {
	return all[string](ctx, s, "SELECT hash FROM recovery_codes WHERE user_id = ?", userID)
}

// ReplaceRecoveryCodes implements factor.Store.
func (s *Store) ReplaceRecoveryCodes(ctx context.Context, userID string, hashes []string) error {
	rows := make([]struct{ UserID, Hash string }, len(hashes))
	for i, hash := range hashes {
		rows[i].UserID, rows[i].Hash = userID, hash
	}
	return s.write(ctx, func(db *gorm.DB) error {
		if err := db.Exec("DELETE FROM recovery_codes WHERE user_id = ?", userID).Error; err != nil {
			return err
		}
		return insert(db, "recovery_codes", rows)
	})
}

// Passkeys implements factor.Store.
func (s *Store) Passkeys(ctx context.Context, userID string) ([]factor.Passkey, error) {
	return all[factor.Passkey](ctx, s, "SELECT * FROM passkeys WHERE user_id = ? ORDER BY created_at, id", userID)
}

// PasskeyByCredential implements factor.Store.
func (s *Store) PasskeyByCredential(ctx context.Context, hash string) (*factor.Passkey, error) {
	return one[factor.Passkey](ctx, s, "SELECT * FROM passkeys WHERE credential_hash = ?", hash)
}

// SavePasskey implements factor.Store.
func (s *Store) SavePasskey(ctx context.Context, p *factor.Passkey) error {
	return s.write(ctx, func(db *gorm.DB) error { return upsert(db, "passkeys", "id", p) })
}

// DeletePasskey implements factor.Store.
func (s *Store) DeletePasskey(ctx context.Context, id string) error {
	return s.exec(ctx, "DELETE FROM passkeys WHERE id = ?", id)
}

// FinishEnrolment implements factor.Store.
func (s *Store) FinishEnrolment(ctx context.Context, userID, sessionID string) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		return errors.Join(
			s.exec(ctx, "UPDATE api_keys SET needs_factor = false WHERE id = ? AND needs_factor", sessionID),
			s.exec(ctx, "DELETE FROM api_keys WHERE user_id = ? AND needs_factor", userID),
			s.NoteFactorShown(ctx, userID, sessionID), s.UnverifyLimitedSessions(ctx, userID),
		)
	})
}

// CountAuthenticators counts the people who have one.
func (s *Store) CountAuthenticators(ctx context.Context) (int64, error) {
	return s.count(ctx, "SELECT count(*) FROM authenticators WHERE confirmed")
}

// ClearSealed deletes the authenticators, and turns the providers off without their secrets.
func (s *Store) ClearSealed(ctx context.Context) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		return errors.Join(s.exec(ctx, "DELETE FROM authenticators"), s.exec(ctx, "UPDATE api_keys SET factor_shown = false WHERE key_type = 'web' AND factor_shown"),
			s.exec(ctx, "UPDATE providers SET sealed_secret = '', enabled = false"),
			s.exec(ctx, "UPDATE grants SET factor_shown = false"), s.exec(ctx, "UPDATE sign_ins SET factor_shown = false"),
			s.exec(ctx, "DELETE FROM signing_keys"))
	})
}
