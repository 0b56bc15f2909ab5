package oauth

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

// A refresh token is its prefix, its grant's family, a body and a signature. The family finds
// the grant, and the signature tells a spent token from a mistyped one, so spent ones need no rows.
const (
	refreshPrefix   = "sdr_"
	familyLength    = 24
	bodyLength      = 32
	signatureLength = 16
	refreshLength   = len(refreshPrefix) + familyLength + bodyLength + signatureLength
	// rotationGrace lets a client that lost a reply, or refreshed from two tabs, ask again.
	rotationGrace = 30 * time.Second
)

func (p *Provider) refreshToken(family, body string) string {
	return refreshPrefix + family + body + p.Secret.Sign("refresh token", family, body)[:signatureLength]
}

func splitRefresh(token string) (family, body string, ok bool) {
	rest, ok := strings.CutPrefix(token, refreshPrefix)
	if !ok || len(token) != refreshLength {
		return "", "", false
	}
	return rest[:familyLength], rest[familyLength : familyLength+bodyLength], true
}

// successor follows from the token, so that any instance can give the same one again.
func (p *Provider) successor(token string) string {
	family, _, _ := splitRefresh(token)
	return p.refreshToken(family, p.Secret.Sign("next refresh token", token)[:bodyLength])
}

// grantOf returns the client's unexpired grant that gave this refresh token, spent or not, or nil.
func (p *Provider) grantOf(ctx context.Context, c *Client, token string) (g *Grant, spent bool, err error) {
	family, body, ok := splitRefresh(token)
	if !ok {
		return nil, false, nil
	}
	if g, err = p.Store.GrantByFamily(ctx, secret.Hash(family)); g == nil || !g.isFor(c) || !p.Now().Before(g.ExpiresAt) {
		return nil, false, err
	}
	if spent = !secret.Equal(secret.Hash(token), g.RefreshHash); spent && !secret.Equal(token, p.refreshToken(family, body)) {
		return nil, false, nil
	}
	return g, spent, nil
}

// refreshExchange rotates only a public client's token. Another client's is useless without its secret.
func (p *Provider) refreshExchange(c *Client, params Parameters) exchange {
	token := params.Get("refresh_token")
	find := func(ctx context.Context) (*Grant, error) {
		if token == "" {
			return nil, NewError(InvalidRequest, "refresh_token is missing.")
		}
		switch g, spent, err := p.grantOf(ctx, c, token); {
		case err != nil:
			return nil, err
		case g == nil:
			return nil, NewError(InvalidGrant, "The refresh token is not one of this client's, or it has expired or been revoked. Sign in again.")
		case spent && (secret.Hash(p.successor(token)) != g.RefreshHash || p.Now().Sub(g.RefreshedAt) >= rotationGrace):
			return g, NewError(InvalidGrant, "The refresh token has been used before, so someone may have copied it, and its grant is revoked. Sign in again.")
		default:
			return g, nil
		}
	}
	return exchange{find: find, advance: func(_ context.Context, g *Grant, _ *account.User) (string, Scope, error) {
		scope := ParseScope(strings.Join(params["scope"], " "))
		switch {
		case scope == "" || g.forResource():
			scope = g.Scope
		case slices.ContainsFunc(scope.Names(), func(name string) bool { return !g.Scope.Has(name) }):
			return "", "", NewError(InvalidScope, "A refresh cannot add scopes. This grant has: %s.", g.Scope)
		}
		next := token
		if c.public() {
			next = p.successor(token)
		}
		// A repeat must not prolong its own grace.
		if secret.Hash(token) == g.RefreshHash {
			g.RefreshHash = secret.Hash(next)
			g.noteUse(p.Now())
		}
		return next, scope, nil
	}}
}
