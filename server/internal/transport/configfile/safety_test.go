package configfile_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestDeletingALineOpensNothing(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s, c := db.Start(t), open(t, db)
		s.Owner()
		outsider, stranger := s.Person("outsider", role.User).With("Host", "pay.test"), s.Nobody().With("Host", "pay.test")
		app := "apps:\n  - name: Pay\n    url: http://pay.test\n    upstream: " + apptest.Upstream(t) + "\n"
		c.apply(app+"    groups: [finance]\n    public_paths: [/health]\n    mode: observe\n    rules: [{path: /admin/*, groups: [it]}]", plainly)
		stranger.Get("/health").Want(200)

		contains(t, c.apply(app+"    rules: [{path: /admin/*}]", plainly), "public_paths: [/health] → []", "mode: observe → enforce",
			"groups is not in the file, and stays [finance]; to reset it, write []", "in rules, for /admin/*, groups is not in the file, and stays [it]")
		stranger.Get("/health").Want(401, "invalid_token")
		outsider.Get("/").Want(403, "forbidden").Says("members of finance")

		contains(t, c.apply(app+"    groups: []", plainly), "groups: [finance] → []", "rules is not in the file, and stays")
		outsider.Get("/").Want(200)
		outsider.Get("/admin/").Want(403, "forbidden").Says("members of it")
		contains(t, c.apply(app+"    rules: [{path: /admin/*, groups: []}]", plainly), "- {path: /admin/*, groups: [it]}", "+ {path: /admin/*}")
		outsider.Get("/admin/").Want(200)

		// Nor does a preset's value come back in place of a stricter one.
		const tools = "apps: [{name: Tools, url: http://tools.test, upstream: http://127.0.0.1:3001, preset: "
		c.apply(tools+"mcp, oauth_access: false}]", plainly)
		c.unchanged(func() {
			contains(t, c.apply(tools+"mcp}]", plainly), "oauth_access is not in the file, and stays false")
		})
		contains(t, c.apply(tools+"webdav}]", plainly), "read_methods: [] → [PROPFIND, REPORT, SEARCH]")
		c.apply(tools+"webdav, read_methods: [REPORT, QUERY]}]", plainly)
		contains(t, c.apply(tools+"webdav}]", plainly), "read_methods: [REPORT, QUERY] → [REPORT]")

		const provider = "providers: [{kind: github, client_id: x, client_secret: {env: A}"
		c.apply("settings: {key_login: false}\n"+provider+", allowed_orgs: [team], role: admin, enabled: false}]", plainly)
		contains(t, c.apply("settings: {name: Team}\n"+provider+"}]", plainly), "allowed_orgs is not in the file, and stays [team]", "role: admin → user",
			"enabled is not in the file, and stays false", "key_login is not in the file, and stays false")
	})
}

func TestPruneDeletesOnlyWhatAListLeavesOut(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		c := open(t, db)
		c.apply(everything(t), plainly)
		c.settled("groups: [editors, {name: finance, sources: [directory, oauth_github]}, newcomers, 'no']", pruning)
		c.unchanged(func() { contains(t, c.apply("apps: []", plainly), `app "Wiki" is not in the file, and stays`) })

		report := c.apply("groups: []", pruning)
		contains(t, report, `- group "no" (members: 0)`, `group "finance" is not in the file, and stays`, `group "newcomers" is not in the file`)
		lacks(t, report, "app ", "provider ")

		contains(t, c.apply("apps: []\ngroups: []\nproviders: []\nemail: {}\ndirectory: {}", pruning),
			`- app "Wiki"`, `- group "finance"`, `- provider "github" (linked accounts: 0)`, "- email", "- directory")
		left := c.export()
		contains(t, left, "groups:\n  - name: editors\n\napps:\n  - name: Main app\n    from_flags: true\n    groups: [editors]\n\n", "Café team")
		lacks(t, left, "email", "providers", "directory")
	})
}

func TestAFileCannotLockTheOwnerOut(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s, c := db.Start(t), open(t, db)
		owner := s.Owner()
		s.AddProvider(owner, "github", nil).Link(s.Browser("owner"))
		const directory = "directory: {kind: lldap, url: 'ldap://127.0.0.1:1', bind_dn: cn=a, bind_password: {env: A}, base_dn: dc=a}"
		const reason = "no superadmin a way to sign in"
		db.Exec(t, "UPDATE users SET password_hash = ''")
		c.refused("providers: []", pruning, `line 1: deleting provider "github"`, reason, "user reset-password")
		c.refused(strings.Replace(c.export(), "kind: github", "kind: github\n    enabled: false", 1), plainly, reason)

		db.Exec(t, "UPDATE users SET directory_id = 'entry'")
		contains(t, c.apply("providers: []\n"+directory, pruning), `- provider "github" (linked accounts: 1)`)
		c.refused("directory: {}", plainly, reason)
		s.AddUser("second", role.Superadmin)
		contains(t, c.apply("directory: {}", plainly), "- directory")
	})
}

