package proxy

import (
	"cmp"
	"context"
	"net/http"
	"net/http/httputil"
	"slices"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// guard is the built-in proxy. host is the Host that the app will receive.
func (f *Front) guard(w http.ResponseWriter, r *http.Request, app *gate.App, host string, dbErr error) {
	if err := unroutable(r, app); err != nil {
		fail(w, r.Header, err)
		return
	}
	if !app.PassPreflight && f.Site.AnswerPreflight(w, r) {
		return
	}
	target := r.RequestURI
	if !strings.HasPrefix(target, "/") {
		_, target = splitURL(target)
	}
	v := f.newAppRequest(app, r.Method, f.Site.Host(r), target, r.Header)
	if app.FromFlags {
		v.cookie = f.Site.Cookies.Session(f.Site.Secure(r))
	}
	v.direct, v.hasBody = f.Dev != nil && request.Direct(r), r.ContentLength != 0
	decided := f.authorize(r.Context(), &v, cmp.Or(dbErr, app.Damage()))
	f.record(r, &v, &decided)
	if decided.refusal != nil {
		f.refuse(w, &v, decided)
		return
	}
	x := &exchange{front: f, req: v, host: host, caller: decided.caller}
	x.forward(w, r)
}

func unroutable(r *http.Request, app *gate.App) error {
	switch {
	case app.UpstreamURL() == nil && app.Damage() != nil:
		return app.Damage()
	case app.UpstreamURL() == nil:
		return apperr.New(apperr.BadGateway, "%s has no upstream, so Stagedoor cannot pass requests to it. Give it one under Apps, or put its own proxy at this address.", app.Name)
	case r.Method == http.MethodConnect:
		return apperr.New(apperr.MethodNotAllowed, "Stagedoor does not open tunnels.")
	case strings.Contains(r.RequestURI, " "):
		// HTTP/2 can carry a space, which would end the path in the app's request line.
		return apperr.New(apperr.InvalidRequest, "The URL has a space in it. Write that as %%20.")
	case slices.ContainsFunc(r.Header[gate.LoopHeader], func(hops string) bool { return strings.Contains(hops, app.ID) }):
		return apperr.New(apperr.Loop, "The upstream of %s leads back to Stagedoor. Change it to the address that the app itself listens on.", app.Name)
	}
	return nil
}

// exchange is a request that has been let through.
type exchange struct {
	front  *Front
	req    appRequest
	host   string
	caller credential.Caller
	// values backs the headers that are added, with one allocation for all.
	values [11]string
	used   int
}

func (x *exchange) forward(w http.ResponseWriter, r *http.Request) {
	if !x.front.Unguarded {
		ctx, cancel := context.WithCancel(r.Context())
		defer cancel()
		defer time.AfterFunc(recheckEvery, func() { x.watch(ctx, cancel) }).Stop()
		r = r.WithContext(ctx)
	}
	if r.ContentLength != 0 {
		// Without this, the server would swallow the rest of an upload once the reply began.
		_ = http.NewResponseController(w).EnableFullDuplex()
		defer finishUpload(w, r)
	}
	// A nil value stops the server from guessing a type that the app did not send.
	w.Header()["Content-Type"] = nil
	(&httputil.ReverseProxy{
		Rewrite: x.rewrite, ModifyResponse: x.amend, ErrorHandler: x.fail,
		Transport: x.front.transport, BufferPool: &x.front.buffers, ErrorLog: x.front.errorLog,
	}).ServeHTTP(w, r)
}

// finishUpload drops the connection if the body broke off. In full-duplex mode
// the server would keep it, and take the rest of the body for the next request.
func finishUpload(w http.ResponseWriter, r *http.Request) {
	if request.BodyRead(r) {
		return
	}
	// Closing waits for the rest of the body, and the reply should not.
	_ = http.NewResponseController(w).Flush()
	if r.Body.Close() != nil {
		panic(http.ErrAbortHandler)
	}
}

func (x *exchange) fail(w http.ResponseWriter, r *http.Request, err error) {
	x.front.Site.AddCORS(w.Header(), x.req.header)
	if r.Context().Err() != nil {
		fail(w, x.req.header, apperr.New(apperr.Unavailable, "The request was ended because its sign-in could no longer be confirmed. Try again."))
		return
	}
	app, cause := x.req.app, gate.DescribeFailure(err)
	x.front.Counts.UpstreamErrors.Add(1)
	x.front.Log.Warn("upstream failed", "app", app.Name, "upstream", app.Upstream, "cause", cause)
	// Strangers on a public path are not told the app's private address.
	where := ""
	if x.caller.User != nil {
		where = " at " + app.Upstream
	}
	fail(w, x.req.header, apperr.New(apperr.BadGateway, "Stagedoor could not reach %s%s: %s", app.Name, where, cause))
}
