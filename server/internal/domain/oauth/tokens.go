package oauth

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/signing"
)

// Tokens is the token endpoint's answer.
type Tokens struct {
	// Refresh is empty if Access is an API key.
	Access, Refresh string
	// ID is empty without the scope openid.
	ID        string
	ExpiresIn time.Duration
	Scope     Scope
}

// exchange is one way of turning a grant into tokens.
type exchange struct {
	// find returns the grant, or refuses. It writes nothing. With both a grant and a refusal, that grant is to end.
	find func(context.Context) (*Grant, error)
	// advance changes the grant for this use, and returns the refresh token and the scope to give.
	advance func(context.Context, *Grant, *account.User) (refresh string, scope Scope, err error)
	// first is true for a code, whose ID token alone has the nonce.
	first bool
}

// Token answers a token request from an authenticated client.
func (p *Provider) Token(ctx context.Context, c *Client, params Parameters) (*Tokens, error) {
	if refusal := params.Once("grant_type", "code", "redirect_uri", "code_verifier", "refresh_token", "device_code"); refusal != nil {
		return nil, refusal
	}
	switch params.Get("grant_type") {
	case "":
		return nil, NewError(InvalidRequest, "grant_type is missing. Send it in the body, as in grant_type=authorization_code.")
	case DeviceGrantType:
		return p.pollDevice(ctx, c, params)
	case "authorization_code":
		return p.exchange(ctx, params, p.codeExchange(c, params))
	case "refresh_token":
		return p.exchange(ctx, params, p.refreshExchange(c, params))
	}
	return nil, NewError(UnsupportedGrantType, "The grant types are authorization_code, refresh_token and %s.", DeviceGrantType)
}

func (p *Provider) exchange(ctx context.Context, params Parameters, x exchange) (*Tokens, error) {
	// Looking first keeps made-up codes and tokens away from the write lock.
	g, err := x.find(ctx)
	if g == nil {
		return nil, err
	}
	if err == nil {
		if err := p.checkResource(ctx, g, params); err != nil {
			return nil, err
		}
	}
	var key *signing.Key
	if !g.forResource() {
		if key, err = p.Keys.Current(ctx); err != nil {
			return nil, err
		}
	}
	var u *account.User
	var tokens *Tokens
	// A refusal that ends the grant has to be committed, so it is not the transaction's error.
	var ending *Error
	err = p.Store.Atomic(ctx, func(ctx context.Context) (err error) {
		if g, err = x.find(ctx); g == nil {
			return err
		}
		if errors.As(err, &ending) {
			return p.SignIns.endGrant(ctx, g.ID, "a code or a refresh token was used twice")
		}
		var refusal string
		if u, refusal, err = p.SignIns.person(ctx, g); u == nil {
			ending = NewError(InvalidGrant, "%s", refusal)
			return cmp.Or(err, p.Store.DeleteGrant(ctx, g.ID))
		}
		if u.Paused(p.Now()) {
			// The grant stays, for when they have.
			return NewError(InvalidGrant, "The person has to sign in through their provider first.")
		}
		tokens, err = p.issue(ctx, x, g, u)
		return err
	})
	switch {
	case err != nil:
		return nil, err
	case ending != nil:
		return nil, ending
	case !tokens.Scope.Has("openid"):
		return tokens, nil
	}
	now := p.Now()
	id := idClaims{Issuer: p.Issuer, Audience: g.AppID, IssuedAt: now.Unix(), Expiry: u.AtMost(now.Add(tokenLife)).Unix(), AuthTime: g.AuthTime.Unix(), SessionID: g.SessionID, Methods: g.methods()}
	if x.first {
		id.Nonce = g.Nonce
	}
	tokens.ID, err = key.Sign(signing.IDToken, ClaimsOf(u, tokens.Scope), id)
	return tokens, err
}

func (p *Provider) issue(ctx context.Context, x exchange, g *Grant, u *account.User) (*Tokens, error) {
	refresh, scope, err := x.advance(ctx, g, u)
	if err != nil {
		return nil, err
	}
	now := p.Now()
	expiry := u.AtMost(earlier(now.Add(tokenLife), g.ExpiresAt))
	draft := credential.TokenDraft{GrantID: g.ID, Scope: string(scope), ExpiresAt: expiry}
	if g.forResource() {
		draft.AppID, draft.Program, draft.FactorShown, draft.RoleLimit = g.AppID, g.ClientName, g.FactorShown, g.RoleLimit
	}
	access, err := p.Credentials.IssueToken(ctx, u, draft)
	return &Tokens{Access: access, Refresh: refresh, ExpiresIn: expiry.Sub(now), Scope: scope}, cmp.Or(err, p.Store.SaveRefresh(ctx, g))
}
