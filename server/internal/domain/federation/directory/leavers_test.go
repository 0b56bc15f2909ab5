package directory_test

import (
	"context"
	"fmt"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/ldaptest"
)

func leavers(w *world) {
	names := []string{"deleted", "disabled", "unmatched", "suspended", "stays"}
	for _, name := range names {
		w.ldap.Person(name)
	}
	w.ldap.SetDisabled(w.ldap.Person("never"), true)
	w.sync("5 0 0 0 0 0").Has("people", 6)
	wiki, client := w.app(), w.AddRelyingParty(w.owner, "client", nil, nil)
	session := w.login("deleted").Want(200).Session()
	key, tokens := session.NewKey(nil), client.SignIn(session, "scope", "openid offline_access")
	socket, _ := key.Socket(wiki + "/ws")
	w.owner.Put(w.path("suspended"), object{"active": false}).Want(200)

	w.ldap.Delete(w.ldap.DN("deleted"))
	w.ldap.SetDisabled(w.ldap.DN("disabled"), true)
	w.ldap.SetDisabled(w.ldap.DN("suspended"), true)
	w.owner.Put(route, object{"user_filter": "(&(objectClass=person)(!(cn=unmatched)))"}).Want(200)
	w.login("disabled").Want(401, "invalid_credentials")
	w.login("unmatched").Want(401, "invalid_credentials")
	w.sync("0 0 3 0 0 0")
	session.Me().Want(401, "invalid_token")
	key.Me().Want(401, "invalid_token")
	client.Refresh(tokens.Refresh).Want(400, "invalid_grant")
	ctx, cancel := context.WithTimeout(w.t.Context(), 30*time.Second)
	defer cancel()
	if _, _, err := socket.Read(ctx); err == nil || ctx.Err() != nil {
		w.t.Error("the leaver's WebSocket stayed open")
	}
	w.owner.Get("/api/audit?action=user.disable").Has("events.0.actor_type", "directory")
	w.user("disabled").Has("active", false).Has("disabled_by_sync", true)

	// A superadmin's word outlasts the directory's, whichever came first.
	w.owner.Put(w.path("unmatched"), object{"active": false}).Want(200)
	w.owner.Put(route, object{"user_filter": ""}).Want(200)
	w.ldap.SetDisabled(w.ldap.DN("disabled"), false)
	w.ldap.SetDisabled(w.ldap.DN("suspended"), false)
	w.sync("0 0 0 1 0 0").Has("changes.*.username", "[disabled]")
	w.login("disabled").Want(200)
	w.login("suspended").Want(401, "invalid_credentials")
}

func manyMissing(w *world) {
	var dns []string
	for i := range 12 {
		dns = append(dns, w.ldap.AddPerson(w.ldap.DN(fmt.Sprint("person", i)), fmt.Sprint("person", i), ""))
	}
	w.sync("12 0 0 0 0 0")
	w.owner.Put(route, object{"user_filter": "(cn=nobody)"}).Want(200)
	w.sync("0 0 0 0 12 0").Says("matched nobody")
	w.owner.Put(route, object{"user_filter": ""}).Want(200)

	w.ldap.Delete(dns[:5]...)
	w.ldap.SetDisabled(dns[5], true)
	w.sync("0 0 1 0 5 0").Says("Over a third").Has("changes.0.action", "wait")
	w.owner.Get(route).Has("last_sync.waiting", 5)
	w.sync("0 0 0 0 5 0", object{"disable_missing": 4})
	w.user("person0").Has("active", true)
	w.sync("0 0 5 0 0 0", object{"disable_missing": 5})
	// Of ten or fewer, any share may go.
	w.ldap.Delete(dns[6:10]...)
	w.sync("0 0 4 0 0 0")
}

func TestExactlyAThirdMissingDoesNotWait(t *testing.T) {
	w := start(t)
	for i := range 12 {
		w.ldap.Person(fmt.Sprint("person", i))
	}
	w.sync("12 0 0 0 0 0")
	w.ldap.Delete(w.ldap.DN("person0"), w.ldap.DN("person1"), w.ldap.DN("person2"), w.ldap.DN("person3"))
	w.sync("0 0 4 0 0 0")
}

func TestPartialSearchDisablesNobody(t *testing.T) {
	w := start(t)
	// This account has slapd's usual limit of 500 entries, pages or not.
	limited := w.ldap.Person("limited")
	leaver := w.ldap.Person("leaver")
	w.sync("2 0 0 0 0 0")
	w.ldap.Delete(leaver)
	w.ldap.Add("ou=abroad,"+w.ldap.Base, ldaptest.Attributes{"objectClass": {"referral", "extensibleObject"}, "ou": {"abroad"}, "ref": {"ldap://127.0.0.1:1/ou=abroad,dc=other"}})
	w.sync("0 0 0 0 1 1").Says("another server")

	for i := range 501 {
		w.ldap.AddPerson(w.ldap.DN(fmt.Sprint("person", i)), fmt.Sprint("person", i), "")
	}
	w.owner.Put(route, object{"bind_dn": limited, "bind_password": ldaptest.Password}).Want(200)
	w.owner.Post(route+"/sync", object{"disable_missing": 1000}).Want(502, "bad_gateway").Says("size.prtotal")
	w.owner.Get("/api/users").Has("users.*.username", "[leaver limited owner]").Has("users.*.active", "[true true true]")
}

