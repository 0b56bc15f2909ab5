package httpapi_test

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestGroupIsMadeEmptyAndFilledManyAtOnce(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		a, b, admin := s.AddUser("a", role.User, "crew").ID, s.AddUser("b", role.User).ID, s.AddUser("admin", role.Admin).ID
		group := "/api/groups/" + owner.Post("/api/groups", object{"name": " Finance "}).Want(201).Has("name", "Finance").Has("member_count", 0).Text("id")
		owner.Post("/api/groups", object{"name": "finance"}).Want(409, "conflict").Says("already a group called Finance")
		owner.Post("/api/groups", object{"name": "a,b"}).Want(400, "invalid_request").Says("no comma")
		owner.Post("/api/apps", object{"name": "Books", "url": "http://books.test", "groups": []string{"finance"}}).Want(201)
		owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test", "rules": []object{{"path": "/pay/*", "groups": []string{"finance"}}}}).Want(201)
		owner.Post("/api/apps", object{"name": "Chat", "url": "http://chat.test"}).Want(201)

		key := owner.NewKey(object{"manage": true})
		key.Post(group+"/members", object{"add": []string{a, b, b, admin, anyID}}).Want(200).Has("done", 2).Says("below admin").Says("no such person")
		owner.Get(group).Want(200).Has("group.member_count", 2).Has("apps.*.name", "[Books Wiki]").Has("apps.*.entry", "[true false]").Has("apps.1.paths", "[/pay/*]")
		owner.Post(group+"/members", object{"add": []string{admin}, "remove": []string{a}}).Want(200).Has("done", 2).Has("failures", "[]")
		owner.Get("/api/users?group=FINANCE").Has("users.*.username", "[admin b]")
		owner.Get("/api/users/"+a).Has("groups", "[crew]")
		owner.Get("/api/audit?action=user.update&target=a").Has("events.0.detail", "groups: [Finance crew] → [crew]")

		db.Exec(t, "UPDATE memberships SET sources = 'directory' WHERE user_id = '"+b+"'")
		owner.Post(group+"/members", object{"remove": []string{b}}).Want(200).Has("done", 0).Has("failures.0.error", "conflict").Says("through the directory")
		owner.Post(group+"/members", object{"add": []string{a}, "remove": []string{a}}).Want(400, "invalid_request").Says("both")
		owner.Post(group+"/members", object{}).Want(400, "invalid_request").Says("1 to 500")
		owner.Post("/api/groups/"+anyID+"/members", object{"add": []string{a}}).Want(404, "not_found")
	})
}

func TestBulkActionsKeepTheRulesForOnePerson(t *testing.T) {
	s, owner := start(t)
	a, b := s.Person("a", role.User), s.Person("b", role.Admin)
	robot := owner.Post("/api/users", object{"username": "robot", "role": "user", "service": true}).Want(201).Text("user.id")
	key := owner.NewKey(object{"manage": true})
	bulk := func(c *apptest.Client, action string, more object) *apptest.Reply {
		body := object{"ids": []string{a.ID, b.ID, robot, owner.ID}, "action": action}
		for name, value := range more {
			body[name] = value
		}
		return c.Post("/api/users/bulk", body)
	}
	for _, action := range []string{"unlock", "sign_out"} {
		bulk(key, action, nil).Want(403, "forbidden").Says("API key cannot")
	}
	bulk(key, "set_role", object{"role": "readonly"}).Want(200).Has("done", 0).Says("can only change")
	bulk(key, "enable", nil).Want(200).Has("done", 0)
	bulk(owner, "set_role", nil).Want(400, "invalid_request").Says("which role")
	bulk(owner, "set_expiry", nil).Want(400, "invalid_request").Says("null for never")
	bulk(owner, "promote", nil).Want(400, "invalid_request")
	a.Me().Want(200)

	bulk(owner, "sign_out", nil).Want(200).Has("done", 3).Has("failures.*.username", "[owner]").Says("That is you")
	a.Me().Want(401, "invalid_token")
	bulk(key, "disable", nil).Want(200).Has("done", 2)
	owner.Get("/api/users?state=disabled").Has("users.*.username", "[a robot]")
	bulk(owner, "set_role", object{"role": "admin"}).Want(200).Has("done", 2)
	owner.Get("/api/users?role=admin").Has("users.*.username", "[a b]")
	bulk(owner, "delete", nil).Want(200).Has("done", 3)
	owner.Get("/api/users").Has("users.*.username", "[owner]")
}
