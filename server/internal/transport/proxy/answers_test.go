package proxy_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestAccessPeopleAndTryAgreeWithTheGate(t *testing.T) {
	open := startGuarded(t, nil)
	apps := []guarded{
		open.add(t, "admins", object{"min_role": "admin"}), open.add(t, "both", object{"min_role": "user", "groups": []string{"crew", "finance"}}),
		open.add(t, "factor", object{"second_factor": true, "groups": []string{"finance"}}), open,
	}
	people := map[string]*apptest.Client{
		"admin": open.Person("admin", role.Admin), "careful": open.Person("careful", role.User, "finance"), "clerk": open.Person("clerk", role.User, "finance"),
		"disabled": open.Person("disabled", role.User, "crew"), "expired": open.Person("expired", role.User, "crew"), "reader": open.Person("reader", role.Readonly, "crew"),
	}
	open.EnrolTOTP(people["careful"])
	open.owner.Put("/api/users/"+people["disabled"].ID, object{"active": false}).Want(200)
	open.owner.Put("/api/users/"+people["expired"].ID, object{"expires_at": open.Clock.Now().Add(-time.Second)}).Want(200)

	for name, want := range map[string]string{
		"admin": "[admitted group group admitted]", "careful": "[role admitted admitted admitted]", "clerk": "[role admitted second_factor admitted]",
		"disabled": "[disabled disabled disabled disabled]", "expired": "[expired expired expired expired]", "reader": "[role role group admitted]",
	} {
		c := people[name]
		access := open.owner.Get("/api/users/"+c.ID+"/access").Want(200).Has("apps.*.reason", want)
		for i, app := range apps {
			passes, reason := c.Get(app.url).Status == 200, access.Text(fmt.Sprint("apps.", i, ".reason"))
			access.Has(fmt.Sprint("apps.", i, ".admitted"), passes)
			people["admin"].Post(app.api+"/test", object{"method": "get", "path": "/", "username": name}).Want(200).Has("allowed", passes).Has("reason", reason)
			listed := slices.Contains(open.owner.Get(app.api+"/people").Value("users.*.username").([]any), any(name))
			apptest.Equal(t, name+" is listed for "+app.url, listed, passes || reason == "second_factor")
		}
	}
	open.owner.Get("/api/users/"+people["clerk"].ID+"/access").Has("apps.0.cure.min_role", "admin").Has("apps.1.message", "As a member of finance.")
	open.owner.Get("/api/users/"+people["reader"].ID+"/access").Has("apps.2.cure.groups", "[finance]").Has("apps.3.limits", "[They can read, and change nothing.]")
	open.owner.Post(open.api+"/test", object{"method": "GET", "path": "/", "username": "nobody"}).Want(404, "not_found").Says("Nobody has that username")
	open.owner.Post(open.api+"/test", object{"method": "GET", "path": "/", "user_id": open.owner.ID, "role": "user"}).Want(400, "invalid_request").Says("one of")
}

func TestAdminLearnsOnlyTheNamesOfAnAppsPeople(t *testing.T) {
	g := startGuarded(t, nil)
	admin, id := g.Person("admin", role.Admin), g.AddUser("ada", role.User, "crew").ID
	g.owner.Put("/api/users/"+id, object{"email": "hidden@example.com", "display_name": "Ada Ito"}).Want(200)
	admin.Get(g.api+"/people?q=ito").Want(200).Has("users", []object{{"id": id, "username": "ada", "display_name": "Ada Ito"}})
	admin.Get(g.api+"/people?q=hidden&limit=1").Has("users", "[]").Has("next_cursor", nil)
	admin.Post(g.api+"/test", object{"method": "GET", "path": "/", "username": "hidden@example.com"}).Want(404, "not_found")
	g.owner.Get(g.api+"/people?q=hidden").Has("users.0.groups", "[crew]")
	first := admin.Get(g.api+"/people?limit=2").Has("users.*.username", "[ada admin]")
	admin.Get(g.api+"/people?limit=2&cursor="+first.Text("next_cursor")).Has("users.*.username", "[owner]").Has("next_cursor", nil)
}

