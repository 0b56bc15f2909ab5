package directory_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/ldaptest"
)

func nestedGroups(w *world) {
	editor, other := w.ldap.Person("editor"), w.ldap.Person("other")
	post := w.ldap.Group("post", editor, other)
	studio := w.ldap.Group("studio", w.ldap.Group("crew", post))
	// A circle.
	w.ldap.Set(post, "member", editor, other, studio)
	w.ldap.Group("it", other)
	w.owner.Put(route, object{"role_groups": object{"admin": []string{"IT"}, "user": []string{strings.ToUpper(studio)}}, "default_role": "readonly"}).Want(200)
	w.sync("2 0 0 0 0 0")
	w.user("other").Has("role", "admin")
	wiki, session := w.app("studio"), w.login("editor").Session()
	session.Get(wiki).Want(200).Has("headers.remote-groups", "crew,post,studio").Has("headers.remote-role", "user")
	w.owner.Put(w.path("editor"), object{"role": "admin"}).Want(409, "conflict").Says("the person's groups in the directory")
	w.owner.Put(w.path("editor"), object{"groups": []string{"night", "crew"}}).Want(200).Has("groups", "[crew night post studio]").
		Has("group_sources", "map[crew:[directory] post:[directory] studio:[directory]]")
	w.owner.Put(fmt.Sprint("/api/groups/", w.group("studio")["id"]), object{"name": "other"}).Want(409, "conflict").Says("Rename it there")
	w.sync("0 0 0 0 0 0")

	// A group's rename there is followed, in the apps too.
	renamed := w.ldap.Move(studio, "company", w.ldap.Base)
	w.owner.Put(route, object{"role_groups": object{"admin": []string{"it"}, "user": []string{renamed}}}).Want(200)
	w.owner.Post(route+"/sync", nil).Want(200)
	session.Get(wiki).Want(200).Has("headers.remote-groups", "company,crew,night,post")

	w.ldap.Set(post, "member", other)
	w.sync("0 1 0 0 0 0")
	session.Get(wiki).Want(403, "forbidden")
	session.Me().Has("groups", "[night]").Has("role", "readonly")
}

func manyPeople(w *world) {
	dns := make([]string, 2500)
	for i := range dns {
		dns[i] = w.ldap.AddPerson(w.ldap.DN(fmt.Sprint("person", i)), fmt.Sprint("person", i), "")
	}
	w.ldap.Group("everyone", dns...)
	apptest.Equal(w.t, "changes listed", len(w.sync("2500 0 0 0 0 0").Value("changes").([]any)), 200)
	apptest.Equal(w.t, "members", w.group("everyone")["member_count"], 2500)
	writes := func() int {
		return w.db.Count(w.t, "SELECT seq + (SELECT count(*) FROM audit_events) FROM change_counter")
	}
	before := writes()
	w.sync("0 0 0 0 0 0").Has("people", 2500)
	apptest.Equal(w.t, "writes", writes(), before)
}

func clashes(w *world) {
	local := w.Person("editor", role.User, "finance")
	w.owner.Put(w.path("owner"), object{"email": "boss@example.test"}).Want(200)
	member := w.ldap.Person("member")
	w.ldap.Group("Finance", member, w.ldap.Person("Editor"), w.ldap.Person("boss"))
	wiki := w.app("finance")
	finance := fmt.Sprint("/api/groups/", w.group("finance")["id"], "/sources")
	w.sync("1 0 0 0 0 3").Says("A local account signs in as Editor").Says("A local account has the email boss@example.test").Has("problems.0.group_id", w.group("finance")["id"])
	w.login("editor").Want(401, "invalid_credentials")
	w.login("boss@example.test").Want(401, "invalid_credentials")
	local.Me().Has("source", "local")
	session := w.login("member").Session()
	session.Get(wiki).Want(403, "forbidden")

	w.Person("admin", role.Admin).Put(finance, object{"sources": []string{"directory"}}).Want(403, "forbidden")
	w.owner.Put(finance, object{"sources": []string{"oauth_none"}}).Want(400, "invalid_request")
	w.owner.Put(finance, object{"sources": []string{"directory"}}).Want(204)
	w.sync("0 1 0 0 0 2")
	session.Get(wiki).Want(200)
	apptest.Equal(w.t, "source", []any{w.group("finance")["source"], w.group("finance")["sources"]}, "[local [directory]]")
	w.owner.Put(finance, object{"sources": []string{}}).Want(204)
	session.Get(wiki).Want(403, "forbidden")
	local.Get(wiki).Want(200)
}

