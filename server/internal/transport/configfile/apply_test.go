package configfile_test

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile"
)

func TestAFileAndItsExportDescribeOneInstallation(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		c, text := open(t, db), everything(t)
		c.unchanged(func() {
			contains(t, c.apply(text, configfile.Options{DryRun: true}), `+ app "Wiki"`, "theme: system → dark", "bind_password: (secret)")
		})
		c.apply(text, plainly)
		apptest.Equal(t, "events", db.Count(t, "SELECT count(*) FROM audit_events WHERE action = 'app.create' AND actor_type = 'cli'"), 4)
		c.settled(text, pruning)

		exported := c.export()
		apptest.Check(t, validate(t, exported))
		contains(t, exported, "groups: [editors, finance]", "bind_password: {stored: true}", "sources: [directory, oauth_github]", "read_paths: []")
		lacks(t, exported, "mode:", "created_", "X-WebAuth-User", "has_")
		c.settled(exported, pruning)

		other := open(t, apptest.SQLite(t))
		other.refused(exported, plainly, "line 16: email: this secret is not stored here", `app "Forge"`, `app "Wiki"`, "{env: NAME} or {file: PATH}")
		other.apply(strings.ReplaceAll(exported, ": {stored: true}", ": {env: ANY}"), plainly)
		apptest.Equal(t, "the copy", other.export(), exported)

		// No cut of an export passes for a whole one.
		for _, end := range regexp.MustCompile(`\n`).FindAllStringIndex(strings.TrimSpace(exported), -1) {
			_, err := read(exported[:end[1]])
			refusedFor(t, err, "cut short")
		}
	})
}

func TestARefusalUndoesEverything(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		c := open(t, db)
		c.apply("apps: [{name: Old, url: http://old.test}]", plainly)
		const text = `settings: {name: Team}
groups: [editors]
apps:
  - {name: A, url: http://a.test}
  - name: B
    url: http://b.test
    rules:
      - path: /fine
`
		c.refused(text+"      - path: admin", pruning, `file, line 9: app "B": Rule 2: The path`)
		c.refused(text+"  - {name: C, url: http://a.test}", pruning, `line 9: app "C": A already has that address`)
		c.refused(text+"    upstream_auth: {username: b}", pruning, `line 9: app "B": Enter a value`, "name it as password: {env: NAME}")
		c.refused(text+"providers: [{kind: github, client_id: x}]", pruning, `provider "github"`, "name it as client_secret: {env: NAME}")
		c.refused(text+"    oidc: {public: true, device: true, client_secret: {env: A}}", pruning, "A public client has no secret")
		contains(t, c.apply(text, pruning), "name: Stagedoor → Team", `+ app "B"`, `- app "Old"`)
	})
}

func TestSecretsReachTheAppAndChangeOnlyWhenTheyDiffer(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		owner, c := db.Start(t).Owner(), open(t, db)
		token := filepath.Join(t.TempDir(), "token")
		apptest.Check(t, os.WriteFile(token, []byte("\ufeffhush-from-a-file\r\n"), 0o600))
		file := func(upstream, value, more string) string {
			return fmt.Sprintf("apps: [{name: Wiki, url: http://wiki.test, upstream: %q, headers: [{name: X-Token, value: %s}]%s}]", upstream, value, more)
		}
		first, second, wiki := apptest.Upstream(t), apptest.Upstream(t), owner.With("Host", "wiki.test")
		c.apply(file(first, "{file: "+token+"}", ""), plainly)
		contains(t, wiki.Get("/").Want(200).Body, `"hush-from-a-file"`)

		contains(t, c.apply(file(first, "{env: A}", ""), plainly), "+ {name: X-Token, secret: true, value: (secret)}")
		apptest.Equal(t, "the report", c.apply(file(first, "{env: A}", ", audit_writes: true"), plainly), "~ app \"Wiki\"\n    audit_writes: false → true")
		apptest.Equal(t, "its event", db.Count(t, "SELECT count(*) FROM audit_events WHERE detail = 'audit_writes: false → true'"), 1)

		c.refused(file(second, "{stored: true}", ""), plainly, "enter X-Token again", "name it as value: {env: NAME}")
		c.apply(file(second, "{env: A}", ""), plainly)
		contains(t, wiki.Get("/").Want(200).Body, getenv("A"))
		apptest.Equal(t, "events with a secret", db.Count(t, "SELECT count(*) FROM audit_events WHERE detail LIKE '%hush%'"), 0)
	})
}

func TestAFileSetsUpAnOpenIDClient(t *testing.T) {
	t.Parallel()
	db := apptest.SQLite(t)
	s, c := db.Start(t), open(t, db)
	const id = "6f1c1d0e-8a57-4b53-9f0a-3d2f4b6c7e81"
	file := func(oidc string) string {
		return "apps: [{name: Forge, id: " + id + ", url: https://forge.test, min_role: user, oidc: " + oidc + "}]"
	}
	introspect := func(secret string) *apptest.Reply {
		return s.Nobody().Basic(id, secret).PostForm("/oauth/introspect", "token", "none")
	}
	contains(t, c.apply(file("{preset: gitea}"), plainly), "it has no client secret yet")
	contains(t, c.apply(file("{preset: gitea, client_secret: {env: A}}"), plainly), "oidc.client_secret: (none) → (secret)")
	introspect(getenv("A")).Want(200)
	introspect(getenv("B")).Want(401).Has("error", "invalid_client")
	c.settled(file("{preset: gitea}"), plainly)
	c.refused(strings.Replace(file("{}"), "6f1c", "0000", 1), plainly, "has the id "+id+" here, which cannot change")
	contains(t, c.apply(file("{}"), plainly), "oidc.client_secret: (secret) → (none)")
	introspect(getenv("A")).Want(401).Has("error", "invalid_client")
}

func TestAppsKeepTheirIdentity(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		c := open(t, db)
		c.apply("apps: [{name: A, url: http://a.test, groups: [x]}, {name: B, url: http://b.test}]", plainly)
		report := c.apply("apps: [{name: Renamed, url: http://a.test}, {name: B, url: http://b.test}]", pruning)
		contains(t, report, "name: A → Renamed", "groups is not in the file, and stays [x]")
		lacks(t, report, "+ app", "- app")
		// The first takes the address that the second gives up, once an id shows that they did not swap names.
		const moves = "apps: [{name: Renamed, url: http://b.test}, {name: B, url: http://c.test"
		c.refused(moves+"}]", plainly, "write id: ")
		apps, err := c.Apps.Directory(t.Context())
		apptest.Check(t, err)
		contains(t, c.apply(moves+", id: "+apps.ByHost("b.test").ID+"}]", plainly), "url: http://a.test → http://b.test")

		c.apply("apps: [{name: Main, from_flags: true}]", plainly)
		stored, err := c.Apps.Stored(t.Context())
		apptest.Check(t, err)
		c.refused("apps: [{name: New, url: http://new.test, id: "+stored[2].ID+"}]", plainly, "That is the id of the --upstream app")

		db.Exec(t, "UPDATE apps SET name = 'Twin'")
		apptest.Equal(t, "ids", strings.Count(c.export(), " id: "), 2)
		c.settled(c.export(), pruning)
	})
}
