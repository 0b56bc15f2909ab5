package proxy

import (
	"cmp"
	"net/http"
	"strings"

	"github.com/stagedoor-auth/stagedoor/internal/basic"
	"github.com/stagedoor-auth/stagedoor/internal/untrusted"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/headers"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// check answers a proxy's question about a request. Each endpoint reads only
// its own proxy's headers, as a client can set those of the others.
func (f *Front) check(w http.ResponseWriter, r *http.Request, proxy string, apps *gate.Directory, dbErr error) {
	if r.URL.RawPath != "" {
		// A proxy keeps pages from a check by its path, and may not see through escapes as we do.
		reply.Error(w, apperr.New(apperr.NotFound, "A check's path has no escapes."))
		return
	}
	var method, host, target, needs string
	switch proxy {
	case "nginx":
		method, needs = request.First(r.Header, "X-Original-Method"), "X-Original-URL and X-Original-Method"
		host, target = splitURL(request.First(r.Header, "X-Original-Url"))
	case "caddy", "traefik":
		method, needs = request.First(r.Header, "X-Forwarded-Method"), "X-Forwarded-Method, X-Forwarded-Host and X-Forwarded-Uri"
		host, target = request.First(r.Header, "X-Forwarded-Host"), request.First(r.Header, "X-Forwarded-Uri")
	default:
		reply.Error(w, apperr.New(apperr.NotFound, "The forward-auth endpoints are nginx, caddy and traefik."))
		return
	}
	// nginx drops a refusal's body, so its snippet asks a second time for the whole reply.
	again := proxy == "nginx" && request.First(r.Header, "X-Stagedoor-Reply") != ""

	if proxy == "nginx" {
		if name := undroppable(r.Header); name != "" {
			fail(w, r.Header, apperr.New(apperr.Forbidden, "The app could mistake the header %.100s for one that it trusts. Send the request without it.", name))
			return
		}
	}

	app := apps.ByHost(host)
	if app == nil || method == "" || target == "" {
		switch {
		case f.Unguarded && !again:
			f.allow(w, r, proxy, nil)
		case dbErr != nil:
			fail(w, r.Header, dbErr)
		case host == "" || method == "" || target == "":
			fail(w, r.Header, apperr.New(apperr.UnknownApp, "This check does not describe a request. The proxy must send %s; use the app's snippet.", needs))
		default:
			fail(w, r.Header, apperr.New(apperr.UnknownApp, "No app has the address %.200q. Add it under Apps in Stagedoor.", host))
		}
		return
	}

	if err := unjudgeable(method, target); err != nil && !f.Unguarded {
		fail(w, r.Header, err)
		return
	}
	if len(app.Headers) > 0 && dbErr == nil && app.Damage() == nil && !f.Unguarded {
		f.Apps.NoteContact(app, proxy)
		fail(w, r.Header, apperr.New(apperr.Forbidden,
			"%s has headers of its own, which only the built-in proxy can set: behind forward-auth a client could forge them. Load the snippet with style=pass, or remove the app's headers.", app.Name))
		return
	}
	v := f.newAppRequest(app, method, host, target, r)
	if redirectToMetadata(w, &v, proxy != "nginx" || again) {
		return
	}
	v.takesBasic = removesBasic(proxy, r.Header)
	if method == http.MethodConnect {
		widenConnect(&v)
	}
	decided := f.authorize(r.Context(), &v, cmp.Or(dbErr, app.Damage()))
	if !again {
		f.record(r, &v, &decided)
		f.Apps.NoteContact(app, proxy)
	}
	switch {
	case decided.refusal == nil && again:
		fail(w, r.Header, apperr.New(apperr.Unavailable, "Stagedoor's answer changed while this request was being checked. Try again."))
	case decided.refusal == nil:
		// Only for a proxy: a script in a page could otherwise ask for any app's whose cookie its browser sends.
		if decided.token != nil && len(r.Header["Sec-Stagedoor-Check"]) > 0 {
			w.Header()[headers.Token] = decided.token
		}
		f.allow(w, r, proxy, decided.caller.User)
	case proxy == "nginx" && !again && needsSignIn(decided.refusal) && request.PageLoad(r.Header) && method != http.MethodPost:
		// nginx understands no redirect here, and cannot build the URL itself.
		w.Header().Set("Location", f.signInURL(app, target))
		reply.WithLogin(w, credential.ErrDead, f.signInURL(app, target))
	default:
		f.refuse(w, r, &v, decided, proxy != "nginx" || again)
	}
}

// removesBasic reports whether whoever asks will keep a key in a Basic password from the app. Older snippets and middleware
// would not, and each mark is a header that they overwrite or drop, so that a client cannot send it through them.
func removesBasic(proxy string, h http.Header) bool {
	if proxy == "caddy" {
		return request.First(h, basic.Mark) == "basic"
	}
	return request.First(h, "Sec-Stagedoor-Check") == "basic"
}

// isMisdirectedCheck spots a check that the client has aimed. Given a target such as x:http://host/page, Caddy
// asks for that page in place of the check, and would take any 200 from it for permission.
func isMisdirectedCheck(r *http.Request) bool {
	asked := request.First(r.Header, "X-Forwarded-Uri")
	if asked == "" || asked[0] == '/' || len(r.Header["X-Forwarded-Method"]) == 0 {
		return false
	}
	// What is left, such as api/guard's question about CONNECT host:port, is judged as an unknown path.
	return strings.Contains(asked, "/") || !strings.HasPrefix(r.RequestURI, "/")
}

// unjudgeable refuses a request for which a proxy would deliver more than was judged.
func unjudgeable(method, target string) error {
	switch {
	case method == "PRI":
		// Released versions of api/guard ask about HTTP/2's preface.
		return apperr.New(apperr.Forbidden, "Stagedoor does not open tunnels.")
	case strings.Contains(target, " "):
		// Traefik takes a space over HTTP/2, and it would end the path in the app's request line.
		return apperr.New(apperr.Forbidden, "The URL has a space in it. Write that as %%20.")
	}
	return nil
}

// widenConnect makes a CONNECT stand for everything that the app may receive for it.
func widenConnect(v *appRequest) {
	switch {
	case len(v.header["Sec-Websocket-Version"]) == 0 || v.Path == "/":
		// A tunnel is never public, and is under every rule. Proxies report CONNECT host:port with the path /.
		v.Path, v.Override = "*", gate.AnyMethod
	case v.Override == "":
		// A WebSocket over HTTP/2 reaches the app as a GET.
		v.Override = http.MethodGet
	default:
		v.Override = gate.AnyMethod
	}
}

// undroppable returns a disguised header that nginx's snippet does not name. By default nginx discards them all by itself.
func undroppable(h http.Header) string {
	for name := range h {
		if untrusted.IsDisguised(name) && (!headers.IsName(name) || !strings.HasPrefix(name, "Remote_")) {
			return name
		}
	}
	return ""
}

func hasDisguised(h http.Header) bool {
	for name := range h {
		if untrusted.IsDisguised(name) {
			return true
		}
	}
	return false
}

// splitURL cuts without parsing, which would normalise the path.
func splitURL(raw string) (host, target string) {
	_, rest, _ := strings.Cut(raw, "://")
	i := strings.IndexAny(rest, "/?")
	switch {
	case i < 0:
		return rest, "/"
	case rest[i] == '?':
		return rest[:i], "/" + rest[i:]
	}
	return rest[:i], rest[i:]
}

// allow always sends all six headers: some versions of Caddy let a client's own survive a missing one.
func (f *Front) allow(w http.ResponseWriter, r *http.Request, proxy string, user *credential.Owner) {
	// Replies can share these slices, as net/http does not modify them.
	h := w.Header()
	for i, name := range headers.Names() {
		if user == nil || user.Remote[i] == "" {
			h[name] = f.noValue[:]
		} else {
			h[name] = user.Remote[i : i+1 : i+1]
		}
	}
	// These two snippets take the app's cookies from our reply. A script in a page must
	// not be able to ask for them, and browsers let no script send a Sec- header.
	if len(r.Header["Sec-Stagedoor-Check"]) > 0 && proxy != "caddy" {
		cookie, authorization := "Cookie", "Authorization"
		if proxy == "nginx" {
			cookie, authorization = "X-Stagedoor-Cookie", "X-Stagedoor-Authorization"
		}
		if kept := request.AppCookies(r.Header); kept != "" {
			h[cookie] = []string{kept}
		}
		if kept := appAuthorization(r.Header); len(kept) > 0 {
			h[authorization] = kept
		}
	}
	if proxy == "caddy" && request.BasicKey(r.Header) != "" {
		// Caddy cannot decode Basic credentials to see whose they are.
		h.Set("X-Stagedoor-Basic", "1")
	}
	switch {
	case proxy == "caddy" && hasDisguised(r.Header):
		// Caddy cannot match a header's name against a pattern, so its snippet waits to be told.
		h.Set("X-Stagedoor-Disguised", "1")
	case proxy == "traefik" && len(r.Header["Sec-Websocket-Key"]) > 0:
		// Traefik hides Upgrade from a check. Its snippet replaces the client's with this, so only what was judged as a WebSocket can upgrade.
		h.Set("Upgrade", "websocket")
	}
	w.WriteHeader(http.StatusOK)
}

func appAuthorization(h http.Header) (kept []string) {
	for _, value := range h["Authorization"] {
		if request.BearerKey(value) == "" && basic.Key(value) == "" {
			kept = append(kept, value)
		}
	}
	return kept
}
