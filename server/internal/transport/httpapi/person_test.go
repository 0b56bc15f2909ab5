package httpapi_test

import (
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestEachOfAPersonsWaysInEndsAlone(t *testing.T) {
	s, owner := start(t)
	laptop := s.Person("ada", role.User)
	phone, browser, person := s.Nobody().Login("ada", password).Session(), s.Browser("ada"), "/api/users/"+laptop.ID
	other := "/api/users/" + s.AddUser("other", role.User).ID
	// ends checks that the thing is found only under its own person, and only once.
	ends := func(thing string) {
		t.Helper()
		s.Clock.Advance(time.Second)
		owner.Delete(other+thing).Want(404, "not_found")
		owner.Delete(person + thing).Want(204)
		owner.Delete(person+thing).Want(404, "not_found")
	}

	owner.Get(person + "/sessions").Want(200).Says(phone.Me().Text("session.id"))
	ends("/sessions/" + phone.Me().Text("session.id"))
	phone.Me().Want(401, "invalid_token")

	wiki := s.AddRelyingParty(owner, "wiki", nil, nil)
	tokens := wiki.SignIn(browser)
	owner.Get(person+"/sign-ins").Has("sign_ins.*.name", "[wiki]")
	ends("/sign-ins/" + wiki.ID)
	s.Userinfo(tokens.Access).Want(401, "invalid_token")

	tools := owner.Post("/api/apps", object{"name": "tools", "url": "http://tools.localhost:" + s.Port(), "upstream": apptest.Upstream(t), "oauth_access": true}).Want(201).Text("url")
	program := s.Nobody().Bearer(s.Register(tools).Connect(browser).Access)
	program.Get(tools).Want(200)
	ends("/programs/" + owner.Get(person+"/programs").Text("programs.0.id"))
	program.Get(tools).Want(401, "invalid_token")

	s.AddProvider(owner, "oidc", nil).Link(browser)
	s.AddPasskey(laptop)
	s.EnrolTOTP(laptop)
	methods := owner.Get(person+"/methods").Want(200).Has("totp", true)
	ends("/identities/" + methods.Text("identities.0.id"))
	ends("/totp")
	owner.Get(person+"/methods").Has("totp", false).Has("recovery_codes_left", 0).Has("identities", "[]").Has("passkeys.0.id", methods.Text("passkeys.0.id"))
	ends("/passkeys/" + methods.Text("passkeys.0.id"))
	laptop.Me().Want(200)

	history := owner.Get("/api/audit?actor=owner&user_id=" + laptop.ID)
	history.Has("events.*.action", "[method.remove method.remove method.remove program.disconnect app.logout session.end]")
}

func TestOwnFactorsKeepTheirOwnRules(t *testing.T) {
	s, owner := start(t)
	s.EnrolTOTP(owner)
	owner.Delete("/api/users/"+owner.ID+"/totp").Want(409, "conflict").Says("under Account")
	owner.Get("/api/auth/methods").Has("totp", true)
	owner.Delete("/api/auth/totp").Want(204)
}

func TestHistoryHasAPersonsKeysAndOutlivesThem(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner, ada := s.Owner(), s.Person("ada", role.Admin)
		key := ada.NewKey(object{"manage": true})
		key.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test"}).Want(201)
		owner.Post("/api/groups", object{"name": "ada"}).Want(201)
		owner.Delete("/api/users/" + ada.ID + "/keys/" + key.KeyID).Want(204)
		owner.Delete("/api/users/" + ada.ID).Want(204)
		s.Person("ada", role.User)
		apptest.Equal(t, "history", pages(owner, "/api/audit?limit=2&user_id="+ada.ID, "events.*.action"), "[user.delete key.delete app.create key.create login user.create]")
		owner.Get("/api/audit?action=key.delete").Has("events.0.owner_id", ada.ID)
		owner.Get("/api/audit?user_id="+anyID).Want(200).Has("events", "[]")
	})
}
