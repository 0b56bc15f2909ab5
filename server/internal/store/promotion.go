package store

import (
	"context"
	"errors"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// LimitSessions implements account.Store. A session that an API key opened has that key's limit instead.
func (s *Store) LimitSessions(ctx context.Context, userID string, limit role.Role) error {
	const unproved = " SET role_limit = ? WHERE user_id = ? AND NOT factor_shown AND role_limit NOT IN ?"
	return errors.Join(
		s.exec(ctx, "UPDATE api_keys"+unproved+" AND key_type = 'web' AND parent_hash IS NULL AND kind <> 'openid'", limit, userID, limit.Implied()),
		s.exec(ctx, "UPDATE grants"+unproved, limit, userID, limit.Implied()),
		s.exec(ctx, "UPDATE sign_ins"+unproved, limit, userID, limit.Implied()),
	)
}

// UnverifyLimitedSessions implements account.Store.
func (s *Store) UnverifyLimitedSessions(ctx context.Context, userID string) error {
	return s.exec(ctx, "UPDATE api_keys SET verified_at = NULL WHERE user_id = ? AND role_limit <> '' AND verified_at IS NOT NULL", userID)
}

// NoteFactorShown implements credential.Store.
func (s *Store) NoteFactorShown(ctx context.Context, userID, sessionID string) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		return errors.Join(
			s.exec(ctx, "UPDATE api_keys SET factor_shown = true, role_limit = '' WHERE id = ? AND NOT factor_shown", sessionID),
			s.exec(ctx, "UPDATE users SET key_role_limit = '' WHERE id = ? AND key_role_limit <> ''", userID),
		)
	})
}

// ForgetFactorsShown implements factor.Store. An API key keeps the mark of the session that made it.
func (s *Store) ForgetFactorsShown(ctx context.Context, userID string) error {
	return errors.Join(
		s.exec(ctx, "UPDATE api_keys SET factor_shown = false WHERE user_id = ? AND key_type = 'web' AND factor_shown", userID),
		s.exec(ctx, "UPDATE grants SET factor_shown = false WHERE user_id = ?", userID),
		s.exec(ctx, "UPDATE sign_ins SET factor_shown = false WHERE user_id = ?", userID),
	)
}
