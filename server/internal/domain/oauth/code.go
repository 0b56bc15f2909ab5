package oauth

import (
	"context"
	"errors"
	"regexp"

	"golang.org/x/oauth2"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// codeExchange redeems a code. A request that fails one of its bindings spends nothing and ends nothing,
// so that whoever has merely seen a code can do no harm with it.
func (p *Provider) codeExchange(c *Client, params Parameters) exchange {
	find := func(ctx context.Context) (*Grant, error) {
		if params.Get("code") == "" {
			return nil, NewError(InvalidRequest, "code is missing.")
		}
		g, err := p.Store.GrantByCode(ctx, secret.Hash(params.Get("code")))
		switch {
		case err != nil:
			return nil, err
		case g == nil || !g.isFor(c):
			return nil, NewError(InvalidGrant, "The code is not one of this client's, or its sign-in has ended.")
		}
		if refusal := checkBindings(c, g, params); refusal != nil {
			p.noteFailure(c, BadRequest, refusal.Description)
			return nil, refusal
		}
		switch {
		case g.redeemed():
			return g, NewError(InvalidGrant, "The code has been used before, so the tokens that it gave are revoked.")
		case !p.Now().Before(earlier(g.ExpiresAt, g.EndsAt)):
			return nil, NewError(InvalidGrant, "The code has expired. It lasts 60 seconds.")
		}
		return g, nil
	}
	return exchange{first: true, find: find, advance: p.redeem}
}

// redeem gives a grant its first refresh token, and records what has begun.
func (p *Provider) redeem(ctx context.Context, g *Grant, u *account.User) (refresh string, scope Scope, err error) {
	family := secret.Token(familyLength)
	refresh = p.refreshToken(family, secret.Token(bodyLength))
	g.FamilyHash, g.RefreshHash = secret.Hash(family), secret.Hash(refresh)
	g.noteUse(p.Now())
	app, err := p.Apps.Reread(ctx, g.AppID)
	if err != nil {
		return "", "", err
	}
	ctx = audit.WithActor(ctx, audit.Actor{Type: audit.ByUser, ID: u.ID, Name: u.Username, IP: g.IPAddress})
	if g.forResource() {
		return refresh, "", p.Audit.Count(ctx, audit.ProgramConnect, describeProgram(g.ClientName, g.RedirectURI)+g.mark(), app.Target())
	}
	p.Apps.NoteUse(app)
	return refresh, g.Scope, errors.Join(p.Store.AddSignIn(ctx, g, maxSignIns), p.Audit.Count(ctx, audit.AppLogin, "scope: "+audit.Show(g.Scope.Names())+g.mark(), app.Target()))
}

// mark keeps one grant's event from being counted with another's. The id's end is its random part.
func (g *Grant) mark() string { return "; grant: " + g.ID[len(g.ID)-8:] }

var codeVerifier = regexp.MustCompile(`^[A-Za-z0-9._~-]{43,128}$`)

func checkBindings(c *Client, g *Grant, params Parameters) *Error {
	switch verifier := params.Get("code_verifier"); {
	case params.Get("redirect_uri") != g.RedirectURI:
		return NewError(InvalidGrant, "The token request's redirect_uri must be the same as the authorization request's.")
	case c.App != nil && !c.allowsRedirect(g.RedirectURI):
		return NewError(InvalidGrant, "The code was sent to a redirect URI that has since been removed.")
	case g.CodeChallenge == "" && (verifier != "" || c.public()):
		// Otherwise an attacker could strip the challenge from a request, and PKCE would protect nothing.
		return NewError(InvalidGrant, "The authorization request had no code_challenge, so no code_verifier can match.")
	case g.CodeChallenge == "":
	case verifier == "":
		return NewError(InvalidGrant, "code_verifier is missing, and the authorization request had a code_challenge.")
	case !codeVerifier.MatchString(verifier):
		return NewError(InvalidGrant, "code_verifier must be 43 to 128 letters, digits and -._~ characters.")
	case !secret.Equal(oauth2.S256ChallengeFromVerifier(verifier), g.CodeChallenge):
		return NewError(InvalidGrant, "code_verifier does not match the code_challenge.")
	}
	return nil
}
