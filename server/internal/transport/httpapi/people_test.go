package httpapi_test

import (
	"bytes"
	"encoding/csv"
	"image"
	"image/png"
	"net/http"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestLastSuperadminIsProtected(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		self := "/api/users/" + owner.ID
		owner.Put(self, object{"role": "admin"}).Want(409, "last_superadmin")
		owner.Put(self, object{"active": false}).Want(409, "last_superadmin")
		owner.Delete(self).Want(409, "last_superadmin")

		pair := []*apptest.Client{owner, s.Person("second", role.Superadmin).On(s.Sibling())}
		for range 4 {
			statuses := apptest.Race(2, func(i int) *apptest.Reply { return pair[i].Put("/api/users/"+pair[1-i].ID, object{"role": "user"}) })
			apptest.Equal(t, "demotions", statuses[200], 1)
			winner := slices.IndexFunc(pair, func(c *apptest.Client) bool { return c.Me().Text("role") == "superadmin" })
			pair[winner].Put("/api/users/"+pair[1-winner].ID, object{"role": "superadmin"}).Want(200)
		}
	})
}

func TestNamesShareOneNamespaceAndOwnEmailsNeedConfirming(t *testing.T) {
	s, owner := start(t, "--upstream", apptest.Upstream(t))
	owner.Post("/api/users", object{"username": "Taken", "email": "taken@example.com", "role": "user"}).Want(201).Has("user.created_by", "owner")
	for _, name := range []string{"taken", "ＴＡＫＥＮ", "TAKEN@example.com"} {
		owner.Post("/api/users", object{"username": name, "role": "user"}).Want(409, "conflict")
	}
	user := s.Person("user", role.User)
	user.Put("/api/auth/me", object{"email": "Taken@example.com"}).Want(409)
	user.Put("/api/auth/me", object{"email": "boss@example.com", "display_name": "Zoë", "role": "admin"}).Want(200).Has("role", "user").Has("email_confirmed", false)
	user.Get(s.Origin()+"/").Has("headers.remote-email", nil).Has("headers.remote-name", "Zo%C3%AB")
	owner.Put("/api/users/"+user.ID, object{"email": "boss@example.com"}).Has("email_confirmed", true).Has("display_name", "Zoë")
	user.Get(s.Origin()+"/").Has("headers.remote-email", "boss@example.com")
	s.Nobody().Login("BOSS@example.com", password).Want(200)
}

func TestEnablingSomeoneRevivesNoSession(t *testing.T) {
	s, owner := start(t)
	user := s.Person("user", role.User)
	key, path := user.NewKey(nil), "/api/users/"+user.ID
	owner.Put(path, object{"active": false}).Want(200)
	owner.Put(path, object{"active": true}).Want(200)
	user.Me().Want(401)
	key.Me().Want(200)
	user = s.Browser("user")
	owner.Post(path+"/sign-out", object{"revoke_keys": true}).Want(204)
	user.Me().Want(401)
	key.Me().Want(401)
}

func TestGroupsRenameEverywhereAndNeverWidenAccess(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		user := s.Person("user", role.User, "Crew", "spare")
		user.Me().Has("groups", "[Crew spare]")
		app := "/api/apps/" + owner.Post("/api/apps", object{
			"name": "Wiki", "url": "http://wiki.test", "groups": []string{"crew"}, "rules": []object{{"path": "/a", "groups": []string{"CREW"}}},
		}).Want(201).Has("groups", "[Crew]").Text("id")
		groups := owner.Get("/api/groups").Has("groups.*.member_count", "[1 1]")
		crew, spare := "/api/groups/"+groups.Text("groups.0.id"), "/api/groups/"+groups.Text("groups.1.id")

		owner.Put(spare, object{"name": "crew"}).Want(409)
		owner.Delete(crew).Want(409).Says("Wiki")
		owner.Put(crew, object{"name": "Cast"}).Want(204)
		owner.Get(app).Has("groups", "[Cast]").Has("rules.0.groups", "[Cast]")
		user.Me().Has("groups", "[Cast spare]")
		user.Get("/api/auth/apps").Has("apps.*.name", "[Wiki]")
		owner.Get("/api/auth/apps").Has("apps", "[]")
		owner.Delete(spare).Want(204)
		user.Me().Has("groups", "[Cast]")
	})
}

