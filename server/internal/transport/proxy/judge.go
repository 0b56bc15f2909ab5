package proxy

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// visit is a request to an app, whether it came here or a proxy is asking about it.
type visit struct {
	app *gate.App
	gate.Request
	// host is the one that the browser asked for, and target its path and query as sent.
	host, target string
	header       http.Header
	// cookie is the one that opens this app.
	cookie request.Cookie
	// direct says that the dev user may stand in for nobody.
	direct bool
	// hasBody is known only to the built-in proxy.
	hasBody bool
}

func (f *Front) newVisit(app *gate.App, method, host, target string, h http.Header) visit {
	path, _, _ := strings.Cut(target, "?")
	return visit{
		app: app, host: host, target: target, header: h, cookie: f.Site.Cookies.App(app),
		Request: gate.Request{
			Method: method, Path: path,
			Override: methodOverride(h),
			// Proxies differ in which of the two they pass on to a check.
			WebSocket: len(h["Sec-Websocket-Key"]) > 0 || isWebSocket(h),
		},
	}
}

// methodOverride cannot know which header an app believes, so several stand for any method.
func methodOverride(h http.Header) string {
	switch asked := slices.Concat(h["X-Http-Method-Override"], h["X-Http-Method"], h["X-Method-Override"]); {
	case len(asked) == 0:
		return ""
	case len(asked) > 1 || strings.Contains(asked[0], ","):
		return gate.AnyMethod
	default:
		return asked[0]
	}
}

// isPreflight accepts only what a browser sends as one, as it passes with no sign-in.
func (v *visit) isPreflight() bool {
	return request.IsPreflight(v.Method, v.header) && v.Override == "" && !v.WebSocket && !v.hasBody
}

func isWebSocket(h http.Header) bool {
	return strings.EqualFold(request.First(h, "Upgrade"), "websocket")
}

// ruling is the gate's answer.
type ruling struct {
	// caller.User is nil for nobody.
	caller credential.Caller
	// refusal is nil if the request may pass.
	refusal *apperr.Error
	// observed is why enforce mode would have refused a request that passes.
	observed string
}

// judge is the one path to a ruling, for the built-in proxy and for every forward-auth endpoint.
func (f *Front) judge(ctx context.Context, v *visit, down error) ruling {
	var caller credential.Caller
	key, byHeader := request.HeaderKey(v.header), true
	if key == "" {
		key, byHeader = v.cookie.Read(v.header), false
	}
	if down == nil {
		if caller, down = f.Credentials.Check(ctx, key, v.app.ID); errors.Is(down, credential.ErrDead) {
			down = nil
		}
	}
	if down != nil {
		return f.withoutDatabase(down)
	}
	if caller.User == nil && v.direct && !byHeader {
		caller.User = f.Dev
	}
	return f.rule(v, caller, caller.User != nil && !byHeader && v.Writes() && f.foreign(v))
}

func (f *Front) withoutDatabase(down error) ruling {
	if f.Unguarded {
		return ruling{}
	}
	return ruling{refusal: reply.Public(down)}
}

func (f *Front) rule(v *visit, caller credential.Caller, foreign bool) ruling {
	// A sign-in that does not count leaves nobody, whom public paths still admit.
	uncounted := caller.Unfinished()
	if foreign {
		uncounted = apperr.New(apperr.CSRF, "A page on another site cannot use your sign-in to change things here. If that site is yours, add it to --allowed-origins.")
	}
	var who *gate.Caller
	if uncounted != nil {
		caller = credential.Caller{}
	} else if caller.User != nil {
		who = &gate.Caller{Role: caller.User.Role, Groups: caller.User.Groups}
		if key := caller.APIKey; key != nil {
			who.ReadOnly, who.AppIDs = key.ReadOnly, key.AppIDs
		}
	}

	verdict := gate.Decide(v.app, v.Request, who)
	switch {
	case verdict.Allowed() || f.Unguarded || v.app.PassPreflight && v.isPreflight():
		return ruling{caller: caller}
	case v.app.Mode == gate.Observe && uncounted != nil:
		return ruling{observed: string(uncounted.Code)}
	case v.app.Mode == gate.Observe:
		return ruling{caller: caller, observed: string(verdict.Reason)}
	case uncounted != nil:
		return ruling{refusal: uncounted}
	case verdict.Reason == gate.NeedSignIn:
		return ruling{refusal: credential.ErrDead}
	default:
		return ruling{caller: caller, refusal: apperr.New(apperr.Forbidden, "%s", verdict.Explain(v.app))}
	}
}

// foreign reports whether another site's page made the request.
func (f *Front) foreign(v *visit) bool {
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

// record counts a ruling, and queues what observe mode and audit_writes keep of it.
func (f *Front) record(r *http.Request, v *visit, ruled *ruling) {
	switch {
	case ruled.refusal == nil:
		f.Counts.Allowed.Add(1)
	case ruled.refusal.Code == apperr.Unavailable:
		f.Counts.Unavailable.Add(1)
		return
	default:
		f.Counts.Refused.Add(1)
	}
	user := ruled.caller.User
	if ruled.observed != "" {
		name := ""
		if user != nil {
			name = user.Username
		}
		f.Apps.Observe(v.app, v.Request, name, ruled.observed)
	}
	// Strangers who are turned away are left out, or anyone could fill the log.
	if !v.app.AuditWrites || !v.Writes() || ruled.refusal != nil && user == nil {
		return
	}
	actor := audit.Actor{Type: audit.ByAnonymous, IP: f.Site.ClientIP(r).String()}
	if user != nil {
		actor = ruled.caller.Actor(actor.IP)
	}
	outcome := audit.Success
	if ruled.refusal != nil {
		outcome = audit.Failure
	}
	f.Audit.RecordLater(actor, audit.AppWrite, outcome, text.Force(v.Method+" "+v.Path, 500), v.app.Target())
}
