package httpapi_test

import (
	"maps"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

func TestMisspeltLimitIsRefusedWithTheRightName(t *testing.T) {
	s, owner := start(t)
	newApp, newKey := object{"name": "New", "url": "http://new.test"}, object{"name": "script"}
	newProvider := object{"kind": "github", "client_id": "id", "client_secret": "secret"}
	app := "/api/apps/" + owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test"}).Want(201).Text("id")
	provider := "/api/providers/" + owner.Post("/api/providers", newProvider).Want(201).Text("id")
	user, key := "/api/users/"+s.AddUser("ada", role.User).ID, "/api/keys/"+owner.NewKey(nil).KeyID
	for _, c := range []struct {
		method, path string
		base         object
		wrong, right string
	}{
		{"POST", "/api/apps", newApp, "group", "groups"},
		{"POST", "/api/apps", newApp, "minrole", "min_role"},
		{"POST", "/api/apps", newApp, "minRole", "min_role"},
		{"PUT", app, nil, "Min-Roles", "min_role"},
		{"PUT", app, nil, "rule", "rules"},
		{"PUT", app, nil, "public path", "public_paths"},
		{"PUT", app, object{"groups": nil}, "group", "groups"},
		{"POST", "/api/keys", newKey, "readOnly", "read_only"},
		{"POST", "/api/keys", newKey, "app_id", "app_ids"},
		{"POST", "/api/keys", newKey, "expiresAt", "expires_at"},
		{"PUT", key, nil, "_disabled", "disabled"},
		{"POST", "/api/providers", newProvider, "allowed_domain", "allowed_domains"},
		{"PUT", provider, nil, "allowedOrgs", "allowed_orgs"},
		{"PUT", "/api/settings", nil, "secondFactorFrom", "second_factor_from"},
		{"PUT", "/api/settings", nil, "key-login", "key_login"},
		{"POST", "/api/users", object{"username": "bob", "role": "user"}, "group", "groups"},
		{"PUT", user, nil, "roles", "role"},
		{"POST", user + "/sign-out", nil, "revoke_key", "revoke_keys"},
	} {
		body := object{c.wrong: "x"}
		maps.Copy(body, c.base)
		owner.Do(c.method, c.path, body).Want(400, "invalid_request").Says(c.wrong).Says("Write " + c.right + " ")
	}
	for _, list := range []string{"rules", "RULES"} {
		owner.Put(app, object{list: []object{{"path": "/a"}, {"path": "/b", "group": []string{"x"}}}}).Want(400).Says("entry 2 of rules").Says("Write groups ")
	}
	owner.Put(app, object{"rules": []object{{"path": "/a", "method": "GET"}}}).Want(400).Says("Write methods ")
	owner.Get("/api/apps").Has("apps.*.name", "[Wiki]").Has("apps.0.rules", "[]")

	// The decoder ignores letter case, so these are the fields themselves.
	owner.Put(app, object{"Groups": []string{"crew"}, "group": "x", "MIN_ROLE": "admin"}).Want(200).Has("groups", "[crew]").Has("min_role", "admin")
	owner.Put(app, object{"colour": "red", "names": "x", "notes": object{"group": "x"}, "rules": []object{{"path": "/a", "note": "x"}}}).Want(200)
	owner.Put(app, object{"rules": "x"}).Want(400).Says("wrong type")
	for _, path := range []string{app, user, "/api/settings"} {
		owner.Put(path, owner.Get(path).Want(200).Body).Want(200)
	}
	owner.Put(key, owner.Get("/api/keys").Value("keys.0")).Want(200)
	owner.Put(provider, owner.Get("/api/providers").Value("providers.0")).Want(200)
}
