package proxy

import (
	"net/http"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// refuse gives a person a redirect or a page, a gRPC call its status, and anything else JSON.
// shown is false for nginx's first question, whose answer only nginx sees.
func (f *Front) refuse(w http.ResponseWriter, r *http.Request, v *appRequest, decided decision, shown bool) {
	refusal := decided.refusal
	f.Site.AddCORS(w.Header(), v.header)
	stepUp := refusal.Code == apperr.StepUpRequired
	switch {
	case v.grpc:
		reply.GRPC(w, refusal)
	case !shown && stepUp, !request.PageLoad(v.header):
		f.refuseProgram(w, r, v, refusal)
	case v.Method == http.MethodPost && (stepUp || needsSignIn(refusal) || refusal.Code == apperr.CSRF):
		f.explainUnsentForm(w, r, v, refusal)
	case stepUp:
		reply.Redirect(w, f.stepUpURL(v.app, f.keepLink(r, v)))
	case needsSignIn(refusal):
		reply.Redirect(w, f.signInURL(v.app, f.keepLink(r, v)))
	case decided.factorOwed:
		reply.Page(w, refusal, "Your new role needs a second factor", reply.Link{Text: "Your account", URL: f.portalLink(v.app, "/account")})
	case decided.caller.User != nil:
		refusal = apperr.New(refusal.Code, "%s You are signed in as %s. Ask your administrator for access.", refusal.Message, decided.caller.User.Username)
		reply.Page(w, refusal, "You do not have access", reply.Link{Text: "Your apps", URL: f.portalLink(v.app, "/")}, reply.Link{Text: "Sign out", URL: request.OwnPath + "/logout"})
	default:
		fail(w, v.header, refusal)
	}
}

// refuseProgram answers in JSON. An open page often shows the message to its person, so a browser's is for them.
func (f *Front) refuseProgram(w http.ResponseWriter, r *http.Request, v *appRequest, refusal *apperr.Error) {
	browser := request.FromBrowser(v.header)
	person := browser && request.HeaderKey(v.header) == ""
	const goOn = "Open %s in a new tab, then come back to this page and try again."
	switch {
	case refusal.Code == apperr.StepUpRequired:
		if person {
			refusal = apperr.New(refusal.Code, "This needs your second factor. "+goOn, f.renewURL(r, v, true))
		}
		reply.WithLogin(w, refusal, f.stepUpURL(v.app, v.target))
		return
	case refusal.Code != apperr.InvalidToken:
	case person:
		refusal = apperr.New(refusal.Code, "You are signed out. "+goOn, f.renewURL(r, v, false))
	case v.takesBasic && !browser:
		// A browser would answer this with a password prompt, into which people type their own.
		w.Header().Set("WWW-Authenticate", `Basic realm="Stagedoor", charset="UTF-8"`)
		refusal = apperr.New(refusal.Code, "%s It also works as a Basic password.", refusal.Message)
	case !v.takesBasic && request.BasicKey(v.header) != "":
		refusal = apperr.New(refusal.Code, "%s For it to work as a Basic password, an admin has to load this app's newest snippet or rebuild it with the newest api/guard.", refusal.Message)
	}
	if refusal.Code == apperr.InvalidToken && v.app.OAuthAccess {
		w.Header()["Www-Authenticate"] = append([]string{resourceChallenge(v)}, w.Header()["Www-Authenticate"]...)
	}
	if needsSignIn(refusal) {
		reply.WithLogin(w, refusal, f.signInURL(v.app, v.target))
	} else {
		reply.Error(w, refusal)
	}
}

// explainUnsentForm stands in for a redirect, after which the browser would ask for the page afresh and drop what was typed.
func (f *Front) explainUnsentForm(w http.ResponseWriter, r *http.Request, v *appRequest, refusal *apperr.Error) {
	const title, resend = "The form was not sent", "in a new tab, then come back and reload this page: your browser will offer to send the form again."
	switch {
	// Such a form comes with no cookie even from someone who is signed in.
	case refusal.Code == apperr.CSRF || f.crossSite(v, true):
		reply.Page(w, apperr.New(apperr.CSRF,
			"It came from a page on another site, which cannot act for you in %[1]s. Nothing was changed. Open %[1]s and do it there. If that site has to send forms here, an admin can make this path public.", v.app.Name),
			title, reply.Link{Text: "Open " + v.app.Name, URL: "/"})
	case refusal.Code == apperr.StepUpRequired:
		reply.Page(w, apperr.New(refusal.Code, "It needs your second factor, so nothing was changed. Show that "+resend),
			title, reply.Link{Text: "Show it in a new tab", URL: f.renewURL(r, v, true), NewTab: true})
	default:
		reply.Page(w, apperr.New(refusal.Code, "You are signed out, so nothing was changed. Sign in "+resend),
			title, reply.Link{Text: "Sign in in a new tab", URL: f.renewURL(r, v, false), NewTab: true})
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

// reject is fail for the built-in proxy, whose caller may be a gRPC client.
func reject(w http.ResponseWriter, r *http.Request, err error) {
	if request.IsGRPC(r) {
		reply.GRPC(w, reply.Public(err))
	} else {
		fail(w, r.Header, err)
	}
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
