package proxy_test

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/proxytest"
)

// runner starts a real proxy with a snippet. The built-in proxy's is nil.
type runner = func(t testing.TB, snippet string, port int)

// eachProxy runs a test for the built-in proxy, nginx and Caddy. traefik_test.go runs the same tests in Traefik.
func eachProxy(t *testing.T, test func(t *testing.T, proxy string, run runner)) {
	for proxy, run := range map[string]runner{"builtin": nil, "nginx": proxytest.Nginx, "caddy": proxytest.Caddy} {
		t.Run(proxy, func(t *testing.T) { test(t, proxy, run) })
	}
}

func TestEveryProxyGivesTheSameResults(t *testing.T) { eachProxy(t, sameResults) }

func sameResults(t *testing.T, proxy string, run runner) {
	g := startGuarded(t, proxyCasesApp())
	g.serveThrough(t, proxy, run)
	proxyCases(t, g)
}

// serveThrough puts the app behind a real proxy that runs its generated snippet.
func (g *guarded) serveThrough(t *testing.T, proxy string, run runner) {
	if run != nil {
		port, backend := g.moveBehindProxy(t)
		run(t, g.owner.Get(g.api+"/snippet?proxy="+proxy+"&backend="+backend).Want(200).Body, port)
	}
}

// proxyCasesApp returns the fields of the app that proxyCases expects.
func proxyCasesApp() object {
	return object{
		"groups": []string{"crew"}, "public_paths": []string{"/health", "/static/*"}, "rules": []object{{"path": "/admin/*", "min_role": "admin"}, {"path": "/doc", "methods": []string{"DELETE"}, "min_role": "admin"}},
	}
}

// moveBehindProxy gives the app a port for a proxy to listen on, and returns that and the app's own address.
func (g *guarded) moveBehindProxy(t *testing.T) (port int, backend string) {
	port, backend = proxytest.FreePort(t), g.owner.Get(g.api).Text("upstream")
	g.url = g.owner.Put(g.api, object{"url": fmt.Sprint("http://wiki.localhost:", port), "upstream": ""}).Want(200).Text("url")
	return port, backend
}

// proxyCases must also pass with the snippets of every release.
func proxyCases(t *testing.T, g guarded) {
	member := g.Person("member", role.User, "crew", "night shift")
	refusals(t, g, member)
	identity(t, g, member)
	streams(t, g, member)
	disguises(t, g, member)
	overrides(t, g, member)
	checksFromPages(t, g, member)
}

func refusals(t *testing.T, g guarded, member *apptest.Client) {
	r := g.Nobody().Get(g.url+"/api/x?y=1").Want(401, "invalid_token").Has("login_url", g.url+"/_stagedoor/start?next=%2Fapi%2Fx%3Fy%3D1")
	apptest.Equal(t, "Cache-Control", r.Header.Get("Cache-Control"), "no-store")
	g.Nobody().With("Accept", "text/html").Get(g.url + "/").Want(303)
	g.Nobody().With("Accept", "text/html", "Sec-Fetch-Mode", "cors").Get(g.url + "/").Want(401)
	g.Nobody().Bearer("dbb_dead").With("Accept", "text/html").Get(g.url + "/").Want(401)

	g.Person("outsider", role.Admin, "other").Get(g.url+"/").Want(403, "forbidden").Says("crew")
	g.Browser("outsider").Navigate(g.url + "/").Want(403).Says("<h1>You do not have access")
	member.Get(g.url+"/admin").Want(403, "forbidden")
	member.With("Destination", g.url+"/other").Do("MOVE", g.url+"/mine", nil).Want(200)
	member.With("Destination", g.url+"/admin/x").Do("MOVE", g.url+"/mine", nil).Want(403)
	member.With("X-HTTP-Method-Override", "PUT").Post(g.url+"/doc", "x").Want(200)
	member.With("X-HTTP-Method-Override", "PUT", "X-HTTP-Method", "DELETE").Post(g.url+"/doc", "x").Want(403)
	for _, reader := range []*apptest.Client{member.NewKey(object{"read_only": true}), g.Person("reader", role.Readonly, "crew")} {
		reader.Get(g.url + "/").Want(200)
		reader.Post(g.url+"/", "x").Want(403, "forbidden")
		reader.With("X-HTTP-Method-Override", "DELETE").Get(g.url + "/").Want(403)
		_, status := reader.Socket(g.url + "/ws")
		apptest.Equal(t, "read-only WebSocket", status, 403)
	}
	other := g.add(t, "other", object{"public_paths": []string{"/*"}})
	member.NewKey(object{"app_ids": []string{other.id}}).Get(g.url+"/").Want(403, "forbidden")
	member.NewKey(object{"app_ids": []string{g.id}}).Get(g.url + "/").Want(200)

	// None of the headers that describe a request to a check can be borrowed by a client.
	g.Nobody().With("X-Original-URL", other.url+"/", "X-Original-Method", "GET", "X-Forwarded-Host", strings.TrimPrefix(other.url, "http://"),
		"X-Forwarded-Uri", "/health", "X-Forwarded-Method", "GET").Get(g.url + "/private").Want(401)
}

