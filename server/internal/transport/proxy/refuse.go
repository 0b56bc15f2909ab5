package proxy

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/ticket"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// refuse gives a person a redirect or a page, and anything else JSON.
func (f *Front) refuse(w http.ResponseWriter, v *appRequest, decided decision) {
	refusal := decided.refusal
	f.Site.AddCORS(w.Header(), v.header)
	switch page := request.PageLoad(v.header); {
	case page && needsSignIn(refusal):
		reply.Redirect(w, f.signInURL(v.app, v.target))
	case needsSignIn(refusal):
		reply.WithLogin(w, refusal, f.signInURL(v.app, v.target))
	case !page:
		reply.Error(w, refusal)
	case decided.factorOwed:
		reply.Page(w, refusal, "Your new role needs a second factor", reply.Link{Text: "Your account", URL: f.portalLink(v.app, "/account")})
	case decided.caller.User != nil:
		refusal = apperr.New(refusal.Code, "%s You are signed in as %s. Ask your administrator for access.", refusal.Message, decided.caller.User.Username)
		reply.Page(w, refusal, "You do not have access", reply.Link{Text: "Your apps", URL: f.portalLink(v.app, "/")}, reply.Link{Text: "Sign out", URL: request.OwnPath + "/logout"})
	default:
		fail(w, v.header, refusal)
	}
}

// portalLink leads from an app's page to one of Stagedoor's. The --upstream app shares whichever host the browser used.
func (f *Front) portalLink(app *gate.App, path string) string {
	if app.FromFlags {
		return f.Site.Base + path
	}
	return f.Site.URL(path)
}

func needsSignIn(refusal *apperr.Error) bool {
	return refusal.Code == apperr.InvalidToken || refusal.Code == apperr.PasswordChangeRequired || refusal.Code == apperr.FactorEnrolmentRequired
}

// maxProxiedNext keeps the redirects within what other proxies buffer.
const maxProxiedNext = 6000

// maxNext is the longest escaped target that sign-in comes back to. For a longer one it leads to the app's front page.
func (f *Front) maxNext(app *gate.App) int {
	if app.Upstream == "" || len(f.Site.TrustedProxies) > 0 {
		return maxProxiedNext
	}
	return ticket.MaxLink - len(app.URL)
}

// signInURL is where a browser starts signing in, to come back to target.
func (f *Front) signInURL(app *gate.App, target string) string {
	if !strings.HasPrefix(target, "/") || len(url.QueryEscape(target)) > f.maxNext(app) {
		target = "/"
	}
	if app.FromFlags {
		return f.Site.LoginPath(target)
	}
	return app.URL + request.OwnPath + "/start?next=" + url.QueryEscape(target)
}

// fail reports an error that signing in would not fix.
func fail(w http.ResponseWriter, asked http.Header, err error) {
	f := reply.Public(err)
	if !request.PageLoad(asked) {
		reply.Error(w, f)
		return
	}
	switch f.Code {
	case apperr.Unavailable:
		reply.Page(w, f, "Sign-in is not available just now", reply.Link{Text: "Try again"})
	case apperr.BadGateway, apperr.Loop:
		reply.Page(w, f, "The app is not answering", reply.Link{Text: "Try again"})
	default:
		reply.Page(w, f, "This request was refused")
	}
}
