package oauthhttp

import (
	"errors"
	"net/http"
	"net/url"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

// arrive reads a browser's request. Another site's POST comes without the cookie, so it is sent round as a GET, and params is then nil.
func (h *Handler) arrive(w http.ResponseWriter, r *http.Request, path string) (params oauth.Parameters, v oauth.Visitor, err error) {
	if r.Method == http.MethodPost {
		if params, err = readForm(r); err == nil {
			params, err = h.Provider.SealHint(r.Context(), params)
		}
		if err == nil {
			reply.Redirect(w, h.Site.Base+path+"?"+params.Encode())
		}
		return nil, v, err
	}
	params, refusal := oauth.ParseParameters(r.URL.RawQuery)
	if refusal != nil {
		return nil, v, refusal
	}
	v.IP, v.Address, v.BrowserIDs = h.Site.ClientIP(r), h.Site.KnownAddress(r), h.Site.BrowserIDs(r)
	if v.Caller, _, err = h.Site.PortalCaller(r, h.Credentials.Checker(r.Context(), "")); err != nil && !errors.Is(err, credential.ErrDead) {
		return nil, v, err
	}
	return params, v, nil
}

func (h *Handler) authorize(w http.ResponseWriter, r *http.Request) error {
	params, visitor, err := h.arrive(w, r, AuthorizePath)
	if params == nil {
		return err
	}
	outcome, err := h.Provider.Authorize(r.Context(), params, visitor)
	if outcome.BrowserID != "" {
		h.Site.Cookies.Browser(h.Site.Secure(r)).Set(w, outcome.BrowserID, oauth.SignInMemory)
	}
	if err == nil {
		h.lead(w, AuthorizePath, outcome)
	}
	return err
}

const signedOut = "You are signed out"

func (h *Handler) logout(w http.ResponseWriter, r *http.Request) error {
	params, visitor, err := h.arrive(w, r, LogoutPath)
	if params == nil {
		return err
	}
	outcome, err := h.Provider.Logout(r.Context(), params, visitor)
	switch {
	case apperr.Is(err, apperr.InvalidRequest):
		reply.Page(w, reply.Public(err), signedOut, h.signInAgain())
	case err != nil:
		return err
	default:
		if outcome.Step != oauth.ToConfirmLogout && visitor.Session != nil {
			h.Site.Cookies.Session(h.Site.Secure(r)).Clear(w)
		}
		h.lead(w, LogoutPath, outcome)
	}
	return nil
}

// BeforeScreens takes over the sign-out screen for a browser that has no session, but may still be signed in to apps.
func (h *Handler) BeforeScreens(screens http.Handler) http.Handler {
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		if r.URL.Path == h.Site.Base+"/logout" && r.URL.RawQuery == "" && len(h.Site.BrowserIDs(r)) > 0 {
			if c, _, _ := h.Site.PortalCaller(r, h.Credentials.Checker(r.Context(), "")); c.User == nil {
				reply.Redirect(w, h.Site.Base+LogoutPath)
				return
			}
		}
		screens.ServeHTTP(w, r)
	})
}

func (h *Handler) signInAgain() reply.Link {
	return reply.Link{Text: "Sign in again", URL: h.Site.Base + "/login"}
}

// lead sends the browser on. Stagedoor's own screens bring it back to path.
func (h *Handler) lead(w http.ResponseWriter, path string, outcome oauth.Outcome) {
	next := "?next=" + url.QueryEscape(h.Site.Base+path+"?"+outcome.Resume.Encode())
	switch outcome.Step {
	case oauth.ToApp:
		reply.Redirect(w, outcome.URI)
	case oauth.ToSignedOut:
		reply.Notice(w, signedOut, "You can close this tab.", h.signInAgain())
	case oauth.ToLogin:
		reply.Redirect(w, h.Site.Base+"/login"+next)
	case oauth.ToProof:
		reply.Redirect(w, h.Site.Base+"/login"+next+"&again=1")
	case oauth.ToStepUp:
		reply.Redirect(w, h.Site.Base+"/step-up"+next)
	case oauth.ToConsent:
		reply.Redirect(w, h.Site.Base+"/consent?"+outcome.Resume.Encode())
	case oauth.ToConfirmAppsLogout:
		reply.Notice(w, "Sign out?", "This browser is still signed in to some of your apps. This signs you out of them all.",
			reply.Link{Text: "Sign out", URL: h.Site.Base + path + "?" + outcome.Resume.Encode()}, reply.Link{Text: "Stay signed in", URL: h.Site.Base + "/"})
	case oauth.ToConfirmLogout:
		reply.Redirect(w, h.Site.Base+"/logout"+next)
	}
}