func TestRefusalIsListedWithItsCureUntilThatIsApplied(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		g := guarded{Server: s, owner: s.Owner()}.add(t, "wiki", object{"rules": []object{{"path": "/pay/*", "groups": []string{"finance"}}}})
		ada := s.Person("ada", role.User)
		key := ada.NewKey(object{"name": "viewer", "read_only": true})
		s.Nobody().Get(g.url+"/pay/").Want(401, "invalid_token")
		ada.Get(g.url + "/").Want(200)
		g.owner.Get(g.api+"/refusals").Want(200).Has("refusals", "[]")

		key.Post(g.url+"/notes", nil).Want(403, "forbidden")
		for _, path := range []string{"/pay/june", "/pay/july?secret=1"} {
			s.Clock.Advance(time.Second)
			ada.Get(g.url+path).Want(403, "forbidden")
			g.owner.Get(g.api + "/refusals").Want(200)
		}
		for _, list := range []string{g.api, "/api/users/" + ada.ID} {
			g.owner.Get(list+"/refusals").Has("refusals.*.reason", "[group read_only]").Has("refusals.*.count", "[2 1]").Has("refusals.*.cured", "[false false]").
				Has("refusals.0.username", "ada").Has("refusals.0.path", "/pay/july").Has("refusals.0.cure.groups", "[finance]").Has("refusals.0.cure.rule", 0).
				Has("refusals.1.key_name", "viewer").Has("refusals.1.cure.min_role", nil).Says("only for members of finance")
		}
		g.owner.Put("/api/users/"+ada.ID, object{"groups": []string{"finance"}}).Want(200)
		g.owner.Put(g.api, object{"rules": []object{}}).Want(200)
		g.owner.Get(g.api+"/refusals").Has("refusals.*.cured", "[true false]").Has("refusals.0.cure", nil)

		// One that is still queued when its person goes must not block the rest.
		key.Post(g.url+"/notes", nil).Want(403, "forbidden")
		g.owner.Delete("/api/users/" + ada.ID).Want(204)
		s.Person("reader", role.Readonly).Post(g.url+"/notes", nil).Want(403, "forbidden")
		g.owner.Get(g.api+"/refusals").Has("refusals.*.username", "[reader]").Has("refusals.0.cure.min_role", "user")
	})
}

func TestRefusalsAreBoundedAndNeverWaitForTheDatabase(t *testing.T) {
	t.Parallel()
	db := apptest.SQLite(t)
	s := db.Start(t)
	var rules []object
	for i := range 60 {
		rules = append(rules, object{"path": fmt.Sprintf("/%d/*", i), "min_role": "admin"})
	}
	g := guarded{Server: s, owner: s.Owner()}.add(t, "wiki", object{"rules": rules})
	people := []*apptest.Client{s.Person("a", role.User), s.Person("b", role.User)}
	release := db.HoldWriter(t)
	for _, c := range people {
		for i := range rules {
			s.Clock.Advance(time.Millisecond)
			c.Get(fmt.Sprintf("%s/%d/%s", g.url, i, strings.Repeat("x", 600))).Want(403, "forbidden")
		}
	}
	release()
	newest := g.owner.Get(g.api+"/refusals").Has("refusals.0.username", "b").Has("refusals.0.cure.rule", 59)
	apptest.Equal(t, "rows and the path's length", []int{db.Count(t, "SELECT count(*) FROM refusals"), len(newest.Text("refusals.0.path"))}, "[100 500]")
}

func TestRefusedOpenIDSignInIsListed(t *testing.T) {
	g := startGuarded(t, nil)
	chat := g.AddRelyingParty(g.owner, "chat", object{"groups": []string{"crew"}}, nil)
	ada := g.AddUser("ada", role.User)
	g.Browser("ada").Navigate(chat.Request()).Want(403).Says("only for members of crew")
	g.owner.Get(chat.Path+"/refusals").Has("refusals.0.method", "").Has("refusals.0.cure.groups", "[crew]").Has("refusals.0.cured", false)
	g.owner.Put("/api/users/"+ada.ID, object{"groups": []string{"crew"}}).Want(200)
	g.owner.Get(chat.Path+"/refusals").Has("refusals.0.cured", true)
}

