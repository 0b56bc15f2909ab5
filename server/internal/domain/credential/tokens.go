package credential

import (
	"context"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Only a client that refreshes in a loop reaches these bounds on access tokens.
const (
	maxGrantTokens = 100
	maxUserTokens  = 2000
)

// TokenDraft describes an access token to issue.
type TokenDraft struct {
	GrantID, Scope string
	ExpiresAt      time.Time
	// AppID is the resource that it opens, or empty for an OpenID token. The rest is for a resource.
	AppID, Program string
	FactorShown    bool
	RoleLimit      role.Role
}

// IssueToken stores an access token and returns its secret. Call it inside the transaction that accepted its grant.
func (s *Service) IssueToken(ctx context.Context, u *account.User, d TokenDraft) (string, error) {
	k := Key{
		ID: uuid.NewString(), UserID: u.ID, KeyType: Web, Kind: OpenIDToken, GrantID: &d.GrantID, Scope: d.Scope,
		CreatedAt: s.now(), CreatedBy: u.Username, ExpiresAt: &d.ExpiresAt,
	}
	if d.AppID != "" {
		k.Kind, k.AppID, k.Name, k.FactorShown, k.RoleLimit = ResourceToken, &d.AppID, d.Program, d.FactorShown, d.RoleLimit
	}
	token := k.mint()
	if err := s.store.TrimTokens(ctx, u.ID, d.GrantID, maxGrantTokens-1, maxUserTokens-1); err != nil {
		return "", err
	}
	return token, s.store.AddKeys(ctx, k)
}

// CheckToken returns a live OpenID access token's row, which must not be modified, or ErrDead.
func (s *Service) CheckToken(ctx context.Context, token string) (*Key, error) {
	if len(token) != secretLength || !strings.HasPrefix(token, tokenPrefix) {
		return nil, ErrDead
	}
	c, err := s.resolve(ctx, digestOfToken(token), "", userinfo)
	return c.Token, err
}

// Find returns the row of a secret, live or not, or nil. It is for ending or describing a key, and never for granting access.
func (s *Service) Find(ctx context.Context, token string) (*Key, error) {
	if len(token) != secretLength {
		return nil, nil
	}
	return s.store.KeyByHash(ctx, secret.Hash(token))
}

// FlushUses writes the last-used times that this instance holds.
func (s *Service) FlushUses(ctx context.Context) { s.flush(ctx) }

// AbsoluteEnd returns when a session ends, however much it is used.
func (s *Service) AbsoluteEnd(session *Key) time.Time {
	_, latest := s.limits.ends(session, s.now())
	return latest
}

// Person returns a user with the role that a grant may act with, or ErrDead. limit is the grant's RoleLimit.
// It reads the database, so it may be called inside a transaction.
func (s *Service) Person(ctx context.Context, userID string, limit role.Role) (*account.User, error) {
	u, err := s.store.User(ctx, userID)
	switch {
	case err != nil:
		return nil, err
	case u == nil || !s.Admits(u):
		return nil, ErrDead
	case limit == "" || limit.AtLeast(u.Role):
		return u, nil
	}
	current, err := s.settings.Load(ctx)
	if current.RequiresFactor(u.Role) {
		u.Role = limit
	}
	return u, err
}
