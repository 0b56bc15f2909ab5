package httpapi_test

import (
	"fmt"
	"net/http/httptest"
	"strings"
	"sync"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestEveryChangedFieldIsRecorded(t *testing.T) {
	_, owner := start(t)
	app := "/api/apps/" + owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test"}).Want(201).Text("id")
	change := func(fields object) *apptest.Reply {
		owner.Put(app, fields).Want(200)
		return owner.Get("/api/audit?action=app.update&limit=1")
	}
	var padding []string
	for i := range 20 {
		padding = append(padding, fmt.Sprint("/", i, strings.Repeat("x", 400)))
	}
	change(object{"public_paths": append(padding, "/*"), "pass_preflight": true}).Says("x /*]").Says("pass_preflight: false → true")

	// Lists that differ must not read alike.
	change(object{"groups": []string{"night shift"}})
	change(object{"groups": []string{"night", "shift"}}).Has("events.0.detail", `groups: ["night shift"] → [night shift]`)
	change(object{"rules": []object{{"path": "/pay/*", "groups": []string{"night shift"}}}})
	change(object{"rules": []object{{"path": "/pay/*", "groups": []string{"night", "shift"}}}}).
		Has("events.0.detail", `rules: [{"/pay/*" methods [] min_role (none) groups ["night shift"]}] → [{"/pay/*" methods [] min_role (none) groups [night shift]}]`)

	owner.NewKey(object{"app_ids": []string{app[len("/api/apps/"):]}, "expires_at": "2999-01-01T00:00:00Z"})
	owner.Get("/api/audit?action=key.create").Says(app[len("/api/apps/"):]).Says("2999-01-01")
	owner.Post("/api/users", object{"username": "new", "email": "new@example.com", "role": "user"}).Want(201)
	owner.Get("/api/audit?action=user.create").Says("email: new@example.com")
	owner.Put("/api/settings/email", object{"host": "smtp.example.com", "from": "a@example.com", "username": "mailer", "password": "secret"}).Want(200)
	owner.Get("/api/audit?action=settings.update").Says("mailer").Says("password set")
}

// onFirstWrite runs a function once a reply has begun.
type onFirstWrite struct {
	*httptest.ResponseRecorder
	run func()
}

func (w onFirstWrite) Write(p []byte) (int, error) {
	w.run()
	return w.ResponseRecorder.Write(p)
}

func TestExportEndsWithItsCallersAuthority(t *testing.T) {
	s, owner := start(t)
	apptest.Check(t, s.Service().Audit.Record(t.Context(), audit.Login, "", make([]audit.Target, 1500)...))
	for name, change := range map[string]object{"disabled": {"active": false}, "demoted": {"role": "user"}, "spared": {"display_name": "x"}} {
		admin := s.Person(name, role.Admin)
		w := onFirstWrite{httptest.NewRecorder(), sync.OnceFunc(func() { owner.Put("/api/users/"+admin.ID, change).Want(200) })}
		aborted := func() (aborted bool) {
			defer func() { aborted = recover() != nil }()
			s.Service().Portal.ServeHTTP(w, admin.Request("GET", "/api/audit/export", nil))
			return false
		}()
		apptest.Equal(t, name+": aborted, whole", []bool{aborted, strings.Count(w.Body.String(), "\n") > 1500}, []bool{name != "spared", name == "spared"})
	}
}
