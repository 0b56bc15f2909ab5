package proxy

import (
	"context"
	"errors"
	"net/http"
	"strings"

	"github.com/stagedoor-auth/stagedoor/internal/untrusted"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// appRequest is a request to an app, whether it came here or a proxy is asking about it.
type appRequest struct {
	app *gate.App
	gate.Request
	// host is the one that the browser asked for, and target its path and query as sent.
	host, target string
	header       http.Header
	// cookie names the cookie that signs a browser in to this app.
	cookie request.Cookie
	// direct is true for an unproxied request under --dev, where an anonymous caller becomes the dev user.
	direct bool
	// hasBody is known only to the built-in proxy.
	hasBody bool
}

func (f *Front) newAppRequest(app *gate.App, method, host, target string, h http.Header) appRequest {
	path, _, _ := strings.Cut(target, "?")
	return appRequest{
		app: app, host: host, target: target, header: h, cookie: f.Site.Cookies.App(app),
		Request: gate.Request{
			Method: method, Path: path,
			Override: methodOverride(h), Destinations: h["Destination"],
			// Some proxies pass only Upgrade on to a check, and others only the key.
			WebSocket: len(h["Sec-Websocket-Key"]) > 0 || isWebSocket(h),
		},
	}
}

// methodOverride returns the method that a header asks for. If there are several, it cannot know
// which one the app obeys, so it returns gate.AnyMethod.
func methodOverride(h http.Header) string {
	var asked []string
	for name, values := range h {
		if untrusted.IsMethodOverride(name) {
			asked = append(asked, values...)
		}
	}
	switch {
	case len(asked) == 0:
		return ""
	case len(asked) > 1 || strings.Contains(asked[0], ","):
		return gate.AnyMethod
	default:
		return asked[0]
	}
}

// isPreflight is strict about what counts as a CORS preflight, because those pass with no sign-in.
func (v *appRequest) isPreflight() bool {
	return request.IsPreflight(v.Method, v.header) && v.Override == "" && !v.WebSocket && !v.hasBody
}

func isWebSocket(h http.Header) bool {
	return strings.EqualFold(request.First(h, "Upgrade"), "websocket")
}

// decision is the gate's answer.
type decision struct {
	// caller.User is nil for an anonymous request.
	caller credential.Caller
	// refusal is nil if the request may pass.
	refusal *apperr.Error
	// observed is why enforce mode would have refused a request that passes.
	observed string
	// factorOwed is true if only a promotion that waits for a second factor stands in the way.
	factorOwed bool
}

// authorize is the one path to a decision, for the built-in proxy and for every forward-auth endpoint.
func (f *Front) authorize(ctx context.Context, v *appRequest, dbErr error) decision {
	var caller credential.Caller
	key := request.HeaderKey(v.header)
	byHeader := key != ""
	switch {
	case dbErr != nil:
	case byHeader:
		caller, dbErr = f.Credentials.Check(ctx, key, v.app.ID)
	default:
		caller, dbErr = v.cookie.Caller(v.header, f.Credentials.Checker(ctx, v.app.ID))
	}
	if dbErr != nil && !errors.Is(dbErr, credential.ErrDead) {
		return f.withoutDatabase(dbErr)
	}
	if caller.User == nil && v.direct && !byHeader {
		caller.User = f.Dev
	}
	return f.decide(v, caller, caller.User != nil && !byHeader && v.Writes() && f.crossSite(v))
}

func (f *Front) withoutDatabase(dbErr error) decision {
	if f.Unguarded {
		return decision{}
	}
	return decision{refusal: reply.Public(dbErr)}
}

func (f *Front) decide(v *appRequest, caller credential.Caller, crossSite bool) decision {
	// Treat an unfinished or cross-site sign-in as anonymous, so that public paths still work.
	who, ignored := gate.CallerOf(caller)
	if crossSite {
		ignored = apperr.New(apperr.CSRF, "A page on another site cannot use your sign-in to change things here. If that site is yours, add it to --allowed-origins.")
	}
	if ignored != nil {
		caller, who = credential.Caller{}, nil
	}

	verdict := gate.Decide(v.app, v.Request, who)
	switch {
	case verdict.Allowed() || f.Unguarded || v.app.PassPreflight && v.isPreflight():
		return decision{caller: caller}
	case v.app.Mode == gate.Observe && ignored != nil:
		return decision{observed: string(ignored.Code)}
	case v.app.Mode == gate.Observe:
		return decision{caller: caller, observed: string(verdict.Reason)}
	case ignored != nil:
		return decision{refusal: ignored}
	case verdict.Reason == gate.NeedSignIn:
		return decision{refusal: credential.ErrDead}
	case caller.PendingRole != "" && allowedAs(caller.PendingRole, v, *who):
		return decision{caller: caller, refusal: credential.ErrFactorOwed(caller.PendingRole), factorOwed: true}
	default:
		return decision{caller: caller, refusal: apperr.New(apperr.Forbidden, "%s", verdict.Explain(v.app))}
	}
}

func allowedAs(r role.Role, v *appRequest, who gate.Caller) bool {
	who.Role = r
	return gate.Decide(v.app, v.Request, &who).Allowed()
}

// crossSite reports whether another site's page made the request.
func (f *Front) crossSite(v *appRequest) bool {
	from := request.First(v.header, "Origin")
	if f.Site.AllowsCookiesFrom(from) {
		return false
	}
	if site := request.First(v.header, "Sec-Fetch-Site"); site != "" {
		return site != "same-origin" && site != "none"
	}
	// An app's own forms send "null" under Referrer-Policy: no-referrer.
	return from != "" && from != "null" && !request.SameHost(from, v.host)
}

// record counts a decision, and queues what observe mode and audit_writes keep of it.
func (f *Front) record(r *http.Request, v *appRequest, decided *decision) {
	switch {
	case decided.refusal == nil:
		f.Counts.Allowed.Add(1)
	case decided.refusal.Code == apperr.Unavailable:
		f.Counts.Unavailable.Add(1)
		return
	default:
		f.Counts.Refused.Add(1)
	}
	user := decided.caller.User
	if decided.observed != "" {
		name := ""
		if user != nil {
			name = user.Username
		}
		f.Apps.Observe(v.app, v.Request, name, decided.observed)
	}
	// A refused stranger has changed nothing, and is not recorded.
	if !v.app.AuditWrites || !v.Writes() || decided.refusal != nil && user == nil {
		return
	}
	actor := audit.Actor{Type: audit.ByAnonymous, IP: f.Site.ClientIP(r).String()}
	if user != nil {
		actor = decided.caller.AuditActor(actor.IP)
	}
	outcome := audit.Success
	if decided.refusal != nil {
		outcome = audit.Failure
	}
	record := f.Audit.RecordLater
	// Only those who may write get a row for each request. Anyone else could fill the log.
	if who, _ := gate.CallerOf(decided.caller); !gate.MayWrite(v.app, who) || decided.refusal != nil || decided.observed != "" {
		record = f.Audit.CountLater
	}
	record(actor, audit.AppWrite, outcome, v.Method+" "+v.Path, v.app.Target())
}
