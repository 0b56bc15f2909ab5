package proxy

import (
	"maps"
	"net/http"
	"net/http/httputil"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/internal/untrusted"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/headers"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// rewrite makes the request that the app receives. Hop-by-hop headers are gone
// by now, so a client's Connection header cannot remove what is added here.
func (x *exchange) rewrite(p *httputil.ProxyRequest) {
	out, site, upstream := p.Out, x.front.Site, x.req.app.UpstreamURL()
	out.URL.Scheme, out.URL.Host, out.URL.User, out.Host = upstream.Scheme, upstream.Host, nil, x.host
	out.URL.RawQuery = p.In.URL.RawQuery
	if path := x.req.Path; out.URL.EscapedPath() != path {
		if out.URL.Opaque = path; strings.HasPrefix(path, "//") {
			// Go writes such a path unescaped only in the absolute form.
			out.URL.Opaque = "//" + x.host + path
		}
	}
	// An app that leaves a body unread would take it for the next request, which nobody has checked.
	// A signed-in person's uploads keep the connection, so that an app's early refusal reaches them.
	out.Close = x.req.hasBody && (x.caller.User == nil || !isUpload(out.Method))

	// Making room once costs less than growing the map as the headers are added.
	h := make(http.Header, len(out.Header)+len(x.values))
	maps.Copy(h, out.Header)
	out.Header = h
	if forwarded := p.In.Header["Forwarded"]; forwarded != nil {
		// ReverseProxy has removed this one, which the operator may want passed.
		h["Forwarded"] = forwarded
	}
	dropUntrusted(h, site.PassHeaders)
	dropUntrusted(out.Trailer, nil)
	if !isWebSocket(h) {
		// Any other upgrade, such as h2c, would be a tunnel for requests that are never checked.
		delete(h, "Upgrade")
		delete(h, "Connection")
	}
	x.set(h, "Cookie", request.AppCookies(h))
	if kept := appAuthorization(h); kept != nil {
		h["Authorization"] = kept
	} else {
		delete(h, "Authorization")
	}
	if user := x.caller.User; user != nil {
		for i, name := range headers.Names() {
			x.set(h, name, user.Remote[i])
		}
	}

	scheme := "http"
	if site.Secure(p.In) || !x.req.app.FromFlags && x.req.app.Origin().Scheme == "https" {
		scheme = "https"
	}
	x.set(h, "X-Forwarded-For", site.ClientIP(p.In).String())
	x.set(h, "X-Forwarded-Host", x.host)
	x.set(h, "X-Forwarded-Proto", scheme)
	x.set(h, gate.LoopHeader, strings.Join(append(h[gate.LoopHeader], x.req.app.ID), ", "))
}

func isUpload(method string) bool {
	return method == http.MethodPost || method == http.MethodPut || method == http.MethodPatch
}

// set leaves out a header that has no value.
func (x *exchange) set(h http.Header, name, value string) {
	if value == "" {
		delete(h, name)
		return
	}
	x.values[x.used] = value
	h[name] = x.values[x.used : x.used+1 : x.used+1]
	x.used++
}

// dropUntrusted does so whoever the peer is, since a trusted proxy relays a client's headers too.
func dropUntrusted(h http.Header, passed untrusted.Passed) {
	for name := range h {
		if passed.Drops(name) {
			delete(h, name)
		}
	}
}

// amend adds CORS to the app's reply, and keeps the app from planting or clearing our cookies.
func (x *exchange) amend(res *http.Response) error {
	if cookies := res.Header["Set-Cookie"]; len(cookies) > 0 {
		res.Header["Set-Cookie"] = slices.DeleteFunc(cookies, request.IsOurCookie)
	}
	if !x.req.app.PassPreflight {
		x.front.Site.AddCORS(res.Header, x.req.header)
	}
	return nil
}
