package oauthhttp

import (
	"encoding/json"
	"errors"
	"fmt"
	"net/http"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func writeJSON(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.Header().Set("Pragma", "no-cache")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}

func writeProblem(w http.ResponseWriter, status int, e *oauth.Error) {
	writeJSON(w, status, api.OAuthProblem{Error: string(e.Code), ErrorDescription: e.Description})
}

// fail gives a person a page, and a client OAuth's JSON.
func (h *Handler) fail(w http.ResponseWriter, r *http.Request, e endpoint, err error) {
	refusal, ours := errors.AsType[*oauth.Error](err)
	if ours && !e.page {
		refuseClient(w, r, refusal)
		return
	}
	f := reply.Public(err)
	if ours {
		f = apperr.New(apperr.InvalidRequest, "%s Tell your administrator.", refusal.Description)
	} else if f.Cause != nil && r.Context().Err() == nil {
		h.Log.ErrorContext(r.Context(), "request failed", "code", string(f.Code), "error", f.Cause)
	}
	if e.page {
		h.explain(w, f)
		return
	}
	code := oauth.ServerError
	switch f.Code {
	case apperr.Unavailable, apperr.TooManyAttempts:
		code = oauth.TemporarilyUnavailable
	case apperr.NotFound:
		code = oauth.InvalidRequest
	}
	reply.SetRetryAfter(w.Header(), f.RetryAfter)
	writeProblem(w, reply.Status(f.Code), oauth.NewError(code, "%s", f.Message))
}

func refuseClient(w http.ResponseWriter, r *http.Request, e *oauth.Error) {
	status := http.StatusUnauthorized
	switch {
	case e.RetryAfter > 0:
		status = http.StatusTooManyRequests
		reply.SetRetryAfter(w.Header(), e.RetryAfter)
	case e.Code == oauth.InvalidClient:
		// A browser would answer a challenge that nobody asked for with a password prompt.
		if r.Header.Get("Authorization") != "" {
			w.Header().Set("WWW-Authenticate", `Basic realm="Stagedoor"`)
		}
	case e.Code == oauth.InvalidToken:
		if w.Header().Get("WWW-Authenticate") == "" {
			w.Header().Set("WWW-Authenticate", fmt.Sprintf(`%s, error="%s", error_description="%s"`, reply.BearerChallenge, e.Code, e.Description))
		}
	default:
		status = http.StatusBadRequest
	}
	writeProblem(w, status, e)
}

func (h *Handler) explain(w http.ResponseWriter, f *apperr.Error) {
	home := reply.Link{Text: "Your apps", URL: h.Site.Base + "/"}
	switch f.Code {
	case apperr.Forbidden:
		reply.Page(w, f, "You do not have access", home, reply.Link{Text: "Sign out", URL: h.Site.Base + "/logout"})
	case apperr.InvalidRequest:
		reply.Page(w, f, "The app’s request is not right", home)
	default:
		reply.Page(w, f, "Sign-in is not available just now", reply.Link{Text: "Try again"})
	}
}
