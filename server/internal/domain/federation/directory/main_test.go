package directory_test

import (
	"fmt"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/ldaptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

type object = apptest.Object

const route = "/api/settings/directory"

// world is a server that has been told of a directory.
type world struct {
	*apptest.Server
	t     *testing.T
	db    apptest.Database
	owner *apptest.Client
	ldap  *ldaptest.Server
}

func connect(t *testing.T, db apptest.Database, ldap *ldaptest.Server) *world {
	t.Helper()
	w := &world{Server: db.Start(t), t: t, db: db, ldap: ldap}
	w.owner = w.Owner()
	w.owner.Put(route, ldap.Settings(nil)).Want(200)
	return w
}

func start(t *testing.T) *world {
	t.Helper()
	t.Parallel()
	return connect(t, apptest.SQLite(t), ldaptest.Slapd(t))
}

// everyDirectory is the cases that hold for any. samba_test.go runs them too.
var everyDirectory = map[string]func(*world){
	"sign-in": signIn, "nested groups": nestedGroups, "a rename": rename, "leavers": leavers, "2,500 people": manyPeople,
	"an outage": outage, "wrong settings": wrongSettings, "clashes": clashes, "many missing": manyMissing,
}

func TestAgainstSlapd(t *testing.T) {
	t.Parallel()
	for name, test := range everyDirectory {
		t.Run(name, func(t *testing.T) {
			apptest.OnBoth(t, func(t *testing.T, db apptest.Database) { test(connect(t, db, ldaptest.Slapd(t))) })
		})
	}
}

// sync checks the report's counts: added, updated, disabled, enabled, waiting and problems.
func (w *world) sync(counts string, options ...object) *apptest.Reply {
	w.t.Helper()
	r := w.owner.Post(route+"/sync", append(options, object{})[0]).Want(200)
	got := fmt.Sprint(r.Value("added"), r.Value("updated"), r.Value("disabled"), r.Value("enabled"), r.Value("waiting"), r.Value("problem_count"))
	if got != counts {
		w.t.Fatalf("got %s, want %s: %.1500s", got, counts, r.Body)
	}
	return r
}

// user describes the one account with this username.
func (w *world) user(name string) *apptest.Reply {
	w.t.Helper()
	return w.owner.Get(w.path(name)).Want(200)
}

func (w *world) path(name string) string {
	w.t.Helper()
	u, err := w.Service().Accounts.Find(w.t.Context(), name)
	if u == nil {
		w.t.Fatalf("%s has no account: %v", name, err)
	}
	return "/api/users/" + u.ID
}

func (w *world) login(name string) *apptest.Reply { return w.Nobody().Login(name, ldaptest.Password) }

func (w *world) group(name string) (found object) {
	for _, g := range w.owner.Get("/api/groups").Value("groups").([]any) {
		if g.(object)["name"] == name {
			found = g.(object)
		}
	}
	return found
}

// app adds one for some groups, and returns its address.
func (w *world) app(groups ...string) string {
	return w.owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test:" + w.Port(), "upstream": apptest.Upstream(w.t), "groups": append([]string{}, groups...)}).Want(201).Text("url")
}
