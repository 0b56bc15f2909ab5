package httpapi_test

import (
	"os"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func addApp(owner *apptest.Client, fields object) string {
	fields["name"], fields["url"] = "Wiki", "http://wiki.test"
	return "/api/apps/" + owner.Post("/api/apps", fields).Want(201).Text("id")
}

func TestBadAppOptionsAreRefusedWithTheCure(t *testing.T) {
	s, owner := start(t)
	const backend = "http://127.0.0.1:1"
	app := addApp(owner, object{"upstream": backend})
	before := owner.Get(app).Body
	for _, c := range []struct {
		field string
		value any
		says  string
	}{
		{"upstream", "grpc://127.0.0.1:1", "h2c://"},
		{"upstream", "h2c://127.0.0.1:" + s.Port(), "points back"},
		{"upstream_host", "own", "one of the values"},
		{"upstream_fingerprint", "ab:cd", "64 hex digits"},
		{"upstream_ca", "ca.pem", "in PEM"},
		{"upstream_auth", object{"username": "a:b", "password": "c"}, "colon"},
		{"upstream_auth", object{"password": "c"}, "username too"},
		{"read_methods", []string{"post"}, "read_paths"},
		{"read_methods", []string{"MOVE"}, "changes things"},
		{"read_paths", []string{"*git-upload-pack"}, "as in */git-upload-pack"},
		{"read_paths", []string{"*/a/*"}, "plain segments"},
		{"read_paths", []string{"/*/a*/b"}, "plain segments"},
		{"read_paths", []string{"/*/a/*"}, "plain segments"},
		{"networks", []string{"192.168.1.*"}, "192.168.1.0/24"},
		{"rules", []object{{"path": "/a", "networks": []string{"10.0.0.0/33"}}}, "Rule 1"},
		{"rules", []object{{"path": "/a", "network": []string{"10.0.0.0/8"}}}, "Write networks instead"},
		{"rules", []object{{"path": "/a", "secondFactor": true}}, "Write second_factor instead"},
		{"second-factor", true, "Write second_factor instead"},
		{"exemptions", []object{{"path": "/a"}}, "use a public path"},
		{"exemptions", []object{{"path": "/a", "networks": []string{"::/0"}, "method": "GET"}}, "Write methods instead"},
		{"headers", []object{{"name": "Remote_User", "value": "x"}}, "sets or needs"},
		{"headers", []object{{"name": "Transfer-Encoding", "value": "x"}}, "sets or needs"},
		{"headers", []object{{"name": "X User", "value": "x"}}, "letters, digits and dashes"},
		{"headers", []object{{"name": "X-User", "value": "{user}"}}, "{username}"},
		{"headers", []object{{"name": "X-User", "value": "a"}, {"name": "x_user", "value": "b"}}, "twice"},
		{"routes", []object{{"path": "/api", "upstream": backend}}, "/api/*"},
		{"routes", []object{{"path": "/*", "upstream": backend}}, "/api/*"},
		{"routes", []object{{"path": "/_stagedoor/*", "upstream": backend}}, "Stagedoor's own"},
		{"routes", []object{{"path": "/a/*", "upstream": backend}, {"path": "/a/*", "upstream": backend}}, "Another route"},
		{"routes", []object{{"path": "/a/*", "upstream": s.URL()}}, "points back"},
		{"routes", []object{{"path": "/a/*", "upstream": "http://[fe80::1]"}}, "Link-local"},
		{"preset", "wordpress", "no preset"},
	} {
		owner.Put(app, object{c.field: c.value}).Want(400, "invalid_request").Says(c.says)
	}
	apptest.Equal(t, "the app", owner.Get(app).Body, before)
	owner.Put(app, object{"networks": []string{" 192.168.1.7/24", "::1"}, "upstream": "H2C://Backend.test:80"}).Want(200).
		Has("networks", "[192.168.1.0/24 ::1/128]").Has("upstream", "h2c://backend.test")
}

func TestReleasedClientKeepsTheLimitsThatItCannotSee(t *testing.T) {
	_, owner := start(t)
	app := addApp(owner, object{"second_factor": true, "rules": []object{
		{"path": "/a", "methods": []string{"GET", "POST"}, "networks": []string{"10.0.0.0/8"}, "second_factor": true},
		{"path": "/b", "min_role": "admin"}, {"path": "/b", "groups": []string{"crew"}, "networks": []string{"10.1.0.0/16"}},
	}})
	owner.Put(app, object{"rules": []object{
		{"path": "/b", "groups": []string{"crew"}}, {"path": "/a", "methods": []string{"post", "GET"}, "min_role": "user"}, {"path": "/a"}, {"path": "/b", "min_role": "superadmin"},
	}}).Want(200).Has("rules.*.networks", "[[10.1.0.0/16] [10.0.0.0/8] [] []]").Has("rules.*.second_factor", "[false true false false]").Has("second_factor", true)
	owner.Put(app, object{"rules": []object{{"path": "/a", "methods": []string{"GET", "POST"}, "networks": []string{}}}}).Want(200).
		Has("rules.0.networks", "[]").Has("rules.0.second_factor", true)
	owner.Put(app, object{"rules": []object{{"path": "/a", "methods": []string{"GET", "POST"}, "second_factor": false}}}).Want(200).Has("rules.0.second_factor", false)
	owner.Get("/api/audit?action=app.update").Says("networks [10.0.0.0/8] second_factor")
}

func TestTryingARequestTakesAnAddressAndAFactor(t *testing.T) {
	_, owner := start(t)
	lan := []string{"10.0.0.0/8"}
	app := addApp(owner, object{"networks": lan, "rules": []object{{"path": "/pay", "second_factor": true}}, "exemptions": []object{{"path": "/beat", "networks": lan}}})
	try := func(path string, caller object) *apptest.Reply {
		caller["method"], caller["path"] = "GET", path
		return owner.Post(app+"/test", caller)
	}
	try("/", object{"role": "user"}).Has("reason", "network")
	try("/pay", object{"role": "user", "address": "10.0.0.1"}).Has("reason", "second_factor").Has("rule", 0)
	try("/pay", object{"role": "user", "address": "10.0.0.1", "second_factor": true}).Has("reason", "admitted")
	try("/beat", object{"address": "10.0.0.1"}).Has("reason", "exempt").Has("allowed", true)
	try("/", object{"address": "office"}).Want(400, "invalid_request").Says("one IP address")
	owner.Get("/api/networks/review?networks=10.0.0.0/32,127.0.0.0/8").Want(200).Has("address", "127.0.0.1").Has("inside", true).Says("holds loopback")
	owner.Get("/api/networks/review?networks=lan").Want(400, "invalid_request").Says("not a network")
}

func TestEveryPresetMakesAnAppAndHasARecipe(t *testing.T) {
	_, owner := start(t)
	recipes, err := os.ReadFile("../../../../docs/recipes.md")
	apptest.Check(t, err)
	presets := owner.Get("/api/presets").Want(200).Value("presets").([]any)
	apptest.Equal(t, "presets", len(presets), 10)
	for _, entry := range presets {
		preset := entry.(object)
		body := object{"name": preset["name"], "url": "http://" + preset["id"].(string) + ".test", "preset": preset["id"]}
		if preset["needs_upstream"] == true {
			owner.Post("/api/apps", body).Want(400, "invalid_request").Says("needs the built-in proxy")
			body["upstream"] = "http://127.0.0.1:1"
		}
		app := owner.Post("/api/apps", body).Want(201).Has("preset", preset["id"])
		for _, field := range []string{"upstream_host", "read_methods", "read_paths", "headers", "oauth_access"} {
			app.Has(field, preset[field])
		}
		apptest.Equal(t, "a recipe for "+preset["name"].(string), strings.Contains(string(recipes), "\n## "+preset["name"].(string)+"\n"), true)
	}
	// What is sent beside a preset wins, and sending the same preset again changes nothing.
	app := addApp(owner, object{"preset": "webdav", "read_methods": []string{"PROPFIND"}})
	owner.Put(app, object{"preset": "webdav"}).Want(200).Has("read_methods", "[PROPFIND]")
	owner.Put(app, object{"preset": "git", "read_paths": []string{"*/git-upload-pack", "/search"}}).Want(200).Has("read_methods", "[]")
	owner.Put(app, object{"preset": "gitea", "upstream": "http://127.0.0.1:1"}).Want(200).Has("read_paths", "[/search /*/*/git-upload-pack]")
	owner.Put(app, object{"preset": ""}).Want(200).Has("read_paths", "[/search]").Has("headers.0.name", "X-WebAuth-User")
}