func TestObservationsTellStrangersApartAndFitTheirCures(t *testing.T) {
	g := startGuarded(t, object{"mode": "observe", "groups": []string{"finance"}})
	ada := g.Person("ada", role.User)
	for i, c := range []*apptest.Client{ada, g.Nobody().From("127.0.0.3").With("User-Agent", "curl/8"), g.Nobody().From("127.0.0.2").With("User-Agent", "Uptime-Kuma/1")} {
		for range i + 1 {
			c.Get(g.url + "/status").Want(200)
		}
	}
	g.owner.Get(g.api+"/observations").Has("observations.*.ip_address", "[127.0.0.2 127.0.0.3 127.0.0.1]").Has("observations.0.user_agent", "Uptime-Kuma/1").
		Has("observations.0.address_known", true).Has("observations.0.cure.groups", nil).Has("observations.2.cure.groups", "[finance]").Has("observations.2.user_id", ada.ID)
	g.owner.Put(g.api, object{"exemptions": []object{{"path": "/status", "networks": []string{"127.0.0.2"}}}}).Want(200)
	g.owner.Get(g.api+"/observations").Has("observations.*.cured", "[true false false]")
}

func TestPromotionThatWaitsIsNoCureYet(t *testing.T) {
	g := startGuarded(t, object{"min_role": "admin"})
	ada := g.Person("ada", role.User)
	g.EnrolTOTP(g.owner)
	g.owner.Put("/api/settings", object{"second_factor_from": "admin"}).Want(200)
	ada.Get(g.url+"/").Want(403, "forbidden")
	g.owner.Put("/api/users/"+ada.ID, object{"role": "admin"}).Want(200)
	g.Clock.Advance(time.Second)
	ada.Get(g.url+"/").Want(403, "forbidden").Says("second factor")
	g.owner.Get(g.api+"/refusals").Has("refusals.*.reason", "[pending_role role]").Has("refusals.*.cured", "[false false]").Has("refusals.1.cure.min_role", nil).Says("set up a second factor")
	g.owner.Get("/api/users/"+ada.ID+"/access").Has("apps.0.admitted", false).Has("apps.0.reason", "pending_role")
	g.owner.Post(g.api+"/test", object{"method": "GET", "path": "/", "user_id": ada.ID}).Has("allowed", false)

	g.EnrolTOTP(ada)
	ada.Get(g.url + "/").Want(200)
	g.owner.Get(g.api+"/refusals").Has("refusals.*.cured", "[true true]")
}

func TestObservationsOfferNoCureThatWouldNotFit(t *testing.T) {
	g := startGuarded(t, object{"mode": "observe"})
	added := g.owner.Post("/api/users", object{"username": "newcomer", "role": "user"}).Want(201)
	newcomer := g.Nobody().Login("newcomer", added.Text("temporary_password")).Session()
	newcomer.Get(g.url + "/a").Want(200)
	g.Clock.Advance(time.Second)
	g.Nobody().With("Origin", "http://other.example", "Sec-Fetch-Site", "cross-site").Post(g.url+"/b", nil).Want(200)
	g.owner.Get(g.api+"/observations").Has("observations.*.caller", "[ newcomer]").Has("observations.0.address_known", false).
		Has("observations.1.reason", "password_change_required").Has("observations.1.cure.message", "Have them open Stagedoor and choose their own password.")
	g.owner.Put(g.api, object{"exemptions": []object{{"path": "/b", "networks": []string{"127.0.0.1"}}}}).Want(200)
	g.owner.Get(g.api+"/observations").Has("observations.*.cured", "[false false]")
	g.owner.Put(g.api, object{"public_paths": []string{"/b"}}).Want(200)
	newcomer.Put("/api/users/"+newcomer.ID+"/password", object{"new_password": apptest.Password}).Want(200)
	g.owner.Get(g.api+"/observations").Has("observations.*.cured", "[true true]")
}

func TestNoExemptionCuresACrossSiteRefusal(t *testing.T) {
	g := startGuarded(t, object{"groups": []string{"crew"}})
	ada := g.Person("ada", role.User)
	panel := ada.NewKey(nil).With("Origin", "http://other.example", "Sec-Fetch-Site", "cross-site")
	for _, step := range []struct {
		target string
		change object
		status int
	}{
		{g.api, object{}, 403}, {g.api, object{"exemptions": []object{{"path": "/a", "networks": []string{"127.0.0.1"}}}}, 403}, {"/api/users/" + ada.ID, object{"groups": []string{"crew"}}, 200},
	} {
		g.owner.Put(step.target, step.change).Want(200)
		panel.Post(g.url+"/a", nil).Want(step.status)
		g.owner.Get(g.api+"/refusals").Has("refusals.0.cured", step.status == 200)
	}
}
