package proxy_test

import (
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/headers"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestTraefikChecks(t *testing.T) {
	g := startGuarded(t, object{"url": "https://wiki.test", "upstream": "", "public_paths": []string{"/health"}})
	check := func(c *apptest.Client, method, proto, host, uri string) *apptest.Reply {
		return c.With("X-Forwarded-Method", method, "X-Forwarded-Proto", proto, "X-Forwarded-Host", host, "X-Forwarded-Uri", uri, "X-Forwarded-For", "192.0.2.1").
			Get(g.URL() + "/_stagedoor/api/gate/traefik")
	}
	page := check(g.Nobody().With("Accept", "text/html"), "GET", "https", "wiki.test", "/a?b=c").Want(303)
	apptest.Equal(t, "Location", page.Header.Get("Location"), "https://wiki.test/_stagedoor/start?next=%2Fa%3Fb%3Dc")
	public := check(g.Nobody(), "GET", "https", "wiki.test:443", "/health").Want(200)
	for _, name := range headers.Names() {
		apptest.Equal(t, name, public.Header[name], "[-]")
	}
	allowed := check(g.owner.With("Cookie", "own=1; stagedoor_x=2", "Sec-Stagedoor-Check", "1"), "POST", "https", "wiki.test", "/").Want(200)
	apptest.Equal(t, "reply", []any{allowed.Header["Remote-User"], allowed.Header["Remote-Email"], allowed.Header["Cookie"], allowed.Header["Authorization"], allowed.Cookies},
		"[[owner] [-] [own=1] [] []]")
	apptest.Equal(t, "cookies shown to a script", check(g.owner.With("Cookie", "own=1"), "GET", "https", "wiki.test", "/").Header["Cookie"], "[]")

	reader := g.owner.NewKey(object{"read_only": true})
	check(reader, "GET", "https", "wiki.test", "/").Want(200)
	check(reader.With("Sec-WebSocket-Key", "x"), "GET", "wss", "wiki.test", "/").Want(403)
	check(g.owner, "GET", "https", "unknown.test", "/").Want(403, "unknown_app")
	g.owner.With("X-Original-URL", "https://wiki.test/", "X-Original-Method", "GET").Get("/api/gate/traefik").Want(403, "unknown_app")
}

func TestNginxCheckRefusesOnlyWith401Or403(t *testing.T) {
	g := startGuarded(t, nil)
	ask := g.Nobody().With("X-Original-URL", g.url+"/a?b", "X-Original-Method", "GET")
	apptest.Equal(t, "script", ask.Get("/api/gate/nginx").Want(401).Location(), "")
	apptest.Equal(t, "page", ask.With("Accept", "text/html").Get("/api/gate/nginx").Want(401).Location(), g.url+"/_stagedoor/start?next=%2Fa%3Fb")
	ask.Bearer(g.owner.Token).Get("/api/gate/nginx").Want(200)
	// The second request is only for a refusal's body, so it can never allow.
	ask.Bearer(g.owner.Token).With("X-Stagedoor-Reply", "1").Get("/api/gate/nginx").Want(503)
}

func TestCheckTrustsNoPathOfATunnel(t *testing.T) {
	g := startGuarded(t, object{"public_paths": []string{"/open"}, "rules": []object{{"path": "/admin/*", "min_role": "admin"}}})
	ask := func(c *apptest.Client, method string) *apptest.Reply {
		return c.With("X-Forwarded-Method", method, "X-Forwarded-Host", strings.TrimPrefix(g.url, "http://"), "X-Forwarded-Uri", "/open").Get("/api/gate/caddy")
	}
	member := g.Person("member", "user")
	ask(g.Nobody(), "POST").Want(200)
	ask(g.Nobody(), "CONNECT").Want(401, "invalid_token")
	ask(member, "CONNECT").Want(403).Says("needs the role admin")
	ask(member.With("Sec-WebSocket-Version", "13"), "CONNECT").Want(200)
	ask(g.owner, "CONNECT").Want(200)
	ask(g.owner, "PRI").Want(403).Says("tunnels")
}

func TestConnectFallsUnderRulesThatListMethods(t *testing.T) {
	rule := func(path, method string) object {
		return object{"path": path, "methods": []string{method}, "min_role": "admin"}
	}
	g := startGuarded(t, object{"public_paths": []string{"/"}, "rules": []object{rule("/ws", "GET"), rule("/doc", "DELETE")}})
	connect := func(c *apptest.Client, uri string, headers ...string) *apptest.Reply {
		return c.With(headers...).With("X-Forwarded-Method", "CONNECT", "X-Forwarded-Host", strings.TrimPrefix(g.url, "http://"), "X-Forwarded-Uri", uri).Get("/api/gate/caddy")
	}
	member, webSocket := g.Person("member", "user"), []string{"Sec-WebSocket-Version", "13"}
	connect(member, "/doc").Want(403).Says("needs the role admin")
	connect(member, "/doc", webSocket...).Want(200)
	connect(member.With("X-HTTP-Method", "DELETE"), "/doc", webSocket...).Want(403).Says("/doc in wiki")
	connect(member, "/ws", webSocket...).Want(403).Says("/ws in wiki")
	connect(g.owner, "/ws", webSocket...).Want(200)
	// This is how a proxy describes CONNECT host:port.
	connect(g.Nobody(), "/", webSocket...).Want(401, "invalid_token")
}
