package oauth

import (
	"context"
	"net/url"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/redirect"
)

// Logout answers an app's request to sign someone out. Any site can send a browser here, so it
// acts at once only on an ID token of this very session, and otherwise has the person asked.
// An error with the code invalid_request comes after they are signed out, and says why they cannot go back.
func (p *Provider) Logout(ctx context.Context, params Parameters, v Visitor) (Outcome, error) {
	params, err := p.SealHint(ctx, params)
	if err != nil {
		return Outcome{}, err
	}
	h, hinted := p.openHint(params)
	clientID := params.Get("client_id")
	if h != nil && clientID != "" && clientID != h.Audience {
		h = nil
	} else if h != nil {
		clientID = h.Audience
	}
	// A damaged app must not keep anyone from signing out.
	app, unknown := p.ClientApp(ctx, clientID)
	if app == nil && unknown != nil {
		return Outcome{}, unknown
	}
	uri, problem := p.returnURI(app, params, hinted, h != nil, v)

	var sid string
	if h != nil && problem == nil {
		sid = h.SessionID
	}
	question, err := p.signOut(audit.WithActor(ctx, audit.Actor{IP: v.IP.String()}), params, v, sid)
	switch {
	case err != nil:
		return Outcome{}, err
	case question != nil:
		return *question, nil
	case problem != nil:
		return Outcome{}, problem
	case uri == "":
		return Outcome{Step: ToSignedOut}, nil
	}
	state := url.Values{}
	if params.Get("state") != "" {
		state.Set("state", params.Get("state"))
	}
	return Outcome{Step: ToApp, URI: redirect.With(uri, state)}, nil
}

// confirmed carries the person's yes. It is made from their browser's id, so no other site can write it.
const confirmed = "confirmed"

// signOut ends what this browser holds if sid is its session's, and otherwise returns the question to ask.
// Without the browser's cookie nothing ends: an ID token, which apps pass around, is no authority.
func (p *Provider) signOut(ctx context.Context, params Parameters, v Visitor, sid string) (*Outcome, error) {
	if v.Session != nil {
		if sid != v.Session.ID {
			return &Outcome{Step: ToConfirmLogout, Resume: params}, nil
		}
		return nil, p.SignIns.Logout(audit.AsUser(ctx, v.User.ID, v.User.Username), v.Caller, v.BrowserIDs)
	}
	held, err := p.SignIns.inBrowser(ctx, v.BrowserIDs)
	if len(held) == 0 || err != nil {
		return nil, err
	}
	yes := p.Secret.Sign("confirmed logout", strings.Join(v.BrowserIDs, ";"))
	if !secret.Equal(params.Get(confirmed), yes) && !slices.ContainsFunc(held, func(in BrowserSignIn) bool { return in.SessionID == sid }) {
		return &Outcome{Step: ToConfirmAppsLogout, Resume: params.with(confirmed, yes)}, nil
	}
	return nil, p.SignIns.endInBrowser(ctx, v.BrowserIDs)
}

// returnURI returns where to go afterwards, or "" for Stagedoor's own page.
func (p *Provider) returnURI(app *gate.App, params Parameters, hinted, validHint bool, v Visitor) (string, error) {
	cannot := func(format string, args ...any) (string, error) {
		return "", apperr.New(apperr.InvalidRequest, format, args...)
	}
	switch uri := params.Get("post_logout_redirect_uri"); {
	case uri == "" && !hinted && app != nil && app.Damage() == nil && len(app.PostLogoutRedirectURIs) > 0:
		return app.PostLogoutRedirectURIs[0], nil
	case uri == "":
		return "", nil
	case hinted && !validHint:
		return cannot("You were not sent back to the app, as its id_token_hint is not one that it got here, or is too old to check.")
	case app == nil:
		return cannot("You were not sent back to the app, as it did not say which one it is. It has to send its client_id or an id_token_hint.")
	case app.Damage() != nil || !app.AllowsPostLogoutRedirect(uri):
		if v.User != nil {
			p.Failures.Note(app.ID, BadPostLogoutRedirect, uri)
		}
		return cannot("%s asked to have you sent to %s, which is not one of its addresses for after signing out. An admin can add it on the app's screen, under Apps.", app.Name, showURI(uri))
	default:
		return uri, nil
	}
}
