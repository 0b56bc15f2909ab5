package httpapi_test

import (
	"maps"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestDangerousAppsAreRefusedWithTheReason(t *testing.T) {
	s, owner := start(t, "--public-url", "https://login.test")
	wiki := "/api/apps/" + owner.Post("/api/apps", object{"name": "Wiki", "url": "HTTPS://Wiki.test:443/"}).Want(201).Has("url", "https://wiki.test").Text("id")
	for says, fields := range map[string]object{
		"own address":            {"url": "http://LOGIN.test."},
		"scripts could act":      {"url": s.Origin()},
		"Wiki already has":       {"url": "http://wiki.test"},
		"points back":            {"upstream": s.URL()},
		"round in a circle":      {"upstream": s.Origin()},
		"the app itself listens": {"upstream": "https://login.test"},
		"no path":                {"url": "http://a.test/sub"},
		"http:// or https://":    {"url": "javascript:alert(1)"},
		"a username":             {"upstream": "http://user:secret@a.test"},
		"must start with /":      {"public_paths": []string{"health"}},
		"plain path":             {"public_paths": []string{"/a/../b"}},
		"Rule 1":                 {"rules": []object{{"path": "/a*"}}},
		"not a method":           {"rules": []object{{"path": "/a", "methods": []string{"GET, POST"}}}},
		"not a role":             {"rules": []object{{"path": "/a", "min_role": "boss"}}},
	} {
		body := object{"name": "Other", "url": "http://other.test"}
		maps.Copy(body, fields)
		apptest.Equal(t, says, owner.Post("/api/apps", body).Says(says).Status/100, 4)
	}
	owner.Put(wiki, object{"min_role": "admin"}).Want(200).Has("name", "Wiki").Has("min_role", "admin")
	owner.Get("/api/apps").Has("apps.*.name", "[Wiki]")
}

func TestNoAppTakesThePortalsIPAddress(t *testing.T) {
	s, owner := start(t)
	owner.Post("/api/apps", object{"name": "Fake", "url": s.URL()}).Want(400).Says("own address")
	owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.localhost:" + s.Port()}).Want(201)
}

func TestFlagsOwnTheUpstreamAppsAddresses(t *testing.T) {
	s, owner := start(t, "--upstream", apptest.Upstream(t), "--public-path", "/health")
	app := "/api/apps/" + owner.Get("/api/apps").Has("apps.0.flag_public_paths", "[/health]").Text("apps.0.id")
	owner.Put(app, object{"upstream": "http://127.0.0.1:1"}).Want(400).Says("--upstream")
	owner.Delete(app).Want(409)
	owner.Put(app, object{"name": "Notes", "public_paths": []string{"/open"}}).Want(200)
	s.Nobody().Get(s.Origin() + "/health").Want(200)
	s.Nobody().Get(s.Origin() + "/open").Want(200)
	s.Nobody().Get(s.Origin() + "/other").Want(401)
}

func TestTesterAndConnectionCheckExplainThemselves(t *testing.T) {
	s, owner := start(t)
	app := "/api/apps/" + owner.Post("/api/apps", object{
		"name": "Wiki", "url": "http://wiki.test", "upstream": apptest.Upstream(t),
		"rules": []object{{"path": "/a/*", "min_role": "admin"}, {"path": "/b/*", "groups": []string{"Crew"}}},
	}).Want(201).Text("id")
	owner.Post(app+"/test", object{"method": "get", "path": "/b"}).Has("reason", "sign_in")
	owner.Post(app+"/test", object{"role": "user", "method": "get", "path": "/b?x"}).Has("allowed", false).Has("rule", 1).Says("Crew")
	owner.Post(app+"/test", object{"role": "user", "groups": []string{"crew"}, "method": "get", "path": "/b"}).Has("allowed", true)

	owner.Get(app+"/connection").Has("upstream_ok", true).Has("proxy_seen_at", nil)
	s.Nobody().With("X-Original-URL", "http://wiki.test/", "X-Original-Method", "GET").Get("/api/gate/nginx").Want(401)
	owner.Put(app, object{"upstream": "http://127.0.0.1:1"}).Want(200)
	owner.Get(app+"/connection").Has("upstream_ok", false).Says("refused").Has("proxy", "nginx")
	owner.Get(app + "/snippet?proxy=apache").Want(400)
	owner.Get(app + "/snippet?proxy=traefik").Want(200).Says(s.URL() + "/_stagedoor/api/gate/traefik")
}
