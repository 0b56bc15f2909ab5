package oauth

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

// LiveToken describes a token that works.
type LiveToken struct {
	ClientID            string
	User                *account.User
	Scope               Scope
	IssuedAt, ExpiresAt time.Time
	// Refresh is false for an access token.
	Refresh bool
}

// accessToken returns a live OpenID access token's row and its grant, or two nils.
func (p *Provider) accessToken(ctx context.Context, token string) (*credential.Key, *Grant, error) {
	k, err := p.Credentials.CheckToken(ctx, token)
	if errors.Is(err, credential.ErrDead) {
		return nil, nil, nil
	} else if err != nil {
		return nil, nil, err
	}
	g, err := p.Store.Grant(ctx, *k.GrantID)
	if g == nil {
		return nil, nil, err
	}
	return k, g, nil
}

// personUnlocked is person outside a transaction, where a group may be renamed between its two reads. So a refusal is checked again.
func (p *Provider) personUnlocked(ctx context.Context, g *Grant) (*account.User, string, error) {
	if u, _, err := p.SignIns.person(ctx, g); u != nil || err != nil {
		return u, "", err
	}
	return p.SignIns.person(ctx, g)
}

// Userinfo describes the person behind an access token, if its app still admits them.
func (p *Provider) Userinfo(ctx context.Context, token string) (Claims, error) {
	k, g, err := p.accessToken(ctx, token)
	if g == nil {
		return Claims{}, cmp.Or(err, error(NewError(InvalidToken, "That is not a live access token from the token endpoint.")))
	}
	u, refusal, err := p.personUnlocked(ctx, g)
	switch {
	case err != nil:
		return Claims{}, err
	case u == nil:
		return Claims{}, NewError(InvalidToken, "%s", refusal)
	}
	return ClaimsOf(u, Scope(k.Scope)), nil
}

func presentedToken(params Parameters) (string, error) {
	if params.Get("token") == "" {
		return "", NewError(InvalidRequest, "Send token, once and in the body.")
	}
	return params.Get("token"), nil
}

// Introspect returns nil for any token but a live one of this client's own.
func (p *Provider) Introspect(ctx context.Context, c *Client, params Parameters) (*LiveToken, error) {
	if c.public() {
		return nil, NewError(InvalidClient, "Introspection needs a client with a secret. A public one can ask userinfo.")
	}
	token, err := presentedToken(params)
	if err != nil {
		return nil, err
	}
	k, g, err := p.ownToken(ctx, c, token)
	spent := false
	if g == nil && err == nil {
		g, spent, err = p.grantOf(ctx, c, token)
	}
	if g == nil || spent || k != nil && !p.Now().Before(*k.ExpiresAt) {
		return nil, err
	}
	u, _, err := p.personUnlocked(ctx, g)
	switch {
	case u == nil || u.Paused(p.Now()):
		return nil, err
	case k != nil:
		return &LiveToken{ClientID: c.ID, User: u, Scope: Scope(k.Scope), IssuedAt: k.CreatedAt, ExpiresAt: *k.ExpiresAt}, nil
	}
	return &LiveToken{ClientID: c.ID, User: u, Scope: g.Scope, IssuedAt: g.CreatedAt, ExpiresAt: g.ExpiresAt, Refresh: true}, nil
}

// Revoke ends one of the client's access tokens, a refresh token's whole grant, or a device's key.
// Any other token is left alone, and that is no error.
func (p *Provider) Revoke(ctx context.Context, c *Client, params Parameters) error {
	token, err := presentedToken(params)
	if err != nil {
		return err
	}
	if c.ID == BuiltInClient {
		return p.revokeDeviceKey(ctx, token)
	}
	if k, _, err := p.ownToken(ctx, c, token); err != nil {
		return err
	} else if k != nil {
		return p.Store.DeleteKey(ctx, k.ID)
	}
	g, _, err := p.grantOf(ctx, c, token)
	if g == nil {
		return err
	}
	return p.SignIns.endGrant(ctx, g.ID, "the program revoked it")
}

// ownToken returns the row of one of the client's access tokens, which may have expired, and its grant. Otherwise it returns two nils.
func (p *Provider) ownToken(ctx context.Context, c *Client, token string) (*credential.Key, *Grant, error) {
	k, err := p.Credentials.Find(ctx, token)
	if k == nil || k.GrantID == nil {
		return nil, nil, err
	}
	g, err := p.Store.Grant(ctx, *k.GrantID)
	if g == nil || !g.isFor(c) {
		return nil, nil, err
	}
	return k, g, nil
}

func (p *Provider) revokeDeviceKey(ctx context.Context, token string) error {
	k, err := p.Credentials.Find(ctx, token)
	if k == nil || !k.Device {
		return err
	}
	err = p.Credentials.DeleteKey(audit.AsUser(ctx, k.UserID, k.CreatedBy), k.UserID, k.ID)
	if apperr.Is(err, apperr.NotFound) {
		return nil
	}
	return err
}
