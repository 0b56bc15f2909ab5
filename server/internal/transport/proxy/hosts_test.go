package proxy_test

import (
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestForwardedHostMustBeAHost(t *testing.T) {
	g := startGuarded(t, nil, "--upstream", apptest.Upstream(t), "--trusted-proxies", "127.0.0.1")
	for _, host := range []string{"h/admin/secret?", "h#", "a@wiki.test", "wiki.test:1:2", "wiki.test:0" + g.Port(), "wiki.test:", "wiki..test", "w%69ki.test", "a b", "[::1", "[::1%eth0]", ":80"} {
		g.owner.With("X-Forwarded-Host", host).Get(g.Origin()+"/").Want(400, "invalid_request").Says("X-Forwarded-Host")
	}
	g.owner.With("Host", "wiki.test;x").Get(g.Origin()+"/").Want(400, "invalid_request").Says("not a host name")
	for _, host := range []string{"any.name", "Any_Name.:8443", "192.0.2.1:81", "[2001:db8::1]:8443"} {
		g.owner.With("X-Forwarded-Host", host).Get(g.Origin()+"/").Want(200).Has("host", host)
	}
}

func TestUpstreamAppNeverGetsAnotherAppsName(t *testing.T) {
	g := startGuarded(t, object{"groups": []string{"finance"}}, "--upstream", apptest.Upstream(t))
	ask := func(host string) *apptest.Reply { return g.owner.With("Host", host).Get(g.Origin() + "/") }
	ask("wiki.test:"+g.Port()).Want(403, "forbidden").Says("finance")
	for _, host := range []string{"wiki.test:1", "wiki.test", "WIKI.test.:1", "wiki.test:443"} {
		ask(host).Want(403, "unknown_app").Says("another port")
	}
	ask("other.test:1").Want(200).Has("host", "other.test:1")

	// Without DNS, apps share the portal's name or an IP address, and differ by port.
	g.add(t, "by name", object{"url": "http://localhost:2"})
	g.add(t, "by address", object{"url": "http://127.0.0.1:2"})
	ask("localhost:3").Want(200).Has("host", "localhost:3")
	ask("127.0.0.1:"+g.Port()).Want(200).Has("host", "localhost:"+g.Port()).Has("headers.x-forwarded-host", "localhost:"+g.Port())
}

// HTTP/2 delivers such a target, and Go's client will not send one.
func TestSpaceCannotEndThePathEarly(t *testing.T) {
	g := startGuarded(t, object{"public_paths": []string{"/static/*"}})
	for target, want := range map[string]string{"/static/a": "200", "/static/a HTTP/1.1": "400 invalid_request", "/static/a?b c": "400 invalid_request"} {
		r, w := httptest.NewRequest("GET", g.url+"/static/a", nil), httptest.NewRecorder()
		r.RequestURI = target
		g.Service().Front.ServeHTTP(w, r)
		status, code, _ := strings.Cut(want, " ")
		apptest.Equal(t, target, []any{w.Code, strings.Contains(w.Body.String(), code)}, "["+status+" true]")
	}
}

func TestAppGetsItsHostAsRegistered(t *testing.T) {
	g := startGuarded(t, nil)
	host := strings.TrimPrefix(g.url, "http://")
	g.owner.With("Host", "WIKI.test.:"+g.Port()).Get(g.url+"/").Want(200).Has("host", host).Has("headers.x-forwarded-host", host)
}
