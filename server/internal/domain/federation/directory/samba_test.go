//go:build samba

package directory_test

import (
	"maps"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/ldaptest"
)

// Samba needs root and is slow to fill, so only `make test-samba` builds this file.
func TestAgainstSamba(t *testing.T) {
	cases := maps.Clone(everyDirectory)
	cases["primary groups and expiry"] = activeDirectorysOwn
	for name, test := range cases {
		t.Run(name, func(t *testing.T) { test(connect(t, apptest.SQLite(t), ldaptest.Samba(t, false))) })
	}
}

func activeDirectorysOwn(w *world) {
	editor, leaver := w.ldap.Person("editor"), w.ldap.Person("leaver")
	w.ldap.Set(editor, "primaryGroupID", w.ldap.Get(w.ldap.Group("post", editor), "primaryGroupToken"))
	w.ldap.Group("studio", w.ldap.DN("post"))
	// From the domain's root, where every search also returns references to its other partitions.
	w.owner.Put(route, object{"base_dn": "dc=example,dc=test"}).Want(200)
	w.sync("4 0 0 0 0 0").Has("changes.*.username", "[Administrator editor leaver reader]")
	w.user("editor").Has("groups", "[Domain Users Users post studio]")
	w.user("leaver").Has("groups", "[Domain Users Users]")

	w.ldap.Set(editor, "pwdLastSet", "0")
	w.login("editor").Want(401, "invalid_credentials").Says("has to be changed")
	w.owner.Get("/api/audit?outcome=failure").Says("directory password expired")
	w.Nobody().Login("editor", "wrong").Want(401, "invalid_credentials").Says("is not right")
	w.ldap.Set(editor, "accountExpires", "130000000000000000")
	w.ldap.Delete(leaver)
	w.sync("0 0 2 0 0 0")
	w.ldap.Set(editor, "accountExpires", "0")
	w.sync("0 0 0 1 0 0")

	// The filter that the docs give for one group.
	staff := w.ldap.Group("staff", w.ldap.Group("inner", editor))
	w.owner.Post(route+"/test", object{"user_filter": "(&(objectCategory=person)(objectClass=user)(memberOf:1.2.840.113556.1.4.1941:=" + staff + "))"}).Has("people.*.username", "[editor]")
	w.owner.Post(route+"/test", w.ldap.Settings(object{"url": w.ldap.PlainURL})).Has("step", "bind").Says("only over TLS")
}

func TestSambasOwnCertificateIsExplained(t *testing.T) {
	ldap := ldaptest.Samba(t, true)
	r := connect(t, apptest.SQLite(t), ldap).owner.Post(route+"/test", ldap.Settings(object{"ca": ""})).Has("step", "tls")
	t.Log(r.Text("message"))
	// Its serial number comes from the time. When that is not negative, its lack of a name for the address is what stops it.
	if !strings.Contains(r.Body, "negative serial number") {
		r.Says("If Samba made the certificate")
	}
}
