package store

import (
	"context"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

// OwnedKey is an API key with its owner's username.
type OwnedKey struct {
	credential.Key
	Username       string
	OwnerActive    bool
	OwnerExpiresAt *time.Time
}

// OwnedKeys lists a user's API keys for the command line, or everyone's if userID is empty.
func (s *Store) OwnedKeys(ctx context.Context, userID string) ([]OwnedKey, error) {
	return all[OwnedKey](ctx, s, `SELECT k.*, u.username, u.active AS owner_active, u.expires_at AS owner_expires_at
		FROM api_keys k JOIN users u ON u.id = k.user_id
		WHERE k.key_type = ? AND k.kind = '' AND (u.id = ? OR ?) ORDER BY u.username, k.created_at, k.id`, credential.API, userID, userID == "")
}
