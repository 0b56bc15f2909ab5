// Package oauthhttp serves the OpenID provider's endpoints, which take forms and answer with OAuth's own errors.
package oauthhttp

import (
	"log/slog"
	"net/http"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/logging"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// Deps is what a Handler needs.
type Deps struct {
	Site        *request.Site
	Provider    *oauth.Provider
	Credentials *credential.Service
	Log         *slog.Logger
}

// Handler serves every path that request.Site.ProviderPath recognises.
type Handler struct {
	Deps
	endpoints map[string]endpoint
}

type endpoint struct {
	methods []string
	// page is true if browsers are sent to it. The others take no cookies, so any origin may call them.
	page  bool
	serve func(http.ResponseWriter, *http.Request) error
}

// The endpoints' paths under the issuer.
const (
	DiscoveryPath  = "/.well-known/openid-configuration"
	AuthorizePath  = "/oauth/authorize"
	TokenPath      = "/oauth/token" //nolint:gosec // A path, not a credential.
	UserinfoPath   = "/oauth/userinfo"
	KeysPath       = "/oauth/jwks"
	LogoutPath     = "/oauth/logout"
	RevokePath     = "/oauth/revoke"
	IntrospectPath = "/oauth/introspect"
	RegisterPath   = "/oauth/register"
	DevicePath     = "/oauth/device"
)

// New returns a Handler.
func New(deps Deps) *Handler {
	h := &Handler{Deps: deps}
	read, post, both := []string{"GET", "HEAD"}, []string{"POST"}, []string{"GET", "POST"}
	h.endpoints = map[string]endpoint{
		DiscoveryPath: {methods: read, serve: h.metadata},
		"/.well-known/oauth-authorization-server": {methods: read, serve: h.metadata},

		KeysPath:       {methods: read, serve: h.keys},
		AuthorizePath:  {methods: both, serve: h.authorize, page: true},
		LogoutPath:     {methods: both, serve: h.logout, page: true},
		TokenPath:      {methods: post, serve: h.token},
		UserinfoPath:   {methods: both, serve: h.userinfo},
		RevokePath:     {methods: post, serve: h.revoke},
		IntrospectPath: {methods: post, serve: h.introspect},
		RegisterPath:   {methods: post, serve: h.register},
		DevicePath:     {methods: post, serve: h.device},
	}
	return h
}

func (h *Handler) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	path, _ := h.Site.ProviderPath(r.URL.Path)
	e, found := h.endpoints[path]
	if !e.page {
		w.Header().Set("Access-Control-Allow-Origin", "*")
		w.Header().Set("Access-Control-Expose-Headers", "WWW-Authenticate, Retry-After")
	}
	id, allowed := secret.Token(12), strings.Join(e.methods, ", ")
	w.Header().Set("X-Request-Id", id)
	r = r.WithContext(logging.WithRequestID(r.Context(), id))
	switch {
	case !found:
		reply.Error(w, apperr.New(apperr.NotFound, "There is no such route. The OpenID endpoints are listed at %s.", h.Site.URL(DiscoveryPath)))
	case !e.page && r.Method == http.MethodOptions:
		w.Header().Set("Access-Control-Allow-Methods", allowed)
		w.Header().Set("Access-Control-Allow-Headers", "Authorization, *")
		w.Header().Set("Access-Control-Max-Age", "600")
		w.WriteHeader(http.StatusNoContent)
	case !slices.Contains(e.methods, r.Method):
		w.Header().Set("Allow", allowed)
		writeProblem(w, http.StatusMethodNotAllowed, oauth.NewError(oauth.InvalidRequest, "This endpoint takes %s.", allowed))
	default:
		err := e.serve(w, r)
		// The line never has the URL, whose query may hold a token.
		h.Log.DebugContext(r.Context(), "request", "method", r.Method, "route", path, "ip", h.Site.ClientIP(r).String(), "refused", err != nil)
		if err != nil {
			h.fail(w, r, e, err)
		}
	}
}