func TestAProviderIsAskedOnceAndOutsideTheTransaction(t *testing.T) {
	t.Parallel()
	c := open(t, apptest.SQLite(t))
	var asked atomic.Int32
	issuer := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// This waits for as long as the file holds the writer, which is longer than the provider is given.
		if c.Store.Atomic(r.Context(), func(context.Context) error { return nil }) == nil && r.Context().Err() == nil {
			asked.Add(1)
		}
		w.Header().Set("Content-Type", "application/json")
		if strings.HasPrefix(r.URL.Path, "/common") {
			fmt.Fprint(w, `{"issuer": "https://login.example.test/{tenantid}/v2.0"}`)
		}
	}))
	t.Cleanup(issuer.Close)
	file := func(path string) string {
		return "providers:\n  - kind: oidc\n    client_id: x\n    client_secret: {env: A}\n    base_url: " + issuer.URL + path
	}
	c.refused(file("/common"), plainly, `line 5: provider "oidc": That address stands for every Microsoft tenant`)
	contains(t, c.apply(file("/team"), plainly), `+ provider "oidc"`)
	c.settled(file("/team"), plainly)
	apptest.Equal(t, "times asked", asked.Load(), 2)
	c.refused("providers: [{name: oidc, kind: google, client_id: x}]", plainly, "the kind oidc, which cannot change")
}

func TestADamagedAppIsMendedAndNotExported(t *testing.T) {
	t.Parallel()
	c := open(t, apptest.SQLite(t))
	const app = "apps: [{name: Pay, url: http://pay.test"
	c.apply(app+", groups: [finance]}]", plainly)
	c.db.Exec(t, `UPDATE apps SET "groups" = 'rubbish'`)
	_, err := c.Export(t.Context(), c.env)
	refusedFor(t, err, `app "Pay" cannot be exported`, "groups setting is damaged")
	_, err = c.try(app+"}]", plainly)
	refusedFor(t, err, "The stored groups could not be read")
	c.apply(app+", groups: [finance]}]", plainly)
	contains(t, c.export(), "groups: [finance]")
}

func TestReusingANameCannotOpenAnAddress(t *testing.T) {
	t.Parallel()
	c := open(t, apptest.SQLite(t))
	const id = "0f0e0d0c-0b0a-4908-8706-050403020100"
	c.apply("apps: [{id: "+id+", name: Wiki, url: http://wiki.test, groups: [staff]}]", plainly)
	const rest = "name: Old wiki, url: http://wiki.test}\n  - {name: Wiki, url: http://new.test}"
	c.refused("apps:\n  - {"+rest, plainly, `line 2: app "Old wiki" has the address of the stored app "Wiki"`, "id: "+id)
	c.apply("apps: [{name: Old wiki, url: http://old.test}]", plainly)
	c.refused("apps:\n  - {"+rest, plainly, `app "Old wiki" has the address of the stored app "Wiki"`)
	c.apply("apps: [{name: Wiki, url: http://wiki.test}]", pruning)
	c.apply("apps:\n  - {id: "+id+", "+rest, plainly)
	contains(t, c.export(), "url: http://wiki.test\n    groups: [staff]")
}

func TestASecretGoesOnlyWhereTheFileSays(t *testing.T) {
	t.Parallel()
	c := open(t, apptest.SQLite(t))
	const app, fingerprint = "apps: [{name: G, url: http://g.test, ", "upstream_fingerprint: '0123456789abcdef0123456789abcdef0123456789abcdef0123456789abcdef'"
	for _, secret := range []string{"headers: [{name: X-Token, value: {env: A}}]}]", "upstream_auth: {username: u, password: {env: A}}}]"} {
		c.apply(app+"upstream: 'https://127.0.0.1:2', "+fingerprint+", headers: [], upstream_auth: {}}]", plainly)
		c.refused(app+secret, plainly, "stored upstream is not in the file")
		c.refused(app+"upstream: 'https://127.0.0.1:1', "+secret, plainly, "stored upstream_fingerprint is not in the file")
		c.apply(app+"upstream: 'https://127.0.0.1:1', upstream_fingerprint: '', "+secret, plainly)
	}
}

func TestRenamingAGroupInTheFileWarnsOfWhatIsLost(t *testing.T) {
	t.Parallel()
	db := apptest.SQLite(t)
	s, c := db.Start(t), open(t, db)
	s.AddUser("clerk", role.User, "finance")
	app := func(groups string) string {
		return "apps: [{name: Pay, url: http://pay.test, groups: [" + groups + "]}]"
	}
	c.apply(app("finance"), plainly)
	contains(t, c.apply(app("accounts"), plainly), "nobody can enter", "group rename")
	lacks(t, c.apply(app("accounts, finance"), plainly), "nobody can enter")
	contains(t, c.apply("apps: []", pruning), "only if it comes back with id: ")
}