func TestOpenLDAPsOtherKindsOfGroupCount(t *testing.T) {
	w := start(t)
	editor := w.ldap.AddPerson(w.ldap.DN("Editor, First"), "editor", ldaptest.Password)
	w.ldap.Add(w.ldap.DN("unix"), ldaptest.Attributes{"objectClass": {"posixGroup"}, "gidNumber": {"1000"}, "memberUid": {"editor", "nobody"}})
	w.ldap.Add(w.ldap.DN("unique"), ldaptest.Attributes{"objectClass": {"groupOfUniqueNames"}, "uniqueMember": {editor + "#'01'B"}})
	w.ldap.Group("spelt", `CN=editor\2C first, OU=Team,dc=example,dc=test`)
	w.ldap.Group("outer", w.ldap.DN("unix"))
	w.ldap.Group("empty", "cn=nobody")
	w.sync("1 0 0 0 0 0")
	w.login("editor").Want(200).Has("user.groups", "[outer spelt unique unix]")
	apptest.Equal(t, "a group that nobody is in", w.group("empty"), "map[]")
}

func TestSecondGroupOfTheSameNameGivesNothing(t *testing.T) {
	w := start(t)
	w.ldap.Group("it", w.ldap.Person("member"))
	w.owner.Put(route, object{"role_groups": object{"admin": []string{"it"}}}).Want(200)
	w.sync("1 0 0 0 0 0")
	w.ldap.Add("ou=mine,"+w.ldap.Base, ldaptest.Attributes{"objectClass": {"organizationalUnit"}})
	w.ldap.Add("cn=IT,ou=mine,"+w.ldap.Base, ldaptest.Attributes{"objectClass": {"groupOfNames"}, "member": {w.ldap.Person("climber")}})
	w.sync("1 0 0 0 0 1").Says("one name would join the two")
	w.user("climber").Has("groups", "[]").Has("role", "user")
	w.user("member").Has("groups", "[it]").Has("role", "admin")

	// A name that is new to the settings has found neither yet.
	w.owner.Put(route, object{"role_groups": object{"admin": []string{"IT"}}}).Want(200)
	w.sync("0 1 0 0 0 2").Says("several have that name")
	w.user("climber").Has("role", "user")
	w.owner.Put(route, object{"role_groups": object{"admin": []string{w.ldap.DN("it")}}}).Want(200)
	w.sync("0 1 0 0 0 1").Has("changes.*.username", "[member]")
}

func TestGroupsBeyondTheLimitAreReportedAndThoseInUseKept(t *testing.T) {
	w := start(t)
	editor := w.ldap.Person("editor")
	for i := range 105 {
		w.ldap.Group(fmt.Sprintf("group%03d", i), editor)
	}
	w.sync("1 0 0 0 0 1").Says("left out of 5")
	w.owner.Put(w.path("editor"), object{"groups": []string{"one more"}}).Want(400, "invalid_request")
	wiki := w.app("group104")
	w.sync("0 1 0 0 0 1")
	w.login("editor").Session().Get(wiki).Want(200)
	w.sync("0 0 0 0 0 1")
}

func TestMembershipGivenHereOutlastsTheDirectorys(t *testing.T) {
	w := start(t)
	editor, other := w.ldap.Person("editor"), w.ldap.Person("other")
	crew := w.ldap.Group("crew", other)
	w.sync("2 0 0 0 0 0")
	w.owner.Put(w.path("editor"), object{"groups": []string{"crew"}}).Want(200).Has("group_sources", nil)
	w.ldap.Set(crew, "member", editor, other)
	w.sync("0 1 0 0 0 0")
	w.user("editor").Has("group_sources.crew", "[directory local]")
	w.ldap.Delete(crew)
	w.sync("0 2 0 0 0 0")
	w.user("editor").Has("groups", "[crew]")
	w.user("other").Has("groups", "[]")
}

