// Package httpapi serves the contract with Gin. A handler turns a request into one domain call and back.
package httpapi

import (
	"context"
	"log/slog"
	"net/http"
	"slices"
	"strings"
	"time"

	"github.com/gin-gonic/gin"
	"golang.org/x/sync/semaphore"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/checkup"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// Deps is what the portal needs.
type Deps struct {
	Site        *request.Site
	Accounts    *account.Service
	Credentials *credential.Service
	SignIn      *signin.Service
	Settings    *settings.Service
	Apps        *gate.Service
	Handoffs    *gate.Handoffs
	Provider    *oauth.Provider
	SignIns     *oauth.SignIns
	Audit       *audit.Log
	Checkup     *checkup.Service
	Now         func() time.Time
	Version     string
	// Ping reports whether the database answers.
	Ping func(context.Context) error
	// Pages serves the web app, Sockets serves Socket.IO, and OAuth the OpenID provider's endpoints.
	Pages, Sockets, OAuth http.Handler
	Log                   *slog.Logger
	// OwnURL is where a proxy on this machine finds Stagedoor.
	OwnURL         string
	Dev, Unguarded bool
}

// Portal serves Stagedoor's own pages and API.
type Portal struct {
	Deps
	engine                   *gin.Engine
	policies                 map[string]policy
	jsonMemory, uploadMemory *semaphore.Weighted
}

// handlers implements the contract's operations.
type handlers struct{ *Deps }

// New returns a Portal.
func New(deps Deps) (*Portal, error) {
	policies, err := readPolicies(deps.Site.Base)
	if err != nil {
		return nil, err
	}
	p := &Portal{Deps: deps, engine: gin.New(), policies: policies, jsonMemory: semaphore.NewWeighted(jsonBudget), uploadMemory: semaphore.NewWeighted(uploadBudget)}
	p.engine.ContextWithFallback, p.engine.HandleMethodNotAllowed, p.engine.RedirectTrailingSlash = true, true, false
	p.engine.NoRoute(func(c *gin.Context) {
		p.fail(c, apperr.New(apperr.NotFound, "There is no such route. The API is described at %s/api/openapi.yaml.", deps.Site.Base))
	})
	p.engine.NoMethod(func(c *gin.Context) {
		p.fail(c, apperr.New(apperr.MethodNotAllowed, "This route takes %s.", c.Writer.Header().Get("Allow")))
	})
	routes := p.engine.Group(deps.Site.Base, p.observe, p.authorize, p.readBody)
	strict := api.NewStrictHandlerWithOptions(handlers{&p.Deps}, []api.StrictMiddlewareFunc{newValidator().middleware}, api.StrictGinServerOptions{
		RequestErrorHandlerFunc:  func(c *gin.Context, err error) { p.fail(c, describeBadBody(err)) },
		HandlerErrorFunc:         p.fail,
		ResponseErrorHandlerFunc: p.fail,
	})
	api.RegisterHandlersWithOptions(routes, strict, api.GinServerOptions{
		ErrorHandler: func(c *gin.Context, err error, _ int) {
			p.fail(c, apperr.New(apperr.InvalidRequest, "%.300s.", err.Error()))
		},
	})
	return p, nil
}

// Gin's mode is process-wide, and its default prints every route.
func init() { gin.SetMode(gin.ReleaseMode) }

// Routes lists what Gin serves.
func (p *Portal) Routes() gin.RoutesInfo { return p.engine.Routes() }

const (
	pagePolicy            = "default-src 'self'; style-src 'self' 'unsafe-inline'; img-src 'self' data: blob:; object-src 'none'; base-uri 'self'; form-action 'self'"
	contentSecurityPolicy = pagePolicy + "; frame-ancestors 'none'"
)

func (p *Portal) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	h := w.Header()
	h.Set("Content-Security-Policy", contentSecurityPolicy)
	h.Set("X-Content-Type-Options", "nosniff")
	h.Set("X-Frame-Options", "DENY")
	h.Set("Referrer-Policy", "same-origin")
	h.Set("Cache-Control", "no-store")
	apps, down := p.Apps.Directory(r.Context())
	if p.Site.Secure(r) {
		h.Set("Strict-Transport-Security", p.strictTransport(apps))
	}
	if _, ok := p.Site.ProviderPath(r.URL.Path); ok {
		p.OAuth.ServeHTTP(w, r)
		return
	}
	if p.Site.AnswerPreflight(w, r) {
		return
	}
	p.Site.AddCORS(h, r.Header)

	path, inside := strings.CutPrefix(r.URL.Path, p.Site.Base+"/")
	switch {
	case down == nil && apps.Fallback == nil && !isForPrograms(path) && p.isStrayVisit(r):
		p.serveNoApp(w, r)
	case !inside && (r.URL.Path == "/" || r.URL.Path == p.Site.Base):
		reply.Redirect(w, p.Site.Base+"/")
	case !inside:
		reply.Error(w, apperr.New(apperr.NotFound, "Stagedoor's pages and API are under %s/.", p.Site.Base))
	case strings.HasPrefix(path, "socket.io/"):
		p.Sockets.ServeHTTP(w, r)
	case down != nil && (path == "ready" || strings.HasPrefix(path, "api/")):
		// Going on would mean waiting for the database a second time.
		reply.Error(w, reply.Public(down))
	case path == "health" || path == "ready":
		// Load balancers probe with HEAD; the server leaves out the body by itself.
		if r.Method == http.MethodHead {
			r = r.Clone(r.Context())
			r.Method = http.MethodGet
		}
		p.engine.ServeHTTP(w, r)
	case strings.HasPrefix(path, "api/"):
		p.engine.ServeHTTP(w, r)
	case path == "login" || path == "step-up":
		p.serveSignIn(w, r)
	default:
		p.Pages.ServeHTTP(w, r)
	}
}

// strictTransport withdraws HSTS while an app uses plain http on the portal's host name, as browsers apply it to every port.
func (p *Portal) strictTransport(apps *gate.Directory) string {
	if slices.ContainsFunc(apps.Apps, func(a *gate.App) bool {
		return !a.FromFlags && a.Origin().Scheme == "http" && a.Origin().Hostname() == p.Site.Portal.Hostname()
	}) {
		return "max-age=0"
	}
	return "max-age=15552000"
}
