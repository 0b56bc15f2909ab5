package federation_test

import (
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

type object = apptest.Object

// world is a server with one provider.
type world struct {
	*apptest.Server
	t        *testing.T
	owner    *apptest.Client
	provider *apptest.Provider
}

func connect(t *testing.T, db apptest.Database, kind string, fields object) *world {
	t.Helper()
	w := &world{Server: db.Start(t), t: t}
	w.owner = w.Owner()
	w.provider = w.AddProvider(w.owner, kind, fields)
	return w
}

func start(t *testing.T, kind string, fields object) *world {
	t.Helper()
	t.Parallel()
	return connect(t, apptest.SQLite(t), kind, fields)
}

func atExample(fields object) object {
	fields["allowed_domains"] = []string{"example.com"}
	return fields
}

// colleague has a verified address at example.com, and these groups.
func colleague(name string, groups ...string) idptest.User {
	return idptest.User{Subject: name, Email: name + "@example.com", EmailVerified: true, Claims: object{"groups": groups}}
}

// admitted returns the browser of someone who must get in.
func (w *world) admitted(user idptest.User) *apptest.Client {
	w.t.Helper()
	browser := w.NewBrowser()
	w.provider.SetUser(user)
	apptest.Equal(w.t, "the error", w.provider.SignIn(browser).Query().Get("error"), "")
	browser.ID = browser.Me().Want(200).Text("id")
	return browser
}

// refused checks the code that the person gets, and the reason that an admin reads.
func (w *world) refused(user idptest.User, code, reason string) {
	w.t.Helper()
	browser := w.NewBrowser()
	w.provider.SetUser(user)
	// Events of one instant have no order.
	w.Clock.Advance(time.Second)
	apptest.Equal(w.t, "the error", w.provider.SignIn(browser).Query().Get("error"), code)
	browser.Me().Want(401, "invalid_token")
	w.owner.Get("/api/audit?action=login&outcome=failure&limit=1").Says(code).Says(reason)
}

func (w *world) set(fields object) *apptest.Reply { return w.owner.Put(w.provider.Path, fields) }

func (w *world) groupPath(name string) string {
	w.t.Helper()
	for _, g := range w.owner.Get("/api/groups").Value("groups").([]any) {
		if g.(object)["name"] == name {
			return "/api/groups/" + g.(object)["id"].(string)
		}
	}
	w.t.Fatalf("there is no group %s", name)
	return ""
}