func TestRoleStaysWithAGroupThatIsRenamed(t *testing.T) {
	w := start(t)
	temps, it, climber := w.ldap.Group("temps", w.ldap.Person("temp")), w.ldap.Group("it", w.ldap.Person("tech")), w.ldap.Person("climber")
	roles := object{"role_groups": object{"admin": []string{it}, "readonly": []string{"temps"}}}
	w.owner.Put(route, roles).Want(200)
	w.sync("3 0 0 0 0 0")
	w.ldap.Move(temps, "freelancers", w.ldap.Base)
	w.ldap.Move(it, "systems", w.ldap.Base)
	w.ldap.Group("it", climber)
	for range 2 {
		w.owner.Put(route, roles).Want(200)
		w.owner.Post(route+"/sync", nil).Want(200).Says("still gives the role admin")
		w.owner.Get("/api/users").Has("users.*.username", "[climber owner tech temp]").Has("users.*.role", "[user superadmin admin readonly]")
	}
}

func TestGroupsOnAnotherServerAreReported(t *testing.T) {
	w := start(t)
	for _, ou := range []string{"people", "groups"} {
		w.ldap.Add("ou="+ou+","+w.ldap.Base, ldaptest.Attributes{"objectClass": {"organizationalUnit"}})
	}
	w.ldap.AddPerson("cn=tech,ou=people,"+w.ldap.Base, "tech", "")
	w.owner.Put(route, object{"base_dn": "ou=people," + w.ldap.Base, "group_base_dn": "ou=groups," + w.ldap.Base}).Want(200)
	w.sync("1 0 0 0 0 0")
	w.ldap.Add("ou=abroad,ou=groups,"+w.ldap.Base, ldaptest.Attributes{"objectClass": {"referral", "extensibleObject"}, "ou": {"abroad"}, "ref": {"ldap://127.0.0.1:1/ou=abroad,dc=other"}})
	w.sync("0 0 0 0 0 1").Says("Any groups there count for nothing")
}

func TestNamesakeTakesOverFromAGroupOnlyOnASuperadminsWord(t *testing.T) {
	w := start(t)
	it := w.ldap.Group("it", w.ldap.Person("tech"))
	roles := object{"role_groups": object{"admin": []string{"it"}}}
	w.owner.Put(route, roles).Want(200)
	w.sync("1 0 0 0 0 0")
	w.ldap.Delete(it)
	w.ldap.Group("it", w.ldap.Person("climber"))
	w.sync("1 1 0 0 0 2").Says("another has its name").Says("map it again")
	w.sync("0 0 0 0 0 2")
	w.user("climber").Has("role", "user").Has("groups", "[]")

	sources := fmt.Sprint("/api/groups/", w.group("it")["id"], "/sources")
	w.owner.Put(sources, object{"sources": []string{}}).Want(204)
	w.owner.Put(sources, object{"sources": []string{"directory"}}).Want(204)
	w.owner.Put(route, object{"role_groups": object{}}).Want(200)
	w.owner.Put(route, roles).Want(200)
	w.sync("0 1 0 0 0 0")
	w.user("climber").Has("role", "admin").Has("groups", "[it]")
}

func TestGroupCalledByAnothersDNGetsNoRole(t *testing.T) {
	w := start(t)
	it := w.ldap.Group("it", w.ldap.Person("tech"))
	w.ldap.Group(it, w.ldap.Person("climber"))
	w.owner.Put(route, object{"role_groups": object{"admin": []string{it}}}).Want(200)
	w.owner.Post(route+"/sync", object{}).Want(200)
	w.user("tech").Has("role", "admin")
	w.user("climber").Has("role", "user")
}

func TestGroupsKeepTheirOwnIDsWhenPeopleGoByAnother(t *testing.T) {
	w := start(t)
	it, elsewhere := w.ldap.Group("it", w.ldap.Person("tech")), "ou=elsewhere,"+w.ldap.Base
	w.owner.Put(route, object{"id_attribute": "uid", "role_groups": object{"admin": []string{"it"}}}).Want(200)
	w.owner.Post(route+"/sync", object{}).Want(200)
	w.ldap.Add(elsewhere, ldaptest.Attributes{"objectClass": {"organizationalUnit"}, "ou": {"elsewhere"}})
	w.ldap.Move(it, "it", elsewhere)
	w.ldap.Group("it", w.ldap.Person("climber"))
	w.owner.Post(route+"/sync", object{}).Want(200)
	w.user("tech").Has("role", "admin").Has("groups", []string{"it"})
	w.user("climber").Has("role", "user").Has("groups", []string{})
}