func TestBadEntryIsReportedAndNotTakenForGone(t *testing.T) {
	w := start(t)
	hidden, mangled := w.ldap.Person("hidden"), w.ldap.Person("mangled")
	w.ldap.Person("two words")
	w.sync("3 0 0 0 0 0")
	w.login("two.words@example.test").Want(200)

	w.ldap.Set(hidden, "description", "hidden-id")
	w.ldap.Set(mangled, "mail", "not an address")
	w.ldap.Set(mangled, "uid")
	w.ldap.Set(mangled, "displayName", "Line\nbreak \u202e"+strings.Repeat("é", 300))
	nameless := w.ldap.Person("nameless")
	w.ldap.Set(nameless, "uid", "(x)")
	w.ldap.Set(nameless, "mail")
	w.ldap.Group("a,b", mangled)
	w.sync("0 1 0 0 0 4").Says("no id that the bind DN can read").Says("not an email address").Says("can be a username").Says("cannot be a group's name")
	w.user("hidden").Has("active", true)
	w.login("mangled").Want(200).Has("user.email", "").Has("user.display_name", "Line break \ufffd"+strings.Repeat("é", 88))
	w.sync("0 0 0 0 0 4")
	former := w.ldap.Person("hidden-old")
	w.ldap.Set(former, "mail", "hidden@example.test")
	w.ldap.Set(former, "description", "hidden-id")
	w.ldap.SetDisabled(former, true)
	w.sync("0 0 0 0 0 5")
	w.ldap.SetDisabled(hidden, true)
	w.sync("0 0 1 0 0 5").Has("changes.*.username", "[hidden]")
}

func TestOneInstanceSyncsEveryFiveMinutes(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		w := connect(t, db, ldaptest.Slapd(t))
		w.ldap.Person("editor")
		var instances sync.WaitGroup
		all := []*apptest.Server{w.Server, w.Sibling(), w.Sibling()}
		look := func(after time.Duration, people int) {
			t.Helper()
			w.Clock.Advance(after)
			for _, s := range all {
				instances.Go(func() { s.Service().Directory.SyncIfDue(t.Context()) })
			}
			instances.Wait()
			apptest.Equal(t, "people", db.Count(t, "SELECT count(*) FROM users"), people)
		}
		look(5*time.Minute-time.Second, 1)
		look(time.Second, 2)
		w.owner.Get(route).Has("last_sync.added", 1)
		w.ldap.Person("later")
		look(time.Minute, 2)

		// An instance that dies in a sync holds up the others only until its claim lapses.
		db.Exec(t, "UPDATE directory_sync SET claim = 'dead'")
		w.owner.Post(route+"/sync", nil).Want(409, "conflict").Says("A sync is running")
		look(4*time.Minute, 3)
		w.owner.Get("/api/audit?action=directory.sync").Has("events.*.actor_name", "[(directory) (directory)]")
	})
}

func TestThoseWhoWaitGoOnWaitingOnceOthersHaveAccounts(t *testing.T) {
	w := start(t)
	w.ldap.Person("first")
	w.sync("1 0 0 0 0 0")
	w.ldap.Person("other")
	leaver := w.ldap.Person("leaver")
	w.owner.Put(route, object{"user_filter": "(&(objectClass=person)(!(cn=first)))"}).Want(200)
	w.sync("2 0 0 0 1 0").Says("matched nobody")
	w.ldap.Delete(leaver)
	w.sync("0 0 1 0 1 0").Says("could not be trusted")
	w.user("first").Has("active", true)

	// Once they have been found, they leave as anyone does.
	w.owner.Put(route, object{"user_filter": ""}).Want(200)
	w.sync("0 0 0 0 0 0")
	w.ldap.Delete(w.ldap.DN("first"))
	w.sync("0 0 1 0 0 0")
}

func TestKeyCannotDeleteSomeoneWhoWasReleased(t *testing.T) {
	w := start(t)
	w.ldap.Person("barred")
	w.owner.Post(route+"/sync", object{}).Want(200)
	path := w.path("barred")
	w.owner.Post(path+"/release", nil).Want(200)
	w.owner.NewKey(object{"manage": true}).Delete(path).Want(403, "forbidden").Says("next sync")
	w.owner.Delete(path).Want(204)
}
