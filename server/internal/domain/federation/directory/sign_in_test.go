package directory_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/ldaptest"
)

func signIn(w *world) {
	w.ldap.Person("editor")
	w.login("editor").Want(401, "invalid_credentials")
	w.sync("1 0 0 0 0 0", object{"dry_run": true}).Has("changes.*.username", "[editor]")
	w.owner.Get("/api/users").Has("users.*.username", "[owner]")
	w.sync("1 0 0 0 0 0")
	for _, wrong := range []string{"wrong", " ", "\x00", ldaptest.Password + "\x00x"} {
		w.Nobody().Login("editor", wrong).Want(401, "invalid_credentials")
		w.Clock.Advance(time.Minute)
	}
	w.Nobody().Login("editor", "").Want(400, "invalid_request")
	editor := w.login("EDITOR@example.test").Want(200).Has("user.source", "directory").Has("user.display_name", "The editor").Has("user.email_confirmed", true).
		Has("user.role", "user").Has("user.has_password", true).Session()
	w.owner.Get("/api/audit?action=login&outcome=failure&target=editor").Has("events.0.detail", "wrong password")
	w.Clock.Advance(10 * time.Minute)
	editor.Post("/api/auth/reauthenticate", object{"password": "wrong"}).Want(401, "invalid_password")
	editor.Post("/api/auth/reauthenticate", object{"password": ldaptest.Password}).Want(204)
	apptest.Equal(w.t, "stored passwords", w.db.Count(w.t, "SELECT count(*) FROM users WHERE password_hash <> ''"), 1)

	w.EnrolTOTP(editor)
	w.login("editor").Want(401, "second_factor_required")
	w.owner.Post("/api/auth/reauthenticate", object{"password": apptest.Password}).Want(204)
	w.owner.Put(route, w.ldap.Settings(object{"url": w.ldap.PlainURL, "start_tls": true})).Want(200)
	w.login("editor").Want(401, "second_factor_required")
	apptest.Equal(w.t, "passwords in the log", strings.Contains(w.Log.String(), "the-directory"), false)
}

func rename(w *world) {
	was := w.ldap.Person("editor")
	w.sync("1 0 0 0 0 0")
	session := w.login("editor").Want(200).Session()
	w.ldap.Add("ou=moved,"+w.ldap.Base, ldaptest.Attributes{"objectClass": {"organizationalUnit"}})
	now := w.ldap.Move(was, "renamed", "ou=moved,"+w.ldap.Base)
	w.ldap.SetUsername(now, "renamed")
	w.ldap.Set(now, "mail", "renamed@example.test")
	w.ldap.AddPerson(was, "editor", "The-newcomers-own-3")

	// Even before a sync, the newcomer's password does not open the account.
	w.Nobody().Login("editor", "The-newcomers-own-3").Want(401, "invalid_credentials")
	w.login("editor").Want(200).Has("user.id", session.ID)
	w.sync("0 1 0 0 0 1").Says("The account of another entry signs in as editor")
	session.Me().Want(200).Has("username", "editor").Has("email", "renamed@example.test")
	w.ldap.Delete(now)
	w.login("editor").Want(401, "invalid_credentials")
	w.Nobody().Login("editor", "The-newcomers-own-3").Want(401, "invalid_credentials")
	w.owner.Get("/api/audit?action=login&outcome=failure").Has("events.0.detail", "no longer in the directory")
}

func outage(w *world) {
	w.ldap.Person("editor")
	w.sync("1 0 0 0 0 0")
	session := w.login("editor").Want(200).Session()
	passkey := w.AddPasskey(session)
	w.ldap.Stop()
	for range 6 {
		w.login("editor").Want(503, "unavailable").Says("directory")
	}
	session.Me().Want(200)
	w.Nobody().Login("owner", apptest.Password).Want(200)
	w.Nobody().Post("/api/auth/login/passkey", passkey.Answer()).Want(200)
	for range 2 {
		w.owner.Post(route+"/sync", nil).Want(502, "bad_gateway").Says("could not connect").Says("Nobody was changed")
	}
	w.owner.Get(route).Says("could not connect")
	w.owner.Get("/api/audit?action=directory.sync").Has("events.*.outcome", "[failure success]")
	w.ldap.Start()
	w.login("editor").Want(200)
	w.sync("0 0 0 0 0 0")
}

func TestDirectoryPasswordsAreUnderTheLimitsOnGuessing(t *testing.T) {
	w := start(t)
	w.ldap.Person("editor")
	w.sync("1 0 0 0 0 0")
	apptest.Equal(t, "guesses", apptest.Race(20, func(i int) *apptest.Reply {
		return w.Nobody().From(fmt.Sprint("127.0.1.", i+1)).Login("editor", "wrong")
	}), map[int]int{401: 5, 429: 15})
	w.login("editor").Want(429, "too_many_attempts")
	w.owner.Post(w.path("editor")+"/unlock", nil).Want(204)
	w.login("editor").Want(200)
}

