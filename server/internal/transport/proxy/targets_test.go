package proxy_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/proxytest"
)

func TestTargetWithoutAPathIsNotDelivered(t *testing.T) { eachProxy(t, targetWithoutAPath) }

func targetWithoutAPath(t *testing.T, proxy string, run runner) {
	refusesOpaqueTargets(t, func(t *testing.T, g *guarded) { g.serveThrough(t, proxy, run) })
}

func TestReleasedCaddyfileDeliversNoTargetWithoutAPath(t *testing.T) {
	eachRelease(t, "Caddyfile", func(t *testing.T, snippet string) {
		refusesOpaqueTargets(t, func(t *testing.T, g *guarded) { g.serveThroughReleased(t, snippet, proxytest.Caddy) })
	})
}

// Go reads x:http://any/ as an opaque URL, and writes it out again as http://any/.
func refusesOpaqueTargets(t *testing.T, serve func(*testing.T, *guarded)) {
	for name, flags := range map[string][]string{"untrusted": nil, "trusted": {"--trusted-proxies", "127.0.0.1"}} {
		t.Run(name, func(t *testing.T) {
			var arrived atomic.Int32
			app := httptest.NewServer(http.HandlerFunc(func(http.ResponseWriter, *http.Request) { arrived.Add(1) }))
			t.Cleanup(app.Close)
			g := startGuarded(t, object{"upstream": app.URL, "public_paths": []string{"/health"}}, flags...)
			serve(t, &g)
			wiki, _ := url.Parse(g.url)
			delivered := func(target string) bool {
				apptest.Check(t, sendBytes(wiki.Port(), "DELETE "+target+" HTTP/1.1\r\nHost: "+wiki.Host+"\r\nAccept: text/html\r\nA: /\r\n"+
					"Connection: X-Forwarded-Uri, X-Forwarded-Method\r\nX-Original-Url: "+g.url+"/health\r\nX-Original-Method: GET\r\n\r\n"))
				return arrived.Swap(0) > 0
			}
			apptest.Equal(t, "a public path", delivered("/health"), true)
			for _, target := range []string{
				"x:http://any/admin", "x:http://any/admin?a=b", "x:http://any/", "x:http://any", "x:http://" + wiki.Host + "/admin",
				"x:http://any/api/gate/nginx", "x:http://any/_stagedoor/api/gate/nginx", "x:admin", "x:/admin", "x:*", "*", "x:{http.request.header.A}",
			} {
				apptest.Equal(t, target, delivered(target), false)
			}
		})
	}
}

// Over HTTP/2, Caddy cuts the scheme and host off such a target, so only the header shows what happened.
func TestMisdirectedCheckIsRefused(t *testing.T) {
	g := startGuarded(t, nil)
	asking := func(uri string) *apptest.Client {
		return g.owner.With("X-Forwarded-Method", "GET", "X-Forwarded-Host", strings.TrimPrefix(g.url, "http://"), "X-Forwarded-Uri", uri)
	}
	for _, path := range []string{"/health", "/api/gate/caddy"} {
		asking("https://any"+path).Get(path).Want(403, "forbidden").Says("must start with /")
	}
	asking("/").Get("/api/gate/caddy").Want(200)
	// Some proxies add these headers to every request.
	g.Nobody().With("X-Forwarded-Method", "GET", "X-Forwarded-Uri", "/health").Get("/health").Want(200)
}

func TestCaddyRefusesATargetWithoutAPathByItself(t *testing.T) {
	g := startGuarded(t, nil)
	g.serveThrough(t, "caddy", proxytest.Caddy)
	raw(g.owner, g.url, "/").Want(200)
	raw(g.owner, g.url, "x:http://any/").Want(400).Says("must start with /")
}

// Over HTTP/2 Traefik takes a space, which would end the path in the app's request line.
func TestCheckRefusesATargetWithASpace(t *testing.T) {
	g := startGuarded(t, nil)
	ask := func(uri string) *apptest.Reply {
		return g.owner.With("X-Forwarded-Method", "DELETE", "X-Forwarded-Host", strings.TrimPrefix(g.url, "http://"), "X-Forwarded-Uri", uri).Get("/api/gate/traefik")
	}
	ask("/doc%20x").Want(200)
	ask("/doc HTTP/1.1").Want(403, "forbidden").Says("has a space")
	ask("/health? /admin").Want(403, "forbidden").Says("has a space")
}
