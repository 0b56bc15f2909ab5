package httpapi_test

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestMistypedHostIsNoSecondPortal(t *testing.T) {
	s, _ := start(t, "--public-url", "https://login.example.test")
	page := func(host string, more ...string) *apptest.Client {
		return s.Nobody().With(append(more, "Host", host, "Sec-Fetch-Mode", "navigate")...)
	}
	for _, path := range []string{"/", "/login?next=/", "/reports/7"} {
		page("wki.example.test").Get(path).Want(404).Says("No app is here").Says("wki.example.test").Says(`href="https://login.example.test/"`)
	}
	page("wki.localhost").Get("/").Want(404).Says("No app is here")
	for _, path := range []string{"/health", "/ready", "/api/auth/options", "/.well-known/openid-configuration"} {
		page("wki.example.test").Get(path).Want(200)
	}
	const webApp = `id="root"`
	for _, host := range []string{"login.example.test", "LOGIN.example.test:8443", "localhost:8080", "127.0.0.1", "[::1]:80", "192.0.2.7:8080", "stagedoor:8080", "host.docker.internal:8080", "door.tools.svc.cluster.local"} {
		page(host).Get("/").Want(200).Says(webApp)
	}
	page("vm7.example.test", "X-Forwarded-Host", "login.example.test").Get("/").Want(200).Says(webApp)
	page("vm7.example.test", "Referer", "https://login.example.test/people").Get("/").Want(200).Says(webApp)
	page("vm7.example.test", "Referer", "https://chat.example.test/").Get("/").Want(404).Says("pass the Host header on")

	unset := apptest.Start(t).Nobody().With("Host", "wki.example.test", "Sec-Fetch-Mode", "navigate")
	unset.Get("/").Want(200).Says(webApp)
	unset.Get("/api/auth/options").Has("public_url_unset", true)
}