func TestDirectoryPeopleCannotGetALocalPassword(t *testing.T) {
	w := start(t)
	w.AddMailbox(w.owner)
	w.ldap.Group("crew", w.ldap.Person("editor"))
	w.sync("1 0 0 0 0 0")
	editor, path := w.login("editor").Session(), w.path("editor")
	key := editor.NewKey(nil)
	editor.Put(path+"/password", object{"current_password": ldaptest.Password, "new_password": apptest.Password}).Want(409, "conflict").Says("directory password")
	w.owner.Post(path+"/password", nil).Want(409, "conflict")
	w.owner.Post(path+"/invite", nil).Want(409, "conflict")
	w.Nobody().Post("/api/auth/password-reset", object{"username": "editor"}).Want(202)
	editor.Put("/api/auth/me", object{"display_name": "Other"}).Want(409, "conflict").Says("comes from the directory")
	w.owner.Put(path, object{"email": "other@example.test"}).Want(409, "conflict")
	w.owner.Put(path, object{"email": "editor@example.test", "role": "admin"}).Want(200)
	w.sync("0 0 0 0 0 0")
	w.owner.Post(path+"/reset-access", nil).Want(200).Has("temporary_password", "").Has("remaining.*.kind", "[directory]")
	key.Me().Want(401, "invalid_token")
	w.user("editor").Has("groups", "[crew]").Has("email", "editor@example.test")
	w.Service().SignIn.Mail.Close()
	apptest.Equal(t, "links", w.db.Count(t, "SELECT count(*) FROM tickets"), 0)

	w.owner.Post(path+"/release", nil).Want(200).Has("source", "local").Has("groups", "[crew]").Has("group_sources", nil)
	w.owner.Post(path+"/release", nil).Want(409, "conflict")
	w.login("editor").Want(401, "invalid_credentials")
	w.Nobody().Login("editor", w.owner.Post(path+"/password", nil).Want(200).Text("temporary_password")).Want(200)
	w.ldap.SetDisabled(w.ldap.DN("editor"), true)
	w.sync("0 0 0 0 0 0")
}

func TestSyncNeverManagesSuperadminsAndNobodyLocksThemselvesOut(t *testing.T) {
	w := start(t)
	w.ldap.Person("other")
	boss := w.ldap.Person("boss")
	w.owner.Put(route, object{"role_groups": object{"superadmin": []string{"it"}}}).Want(400, "invalid_request").Says("cannot make superadmins")
	w.owner.Put(route, object{"default_role": "superadmin"}).Want(400, "invalid_request")
	w.sync("2 0 0 0 0 0")
	w.owner.Put(w.path("boss"), object{"role": role.Superadmin}).Want(200)
	session := w.login("boss").Want(200).Session()
	session.Delete(route).Want(409, "conflict").Says("last way to sign in")
	session.Post(w.path("boss")+"/release", nil).Want(409, "conflict")
	w.ldap.SetDisabled(boss, true)
	w.sync("0 0 0 0 0 1").Says("This superadmin is disabled in the directory")
	w.login("boss").Want(401, "invalid_credentials")
	w.ldap.Delete(boss)
	w.sync("0 0 0 0 0 1").Says("This superadmin is missing from the directory")
	session.Me().Want(200).Has("role", "superadmin")

	w.owner.Delete(route).Want(204)
	w.owner.Get(route).Has("configured", false).Has("last_sync", nil)
	w.owner.Post(route+"/sync", nil).Want(409, "conflict")
	w.login("other").Want(503, "unavailable").Says("no longer uses")
	w.owner.Put(route, w.ldap.Settings(nil)).Want(200)
	w.sync("0 0 0 0 0 1")
	w.login("other").Want(200)
}

func TestKeyCannotHaveSomeoneMadeAfreshByDeletingThem(t *testing.T) {
	w := start(t)
	w.ldap.Person("barred")
	w.sync("1 0 0 0 0 0")
	key, path := w.owner.NewKey(object{"manage": true}), w.path("barred")
	key.Put(path, object{"active": false}).Want(200)
	key.Delete(path).Want(403, "forbidden").Says("next sync")
	key.Delete("/api/users/" + w.AddUser("local", role.User).ID).Want(204)
	w.owner.Delete(path).Want(204)
}

func TestUnconfirmedEmailKeepsNobodyFromAnAccount(t *testing.T) {
	w := start(t)
	w.Person("squatter", role.Readonly).Put("/api/auth/me", object{"email": "newhire@example.test"}).Want(200)
	w.ldap.Person("newhire")
	w.sync("1 0 0 0 0 1").Says("Another account signs in by newhire@example.test")
	w.login("newhire").Want(200).Has("user.email", "")
}

func TestUnconfirmedEmailInTheWayOfAUsernameIsNamed(t *testing.T) {
	w := start(t)
	w.owner.Put(route, object{"username_attribute": "mail"}).Want(200)
	local := w.Browser(w.AddUser("local", role.User).Username)
	local.Put("/api/auth/me", object{"email": "newcomer@example.test"}).Want(200)
	w.ldap.Person("newcomer")
	w.owner.Post(route+"/sync", object{}).Want(200).Says("as its unconfirmed email")
	w.owner.Put("/api/users/"+local.ID, object{"email": ""}).Want(200)
	w.owner.Post(route+"/sync", object{}).Want(200)
	w.login("newcomer@example.test").Want(200)
}
