package proxy_test

import (
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/proxytest"
)

// believed are headers that some gate sets or some framework believes. The list is written apart from the product's.
var believed = []string{
	"Remote-User", "Remote-Groups", "X-Forwarded-User", "X-Forwarded-Email", "X-WEBAUTH-USER", "X-Auth-Request-User", "X-Remote-User", "X-Authentik-Username",
	"Cf-Access-Authenticated-User-Email", "X-Forwarded-Prefix", "X-Original-URI", "X-Original-URL", "X-Rewrite-URL", "X-Forwarded-Uri", "X-Script-Name",
	"Forwarded", "X-Real-IP", "True-Client-IP", "X-Forwarded-Port", "X-Forwarded-Server", "X-Host", "X-Forwarded-Proto", "X-Forwarded-For",
}

// spellings returns names that CGI-style servers take for this one.
func spellings(name string) []string {
	return []string{name, strings.ReplaceAll(name, "-", "_"), strings.Replace(name, "-", "_", 1), strings.ReplaceAll(name, "-", "."), strings.Replace(name, "-", "~", 1)}
}

func TestUntrustedHeadersAreDropped(t *testing.T) { eachProxy(t, untrustedHeadersAreDropped) }

func untrustedHeadersAreDropped(t *testing.T, proxy string, run runner) {
	g := startGuarded(t, proxyCasesApp(), "--trusted-proxies", "127.0.0.1")
	g.serveThrough(t, proxy, run)
	forged := []string{"X-App-Own", "kept", "X_Forwarded_Host", "forged", "X_Stagedoor_Key", "forged", "Sec-Stagedoor-Check", "forged", "X-Stagedoor-Disguised", "forged"}
	for _, name := range believed {
		for _, spelling := range spellings(name) {
			forged = append(forged, spelling, "forged")
		}
	}
	client := g.Nobody().With(forged...)
	for _, r := range []*apptest.Reply{client.Get(g.url + "/health"), client.Bearer(g.Person("member", "user", "crew").Token).Get(g.url + "/")} {
		r.Want(200).Has("headers.x-app-own", "kept").Has("headers.x-forwarded-for", "127.0.0.1").Has("headers.x-forwarded-proto", "http")
		apptest.Equal(t, r.Body, strings.Contains(r.Body, "forged") || strings.Contains(r.Body, "stagedoor"), false)
	}
	if proxy != "nginx" {
		g.Nobody().With("X_App_Own", "kept").Get(g.url+"/health").Has("headers.x_app_own", "kept")
	}
}

func TestPassedHeadersArrive(t *testing.T) { eachProxy(t, passedHeadersArrive) }

func passedHeadersArrive(t *testing.T, proxy string, run runner) {
	g := startGuarded(t, proxyCasesApp(), "--pass-header", "x-webauth-user,Forwarded")
	g.serveThrough(t, proxy, run)
	// A proxy in front overwrites only the usual spelling, so the others are still a client's.
	r := g.Nobody().With("X-WEBAUTH-USER", "ada", "Forwarded", "for=192.0.2.1", "X_Webauth_User", "forged", "X-Webauth.User", "forged", "X-Forwarded-User", "forged").
		Get(g.url+"/health").Want(200).Has("headers.x-webauth-user", "ada").Has("headers.forwarded", "for=192.0.2.1")
	apptest.Equal(t, r.Body, strings.Contains(r.Body, "forged"), false)
}

func TestPassHeaderRefusesWhatStagedoorSetsOrNeeds(t *testing.T) {
	for says, names := range map[string][]string{
		"Stagedoor sets or needs": {"Remote-User", "remote-groups", "Remote-Addr", "X-Forwarded-For", "x-forwarded-host", "X-Forwarded-Proto", "X-Stagedoor-Key",
			"Sec-Stagedoor-Check", "X-Original-URL", "X-Forwarded-Uri", "Cookie", "Authorization", "Host", "Upgrade", "CDN-Loop", "X-HTTP-Method-Override"},
		"letters, digits and dashes": {"X_Forwarded_User", "X-Forwarded-*", "a b", " ", "X-A;"},
	} {
		for _, name := range names {
			if _, err := apptest.Configure("--pass-header", name); err == nil || !strings.Contains(err.Error(), says) || !strings.Contains(err.Error(), "--pass-header") {
				t.Errorf("%q: got %v, want %q", name, err, says)
			}
		}
	}
	_, err := apptest.Configure("--pass-header", "X-Real-IP", "--pass-header", "X-Never-Dropped")
	apptest.Check(t, err)
}

func TestOnlyWebSocketsUpgrade(t *testing.T) { eachProxy(t, onlyWebSocketsUpgrade) }

func onlyWebSocketsUpgrade(t *testing.T, proxy string, run runner) {
	g := startGuarded(t, proxyCasesApp())
	g.serveThrough(t, proxy, run)
	member, reader := g.Person("member", "user", "crew"), g.Person("reader", "readonly", "crew")
	for _, protocol := range []string{"h2c", "h2c, websocket", "TLS/1.0"} {
		member.With("Connection", "Upgrade", "Upgrade", protocol).Get(g.url+"/").Want(200).Has("headers.upgrade", nil)
	}
	// With no Sec-WebSocket-Key, Traefik's check cannot tell that this is a WebSocket.
	if r := reader.With("Connection", "Upgrade", "Upgrade", "websocket").Get(g.url + "/"); r.Status != 403 {
		r.Want(200).Has("headers.upgrade", nil)
	}
	_, status := member.Socket(g.url + "/ws")
	apptest.Equal(t, "WebSocket", status, 101)
}

func TestNginxThatKeepsUnderscoresGetsARefusal(t *testing.T) {
	g := startGuarded(t, proxyCasesApp())
	g.serveThrough(t, "nginx", func(t testing.TB, snippet string, port int) {
		proxytest.Nginx(t, "underscores_in_headers on;\n"+snippet, port)
	})
	g.Nobody().With("X_App_Own", "kept", "Remote_User", "forged").Get(g.url+"/health").Want(200).Has("headers.x_app_own", "kept").Has("headers.remote_user", nil)
	g.Nobody().With("X-Forwarded_User", "forged").Get(g.url+"/health").Want(403, "forbidden").Says("X-Forwarded_user")
	g.Person("member", "user", "crew").With("X_HTTP_Method_Override", "DELETE").Post(g.url+"/doc", "x").Want(403).Says("needs the role admin")
}