func identity(t *testing.T, g guarded, member *apptest.Client) {
	forged := []string{"Remote-User", "forged", "Remote_User", "forged", "remote-email", "forged", "REMOTE_GROUPS", "forged", "Remote-Role", "forged",
		"X-Original-URL", "/forged", "X-Rewrite-URL", "/forged", "X-Real-IP", "forged"}
	member.Put("/api/auth/me", object{"display_name": "Zoë 李 100%"}).Want(200)
	browser := g.Browser("member")
	browser.Navigate(g.url+"/deep?a=%26&b=+").Want(200).Has("target", "/deep?a=%26&b=+").Has("host", strings.TrimPrefix(g.url, "http://"))
	key := member.NewKey(nil)
	for _, c := range []*apptest.Client{browser, key, g.Nobody().With("X-Stagedoor-Key", key.Token)} {
		r := c.With(forged...).With("Cookie", "theme=dark; __Host-stagedoor_x=web_x", "Connection", "Remote-User").Get(g.url+"/").Want(200).
			Has("headers.remote-user", "member").Has("headers.remote-id", member.ID).Has("headers.remote-role", "user").
			Has("headers.remote-name", "Zo%C3%AB %E6%9D%8E 100%25").Has("headers.remote-groups", "crew,night shift").Has("headers.cookie", "theme=dark")
		apptest.Equal(t, r.Body, regexp.MustCompile("forged|web_|dbb_|stagedoor_").MatchString(r.Body), false)
	}
	g.Nobody().With("X-Stagedoor-Key", key.Token, "Authorization", "Bearer the-apps-own").Get(g.url+"/").Has("headers.authorization", "Bearer the-apps-own")
	public := g.Nobody().With(forged...).Get(g.url + "/health").Want(200)
	apptest.Equal(t, public.Body, strings.Contains(public.Body, "forged"), false)

	browser.With("Origin", g.url).Post(g.url+"/", "x").Want(200)
	browser.With("Origin", "null").Post(g.url+"/", "x").Want(200)
	browser.With("Origin", "http://evil.test").Post(g.url+"/", "x").Want(403, "csrf")
	browser.With("Sec-Fetch-Site", "same-site", "Origin", "null").Post(g.url+"/", "x").Want(403, "csrf")
	_, status := browser.With("Origin", "http://evil.test").Socket(g.url + "/ws")
	apptest.Equal(t, "foreign WebSocket", status, 403)
}

func streams(t *testing.T, g guarded, member *apptest.Client) {
	_, status := member.Socket(g.url + "/ws")
	apptest.Equal(t, "WebSocket", status, 101)
	_, status = g.Nobody().Socket(g.url + "/ws")
	apptest.Equal(t, "nobody's WebSocket", status, 401)
	member.Post(g.url+"/upload", io.MultiReader(bytes.NewReader(make([]byte, 32<<20)))).Want(200).Has("size", 32<<20)
	openEvents(t, member, g.url)
}

// openEvents returns a stream whose first event has arrived while it is still open.
func openEvents(t *testing.T, c *apptest.Client, base string) io.Reader {
	t.Helper()
	res, err := c.HTTP.Do(c.Request("GET", base+"/events", nil))
	apptest.Check(t, err)
	t.Cleanup(func() { _ = res.Body.Close() })
	first := make([]byte, len("data: first\n\n"))
	_, err = io.ReadFull(res.Body, first)
	apptest.Check(t, err)
	apptest.Equal(t, "event", string(first), "data: first\n\n")
	return res.Body
}

func disguises(t *testing.T, g guarded, member *apptest.Client) {
	for _, target := range []string{"/static/a.css", "/static/caf%C3%A9%20menu.pdf", "/health?full=1"} {
		raw(g.Nobody(), g.url, target).Want(200).Has("target", target)
	}
	for _, target := range []string{
		"/static/../admin", "/static/%2e%2e/admin", "/static/..%2fadmin", "/static/%252e%252e/admin", "/static/..;/admin", `/static/..\admin`,
		"/static//../admin", "/health/../admin", "/healthz", "/health/", "/STATIC/a", "/admin?/static/a", "/static",
	} {
		raw(g.Nobody(), g.url, target).Want(401)
	}
	// Traefik resolves dot segments first, and the app then gets the path that was checked.
	if r := raw(g.Nobody(), g.url, "/admin/../static/a"); r.Status != 401 {
		r.Want(200).Has("target", "/static/a")
	}
	for _, target := range []string{"/ADMIN/users", "//admin", "/%61dmin/", "/x/../admin", "/admin;a=b/users"} {
		raw(member, g.url, target).Want(403)
	}
}

func overrides(t *testing.T, g guarded, member *apptest.Client) {
	for _, name := range []string{"X_HTTP_Method_Override", "X-HTTP_Method-Override", "x.http.method", "X_METHOD_OVERRIDE"} {
		member.With(name, "PUT").Post(g.url+"/doc", "x").Want(200)
		// nginx drops such a name before the check, so the app gets a plain POST.
		if r := member.With(name, "DELETE").Post(g.url+"/doc", "x"); r.Status != 200 || strings.Contains(r.Body, "DELETE") {
			r.Want(403, "forbidden").Says("/doc in wiki needs the role admin")
		}
	}
}

// checksFromPages asks for a check as a script in one of the app's pages can.
func checksFromPages(t *testing.T, g guarded, member *apptest.Client) {
	script := member.With("Cookie", "own=httponly", "X-Original-URL", g.url+"/", "X-Original-Method", "GET")
	for _, target := range []string{
		"/_stagedoor/api/gate/nginx", "/_stagedoor/api%2Fgate/nginx", "/_stagedoor/api%2fgate%2fnginx", "/_stagedoor/api/gate%2Fnginx", "/_stagedoor/%61pi/gate/nginx",
		"/_stagedoor//api/gate/nginx", "/_stagedoor/x/../api/gate/nginx", "/_stagedoor/api%2Fgate/{/../nginx", "/_stagedoor/x%2F..%2Fapi/gate/nginx",
	} {
		h := raw(script, g.url, target).Header
		apptest.Equal(t, target+" shows cookies", h["X-Stagedoor-Cookie"], "[]")
	}
}