func TestPictureIsStoredAsWebPAndRemoved(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		owner := db.Start(t).Owner()
		var file bytes.Buffer
		apptest.Check(t, png.Encode(&file, image.NewGray(image.Rect(0, 0, 300, 300))))
		owner.Upload("/api/auth/me/avatar", "other", file.Bytes()).Want(400).Says("avatar")
		owner.Upload("/api/auth/me/avatar", "avatar", []byte("<svg onload=alert(1)>")).Want(400)
		first := owner.Upload("/api/auth/me/avatar", "avatar", file.Bytes()).Want(200).Text("avatar_url")
		second := owner.Upload("/api/auth/me/avatar", "avatar", file.Bytes()).Want(200).Text("avatar_url")
		apptest.Equal(t, "same URL", first == second, false)
		apptest.Equal(t, "type", http.DetectContentType([]byte(owner.Get(second).Want(200).Body)), "image/webp")
		owner.Delete("/api/auth/me/avatar").Want(204)
		owner.Me().Has("avatar_url", nil)
		owner.Get(second).Want(404)
	})
}

func TestAuditLogOutlivesPeopleAndExportsSafely(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		s.Clock.Advance(time.Minute)
		since := s.Clock.Now().UTC().Format(time.RFC3339)
		user := s.Person("Leaver", role.User)
		user.NewKey(object{"name": "=cmd|' /c calc'!A0"})
		s.Nobody().Login("leaver", "wrong").Want(401)
		s.Nobody().Login("nobody", "wrong").Want(401)
		owner.Put("/api/users/"+owner.ID, object{"role": "user"}).Want(409)
		owner.Delete("/api/users/" + user.ID).Want(204)

		owner.Get("/api/audit?from="+since).Has("events.*.action", "[user.delete login login key.create login user.create]")
		owner.Get("/api/audit?to="+since).Has("events.*.action", "[login user.create setup]")
		owner.Get("/api/audit?actor=leaver").Has("events.*.action", "[key.create login]").Has("events.0.actor_id", user.ID).Has("events.0.ip_address", "127.0.0.1")
		owner.Get("/api/audit?outcome=failure&action=login").Has("events.*.target_name", "[ Leaver]")
		first := owner.Get("/api/audit?limit=3&target=Leaver").Has("events.*.action", "[user.delete login login]")
		owner.Get("/api/audit?limit=3&target=Leaver&cursor="+first.Text("next_cursor")).Has("events.*.action", "[user.create]").Has("next_cursor", nil)

		rows, err := csv.NewReader(strings.NewReader(owner.Get("/api/audit/export?action=key.create").Want(200).Body)).ReadAll()
		apptest.Check(t, err)
		apptest.Equal(t, "cell", rows[1][slices.Index(rows[0], "target_name")], "'=cmd|' /c calc'!A0")
	})
}

func TestSettingsHoldAtOnceOnEveryInstance(t *testing.T) {
	s, owner := start(t)
	other := s.Sibling()
	other.Nobody().Get("/api/auth/options").Has("name", "Stagedoor")
	owner.Put("/api/settings", object{"name": "Studio", "min_password_length": 40}).Want(200).Has("theme", "system")
	other.Nobody().Get("/api/auth/options").Has("name", "Studio")
	owner.On(other).Put("/api/users/"+owner.ID+"/password", object{"current_password": password, "new_password": password + " more"}).Want(400, "weak_password").Says("40")
	owner.Get("/api/audit?action=settings.update").Says("min_password_length: 12 → 40")
}
