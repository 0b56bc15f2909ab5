package store

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
)

// AddSignIn implements oauth.SignInStore.
func (s *Store) AddSignIn(ctx context.Context, g *oauth.Grant, keep int) error {
	return errors.Join(
		s.keepNewest(ctx, "sign_ins", "session_id, app_id", "signed_in_at", keep-1, "user_id = ? AND app_id = ?", g.UserID, g.AppID),
		// The app has replaced its earlier session in this browser, so signing out there need not name that one.
		s.exec(ctx, "UPDATE sign_ins SET browser_hash = '', heir_hash = '' WHERE browser_hash = ? AND browser_hash <> '' AND user_id = ? AND app_id = ?", g.BrowserHash, g.UserID, g.AppID),
		s.exec(ctx, `INSERT INTO sign_ins (user_id, app_id, session_id, browser_hash, factor_shown, role_limit, signed_out, signed_in_at)
			VALUES (?, ?, ?, ?, ?, ?, false, ?) ON CONFLICT (session_id, app_id) DO UPDATE SET
			browser_hash = coalesce(nullif(excluded.browser_hash, ''), sign_ins.browser_hash),
			factor_shown = excluded.factor_shown, role_limit = excluded.role_limit, signed_out = false, signed_in_at = excluded.signed_in_at`,
			g.UserID, g.AppID, g.SessionID, g.BrowserHash, g.FactorShown, g.RoleLimit, g.RefreshedAt),
		// An app that refused a logout by sub for want of a session would take it now, and end this one.
		s.exec(ctx, "DELETE FROM logouts WHERE app_id = ? AND user_id = ? AND session_id = '' AND refusals > 0", g.AppID, g.UserID),
	)
}

// SignIns implements oauth.SignInStore.
func (s *Store) SignIns(ctx context.Context, userID string, now time.Time) ([]oauth.SignIn, error) {
	return all[oauth.SignIn](ctx, s, `SELECT app_id, signed_out, signed_in_at, EXISTS (SELECT 1 FROM grants g
		WHERE g.user_id = i.user_id AND g.app_id = i.app_id AND g.client_id = '' AND g.offline AND g.refresh_hash <> '' AND g.expires_at > ?) AS offline
		FROM sign_ins i WHERE user_id = ? ORDER BY signed_in_at DESC`, now, userID)
}

// BrowserSignIns implements oauth.SignInStore.
func (s *Store) BrowserSignIns(ctx context.Context, browserHashes []string) ([]oauth.BrowserSignIn, error) {
	return all[oauth.BrowserSignIn](ctx, s, "SELECT DISTINCT browser_hash, user_id, session_id FROM sign_ins WHERE browser_hash IN ? AND NOT signed_out", browserHashes)
}

// SetHeir implements oauth.SignInStore.
func (s *Store) SetHeir(ctx context.Context, in oauth.BrowserSignIn, keyHash string) error {
	return s.exec(ctx, "UPDATE sign_ins SET heir_hash = ? WHERE session_id = ? AND browser_hash = ?", keyHash, in.SessionID, in.BrowserHash)
}

// Proofs implements oauth.SignInStore.
func (s *Store) Proofs(ctx context.Context, appID string, userIDs []string) ([]oauth.Proof, error) {
	return all[oauth.Proof](ctx, s, "SELECT DISTINCT user_id, factor_shown, role_limit FROM sign_ins WHERE app_id = ? AND user_id IN ? AND NOT signed_out", appID, userIDs)
}

// PeopleSignedIn implements oauth.SignInStore.
func (s *Store) PeopleSignedIn(ctx context.Context, appID, afterID string) ([]*account.User, error) {
	return s.usersWithGroups(ctx, `SELECT * FROM users WHERE id IN
		(SELECT DISTINCT user_id FROM sign_ins WHERE app_id = ? AND user_id > ? ORDER BY user_id LIMIT ?) ORDER BY id`, appID, afterID, batchRows)
}

