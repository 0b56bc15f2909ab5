package httpapi_test

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestServiceAccountWorksByItsKeys(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner, maker := s.Owner(), s.Person("maker", role.Superadmin)
		url := "http://wiki.test:" + s.Port()
		owner.Post("/api/apps", object{"name": "Wiki", "url": url, "upstream": apptest.Upstream(t), "groups": []string{"crew"}, "audit_writes": true}).Want(201)
		account := "/api/users/" + maker.Post("/api/users", object{"username": "backups", "role": "readonly", "groups": []string{"crew"}, "service": true}).Want(201).
			Has("temporary_password", "").Has("user.service", true).Has("user.password_change_required", false).Text("user.id")
		maker.Post(account+"/keys", object{"name": "nightly", "manage": true}).Want(400, "invalid_request")
		maker.Post("/api/users/"+owner.ID+"/keys", object{"name": "as the owner"}).Want(409, "conflict").Says("is a person")
		made := maker.Post(account+"/keys", object{"name": "nightly"}).Want(201)
		key := s.Nobody().Bearer(made.Text("key"))

		// It outlasts whoever made it, and no second factor is ever asked of it.
		owner.Delete("/api/users/" + maker.ID).Want(204)
		s.EnrolTOTP(owner)
		owner.Put("/api/settings", object{"second_factor_from": "readonly"}).Want(200)
		key.Post(url, "x").Want(403, "forbidden")
		owner.Put(account, object{"role": "user"}).Want(200)
		key.Post(url, "x").Want(200).Has("headers.remote-user", "backups").Has("headers.remote-groups", "crew")
		apptest.Eventually(t, "the write is recorded by name", func() bool {
			return owner.Get("/api/audit?action=app.write&outcome=success&actor=backups").Text("events.0.key_name") == "nightly"
		})

		owner.Get(account+"/keys").Want(200).Has("keys.*.name", "[nightly]").Has("keys.0.key", nil)
		owner.Delete("/api/users/"+owner.ID+"/keys/"+made.Text("id")).Want(404, "not_found")
		owner.Delete(account + "/keys/" + made.Text("id")).Want(204)
		key.Get(url).Want(401, "invalid_token")
		owner.Get("/api/audit?action=key.delete").Has("events.0.detail", "owner: backups")
	})
}

func TestServiceAccountHasNoWayToSignIn(t *testing.T) {
	s, owner := start(t)
	mailbox := s.AddMailbox(owner)
	owner.Post("/api/users", object{"username": "robot", "role": "admin", "service": true}).Want(400, "invalid_request").Says("readonly or user")
	account := "/api/users/" + owner.Post("/api/users", object{"username": "robot", "email": "robot@example.com", "role": "user", "service": true}).Want(201).Text("user.id")
	key := owner.Post(account+"/keys", object{"name": "k"}).Want(201).Text("key")

	s.Nobody().Login("robot", password).Want(401, "invalid_credentials")
	s.Nobody().Post("/api/auth/login/key", object{"key": key}).Want(401, "invalid_credentials").Says("service account")
	s.Nobody().Post("/api/auth/login/key", object{"key": owner.NewKey(nil).Token}).Want(200)
	for _, route := range []string{"/password", "/reset-access", "/invite"} {
		owner.Post(account+route, nil).Want(409, "conflict").Says("service account")
	}
	s.Nobody().Post("/api/auth/password-reset", object{"username": "robot"}).Want(202)
	owner.Put("/api/users/"+owner.ID, object{"email": "owner@example.com"}).Want(200)
	mailbox.ResetToken(s.Nobody(), "owner@example.com")
	owner.Get("/api/audit?action=password.reset_link").Has("events.*.target_name", "[owner]")

	owner.Put(account, object{"role": "admin"}).Want(400, "invalid_request").Says("readonly or user")
	owner.Put(account, object{"service": false})
	owner.Upload("/api/users/import", "file", []byte("username,role\nrobot,admin\n")).Want(200)
	owner.Get(account).Has("service", true).Has("role", "user")
	s.Nobody().Bearer(key).Me().Want(200).Has("has_password", false)
	s.Nobody().Bearer(key).Post("/api/keys", object{"name": "more"}).Want(403, "forbidden")
}
