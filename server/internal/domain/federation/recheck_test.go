package federation_test

import (
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

const day = 24 * time.Hour

// wait moves the clock, which ends the owner's session too.
func (w *world) wait(d time.Duration) {
	w.Clock.Advance(d)
	w.owner = w.Nobody().Login("owner", apptest.Password).Want(200).Session()
}

func TestEverythingPausesUntilTheNextSignInThroughTheProvider(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		w := connect(t, db, "oidc", atExample(object{"recheck_days": 2}))
		client, other := w.AddRelyingParty(w.owner, "client", nil, nil), w.Sibling()
		wiki := w.owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test:" + w.Port(), "upstream": apptest.Upstream(t)}).Want(201).Text("url")
		browser := w.admitted(colleague("one"))
		path := "/api/users/" + browser.ID
		browser.Put(path+"/password", object{"new_password": apptest.Password}).Want(200)
		key, passkey := browser.NewKey(nil), w.AddPasskey(browser)
		second := w.AddProvider(w.owner, "github", nil)
		second.Link(browser)

		// No other way in starts the count again.
		w.wait(2*day - time.Minute)
		session := w.Nobody().Login("one@example.com", apptest.Password).Want(200).Session()
		tokens := client.SignIn(session, "scope", "openid offline_access")
		apptest.Equal(t, "another provider", second.SignIn(w.NewBrowser()).Query().Get("error"), "")
		key.On(other).Me().Want(200)
		w.owner.Get(path).Has("paused", false)
		w.owner.Get("/api/users?state=paused").Has("users", "[]")

		w.wait(time.Minute)
		w.owner.Get(path).Has("paused", true).Has("active", true)
		w.owner.Get("/api/users?state=paused").Has("users.*.id", []string{path[len("/api/users/"):]})
		w.owner.Get(path+"/access").Has("apps.0.reason", "paused")
		session.Me().Want(401, "invalid_token")
		key.Get(wiki).Want(401, "invalid_token")
		key.On(other).Me().Want(401, "invalid_token")
		w.Userinfo(tokens.Access).Want(401, "invalid_token")
		client.Refresh(tokens.Refresh).Want(400, "invalid_grant")
		w.Nobody().Login("one@example.com", "wrong").Want(401, "invalid_credentials")
		w.Nobody().Login("one@example.com", apptest.Password).Want(403, "recheck_required").Says("Sign in with oidc")
		w.Nobody().Post("/api/auth/login/passkey", passkey.Answer()).Want(403, "recheck_required")
		apptest.Equal(t, "another provider", second.SignIn(w.NewBrowser()).Query().Get("error"), "recheck_required")
		w.owner.Get("/api/audit?action=login&outcome=failure").Says("password: recheck_required")

		// Nor does a sign-in that the provider's domains refuse.
		moved := colleague("one")
		moved.Email = "one@elsewhere.example"
		w.refused(moved, "forbidden", "no verified address")
		key.Me().Want(401, "invalid_token")

		w.admitted(colleague("one"))
		session.Me().Want(200)
		key.Get(wiki).Want(200)
		key.On(other).Me().Want(200)
		client.Refresh(tokens.Refresh).Want(200)
	})
}

func TestRecheckCountsFromWhenItWasTurnedOn(t *testing.T) {
	w := start(t, "oidc", atExample(object{}))
	w.owner.Get("/api/providers").Has("providers.0.recheck_days", 0)
	key := w.admitted(colleague("one")).NewKey(nil)
	w.wait(40 * day)
	key.Me().Want(200)
	for _, days := range []int{-1, 366} {
		w.set(object{"recheck_days": days}).Want(400, "invalid_request")
	}
	w.set(object{"recheck_days": 30}).Want(200)
	w.wait(29 * day)
	key.Me().Want(200)
	// Saving it again, or changing the number, gives nobody a new start.
	w.set(object{"recheck_days": 31}).Want(200)
	w.wait(2 * day)
	key.Me().Want(401, "invalid_token")
	w.set(object{"recheck_days": 0}).Want(200)
	key.Me().Want(200)
}

func TestOnlyASuperadminTakesSomeoneOutOfTheRecheck(t *testing.T) {
	w := start(t, "oidc", atExample(object{"recheck_days": 1}))
	person, boss := w.admitted(colleague("one")), w.admitted(colleague("boss"))
	local := w.Browser(w.AddUser("local", role.Admin).Username)
	w.provider.SetUser(colleague("linked"))
	w.provider.Link(local)
	personsKey, bossKey, localKey := person.NewKey(nil), boss.NewKey(nil), local.NewKey(nil)
	w.owner.Put("/api/users/"+boss.ID, object{"role": "superadmin"}).Want(200)

	w.AddPasskey(person)
	link := person.Get("/api/auth/methods").Has("identities.0.required", true).Text("identities.0.id")
	person.Delete("/api/auth/identities/"+link).Want(409, "conflict").Says("Only a superadmin can release it")
	release := "/api/users/" + person.ID + "/release"
	person.Post(release, nil).Want(403, "forbidden")
	local.Post(release, nil).Want(403, "forbidden")

	w.wait(day)
	personsKey.Me().Want(401, "invalid_token")
	bossKey.Me().Want(200)
	localKey.Me().Want(200)
	w.owner.Post(release, nil).Want(200).Has("paused", false).Has("source", "local")
	personsKey.Me().Want(200)
	w.owner.Get("/api/audit?action=user.release").Has("events.0.detail", "from: oauth_oidc")
	w.admitted(colleague("one")).Delete("/api/auth/identities/" + link).Want(204)
}