// PeopleWithoutEmail implements oauth.SignInStore.
func (s *Store) PeopleWithoutEmail(ctx context.Context, afterID string) ([]*account.User, error) {
	return s.usersWithGroups(ctx, "SELECT * FROM users WHERE id > ? AND active AND NOT service AND NOT email_confirmed AND "+s.visible("users")+" ORDER BY id LIMIT ?", afterID, batchRows)
}

func (s *Store) usersWithGroups(ctx context.Context, query string, args ...any) ([]*account.User, error) {
	users, err := all[*account.User](ctx, s, query, args...)
	if len(users) == 0 || err != nil {
		return nil, err
	}
	return users, s.attachGroups(ctx, users...)
}

// endOwnAndInherited signs a session out of its apps, and those of the earlier sessions that it is heir to.
func (s *Store) endOwnAndInherited(ctx context.Context, session *credential.Key) error {
	ids, err := all[string](ctx, s, "SELECT DISTINCT session_id FROM sign_ins WHERE heir_hash = ?", session.KeyHash)
	return errors.Join(err, s.EndSessionSignIns(ctx, append(ids, session.ID)...))
}

// EndSessionSignIns implements oauth.SignInStore.
func (s *Store) EndSessionSignIns(ctx context.Context, ids ...string) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		return errors.Join(
			s.queueLogouts(ctx, "session_id", "session_id IN ? AND NOT signed_out", ids),
			s.exec(ctx, "UPDATE sign_ins SET signed_out = true WHERE session_id IN ?", ids),
			// A code that has not been used would begin a session in the app after its logout.
			s.revoke(ctx, "DELETE FROM grants WHERE session_id IN ? AND (NOT offline OR refresh_hash = '')", ids),
		)
	})
}

// EndAppSignIns implements oauth.SignInStore.
func (s *Store) EndAppSignIns(ctx context.Context, appID string, userIDs ...string) error {
	return s.InBatches(ctx, func(ctx context.Context) (bool, error) {
		return s.endSomeSignIns(ctx, "app_id = ? AND user_id IN ?", appID, userIDs)
	})
}

// EndAllSignIns implements oauth.SignInStore.
func (s *Store) EndAllSignIns(ctx context.Context, appID string) error {
	return s.InBatches(ctx, func(ctx context.Context) (bool, error) { return s.endSomeSignIns(ctx, "app_id = ?", appID) })
}

// signInGrants leaves out the grants for a resource, which are no sign-ins.
const signInGrants = "grants WHERE client_id = '' AND "

// endSomeSignIns is one short step of endSignIns for many people, and reports whether it was the last.
func (s *Store) endSomeSignIns(ctx context.Context, where string, args ...any) (last bool, err error) {
	// Few, as each can hold thousands of tokens.
	const people = 10
	for _, rows := range []string{"sign_ins WHERE ", signInGrants} {
		ids, err := all[string](ctx, s, "SELECT user_id FROM "+rows+where+" LIMIT ?", slices.Concat(args, []any{people})...)
		if err != nil {
			return false, err
		}
		if len(ids) > 0 {
			return false, s.endSignIns(ctx, where+" AND user_id IN ?", slices.Concat(args, []any{ids})...)
		}
	}
	return true, nil
}

// endSignIns ends grants and has their apps told. where may name user_id and app_id.
// They are told by sub and by each sid, as some, such as mod_auth_openidc, find a session only by the sid of its ID token.
func (s *Store) endSignIns(ctx context.Context, where string, args ...any) error {
	return errors.Join(
		s.queueLogouts(ctx, "''", where, args...),
		s.queueLogouts(ctx, "session_id", "NOT signed_out AND "+where, args...),
		s.exec(ctx, "DELETE FROM sign_ins WHERE "+where, args...),
		s.revoke(ctx, "DELETE FROM "+signInGrants+where, args...),
	)
}

// DeleteSignInsBefore implements oauth.SignInStore.
func (s *Store) DeleteSignInsBefore(ctx context.Context, before time.Time) error {
	return s.deleteInBatches(ctx, "sign_ins", "session_id, app_id", "signed_in_at < ?", before)
}
