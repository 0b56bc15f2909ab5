// Package proxy is the gate's transport: the built-in reverse proxy, forward-auth, and sign-in on apps' hosts.
package proxy

import (
	"cmp"
	"context"
	"log"
	"log/slog"
	"net/http"
	"strings"
	"sync/atomic"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// Deps is what a Front needs.
type Deps struct {
	Site *request.Site
	// Portal serves Stagedoor's own pages and API.
	Portal http.Handler
	// Directory is gate.Service.Directory: with an error it returns the last directory known.
	Directory   func(context.Context) (*gate.Directory, error)
	Apps        *gate.Service
	Credentials *credential.Service
	Handoffs    *gate.Handoffs
	Links       *gate.Links
	Identities  *oauth.Identities
	Audit       *audit.Log
	Log         *slog.Logger
	// Dev is the identity that anonymous requests get; nil without --dev.
	Dev *credential.Owner
	// Unguarded lets everything through. Credentials, Apps and Audit may then be nil, if Directory returns an error.
	Unguarded bool
}

// Front receives every request, and gives it to the portal or to an app.
type Front struct {
	Deps
	buffers  bufferPool
	errorLog *log.Logger
	// noValue stands for an empty header in a check's answer.
	noValue [1]string
	// Counts is for the metrics.
	Counts Counts
}

// Counts tallies the gate's answers.
type Counts struct{ Allowed, Refused, Unavailable, UpstreamErrors atomic.Int64 }

// New returns a Front.
func New(deps Deps) *Front {
	return &Front{Deps: deps, errorLog: slog.NewLogLogger(deps.Log.Handler(), slog.LevelDebug), noValue: [1]string{"-"}}
}

// Close drops idle connections to upstreams.
func (f *Front) Close() {
	// Ended beforehand, so that the apps come from memory and a dead database holds nothing up.
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	apps, _ := f.Directory(ctx)
	for _, app := range apps.Apps {
		for _, backend := range app.Backends() {
			backend.CloseIdleConnections()
		}
	}
}

const checkPath = "/api/gate/"

func (f *Front) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if r.ContentLength != 0 {
		r = request.WithBodyTimeout(w, r)
	}
	if isMisdirectedCheck(r) {
		fail(w, r.Header, apperr.New(apperr.Forbidden, "The request's path must start with /."))
		return
	}
	ownPath, own := under(r.URL.Path, request.OwnPath)
	apps, dbErr := f.Directory(r.Context())
	if name, ok := strings.CutPrefix(ownPath, checkPath); own && ok {
		f.check(w, r, name, apps, dbErr)
		return
	}
	// A check's X-Forwarded-Host is about the request being checked, so only Host counts here.
	if path, ok := under(r.URL.Path, f.Site.Base); ok && strings.HasPrefix(path, checkPath) && apps.ByHost(r.Host) == nil {
		f.check(w, r, path[len(checkPath):], apps, dbErr)
		return
	}
	app := apps.ByHost(f.Site.Host(r))
	if path, ok := asksForMetadata(r, cmp.Or(app, apps.Fallback)); ok {
		f.serveMetadata(w, r, cmp.Or(app, apps.Fallback), path, dbErr)
		return
	}
	switch {
	case app != nil && own:
		f.serveOwn(w, r, app, ownPath, cmp.Or(dbErr, app.Damage()))
	case app != nil:
		f.guard(w, r, app, app.Origin().Host, dbErr)
	case apps.Fallback != nil && !own && !f.Site.IsRootMetadata(r.URL.Path):
		if host, err := apps.FallbackHost(f.Site.Host(r)); err != nil {
			reject(w, r, err)
		} else {
			f.guard(w, r, apps.Fallback, host, dbErr)
		}
	case apps.Fallback != nil && ownPath == "/logout" && dbErr == nil && isOwnNavigation(r, f.Site.Host(r)):
		f.logout(w, r, apps.Fallback)
	case apps.Fallback != nil && (ownPath == renewPath || ownPath == resumePath):
		f.serveOwn(w, r, apps.Fallback, ownPath, dbErr)
	case request.IsGRPC(r):
		reject(w, r, apperr.New(apperr.UnknownApp, "No app has the address %.200q. Give the call an app's host and port as its authority.", f.Site.Host(r)))
	default:
		f.Portal.ServeHTTP(w, r)
	}
}

// under returns the rest of a path that is base or lies below it.
func under(path, base string) (string, bool) {
	rest, ok := strings.CutPrefix(path, base)
	return rest, ok && (rest == "" || rest[0] == '/')
}