func TestASecondAccountAtTheProviderDoesNotStandInForTheOneThatLeft(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		w := connect(t, db, "oidc", atExample(object{"recheck_days": 1}))
		browser := w.admitted(colleague("one"))
		key, private := browser.NewKey(nil), colleague("private")
		private.Email = "private@elsewhere.example"
		w.Clock.Advance(time.Second)
		w.provider.SetUser(private)
		apptest.Equal(t, "linking", w.provider.Link(browser), "/account?error=forbidden&provider=oidc")
		w.owner.Get("/api/audit?outcome=failure").Says("oauth_oidc to link: forbidden").Says("private@elsewhere.example")
		w.provider.SetUser(colleague("shared"))
		w.provider.Link(browser)
		browser.Get("/api/auth/methods").Has("identities.*.required", "[true false]")

		w.wait(day - time.Hour)
		w.admitted(colleague("shared"))
		w.wait(time.Hour)
		w.refused(colleague("shared"), "recheck_required", "linked first")
		key.Me().Want(401, "invalid_token")
		w.admitted(colleague("one"))
		key.Me().Want(200)
	})
}

func TestLosingTheLinkDoesNotEndTheRecheck(t *testing.T) {
	w := start(t, "oidc", atExample(object{}))
	browser := w.admitted(colleague("one"))
	path := "/api/users/" + browser.ID
	browser.Put(path+"/password", object{"new_password": apptest.Password}).Want(200)
	key := browser.NewKey(nil)
	browser.Delete("/api/auth/identities/" + browser.Get("/api/auth/methods").Text("identities.0.id")).Want(204)
	w.set(object{"recheck_days": 2}).Want(200)
	key.Me().Want(200).Has("source", "oauth_oidc")
	w.wait(2 * day)
	key.Me().Want(401, "invalid_token")
	w.Nobody().Login("one@example.com", apptest.Password).Want(403, "recheck_required").Says("no longer linked")

	// A reset of their access leaves them the same days to link it again.
	temporary := w.owner.Post(path+"/reset-access", nil).Want(200).Text("temporary_password")
	w.wait(day)
	w.Nobody().Login("one@example.com", temporary).Want(200)
	w.wait(day)
	w.Nobody().Login("one@example.com", temporary).Want(403, "recheck_required")
}

func TestResetLeavesAPausedPersonOnlyTheTemporaryPassword(t *testing.T) {
	w := start(t, "oidc", atExample(object{"recheck_days": 2}))
	leaver := "/api/users/" + w.admitted(colleague("leaver")).ID
	w.wait(2 * day)
	stays := "/api/users/" + w.admitted(colleague("stays")).ID
	w.owner.Post(stays+"/reset-access", nil).Want(200).Says("gets any reset link")
	w.owner.Get(stays).Has("email", "stays@example.com")

	temporary := w.owner.Post(leaver+"/reset-access", nil).Want(200).Text("temporary_password")
	w.owner.Get(leaver).Has("paused", false).Has("email", "")
	w.owner.Get("/api/audit").Says("pause ended")
	w.Nobody().Login("leaver@example.com", temporary).Want(200)
}

func TestDeletingAProviderDisablesThoseWhomItHadPaused(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		w := connect(t, db, "oidc", atExample(object{"recheck_days": 2}))
		leaver := w.admitted(colleague("leaver"))
		leaversKey := leaver.NewKey(nil)
		w.wait(2 * day)
		key := w.admitted(colleague("stays")).NewKey(nil)
		key.Me().Want(200)
		w.owner.Delete(w.provider.Path).Want(204)
		leaversKey.Me().Want(401, "invalid_token")
		w.owner.Get("/api/users/"+leaver.ID).Has("active", false)

		// A later one of the same name never knew them.
		w.wait(day)
		w.provider = w.AddProvider(w.owner, "oidc", atExample(object{"recheck_days": 1}))
		w.wait(2 * day)
		path := "/api/users/" + key.Me().Want(200).Has("source", "local").Text("id")

		// Once they have linked it, it stays their origin.
		temporary := w.owner.Post(path+"/password", nil).Want(200).Text("temporary_password")
		w.Nobody().Login("stays@example.com", temporary).Session().Put(path+"/password", object{"current_password": temporary, "new_password": apptest.Password}).Want(200)
		browser := w.Browser("stays@example.com")
		w.provider.SetUser(colleague("stays"))
		w.provider.Link(browser)
		w.owner.Post(path+"/reset-access", nil).Want(200)
		w.wait(day)
		w.owner.Get(path).Has("paused", true)
	})
}
