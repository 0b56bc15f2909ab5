package boot_test

import (
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func writeFile(t *testing.T, dir, name, text string) string {
	t.Helper()
	path := filepath.Join(dir, name)
	apptest.Check(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

func TestInstancesThatStartTogetherApplyAFileOnce(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		dir, upstream := t.TempDir(), apptest.Upstream(t)
		writeFile(t, dir, "token", "from-a-file\n")
		file := writeFile(t, dir, "stagedoor.yaml", `apps:
  - {name: Notes, from_flags: true, public_paths: [/open], headers: [{name: X-Token, value: {file: token}}]}
  - {name: Wiki, url: http://wiki.test, upstream: "`+upstream+`", groups: [editors]}`)
		var servers [2]*apptest.Server
		var starts sync.WaitGroup
		for i := range servers {
			starts.Go(func() { servers[i] = db.StartUnprepared(t, "--apply", file, "--upstream", upstream, "--oauth-access") })
		}
		if starts.Wait(); t.Failed() {
			return
		}
		apptest.Equal(t, "events", db.Count(t, "SELECT count(*) FROM audit_events WHERE action LIKE 'app.%'"), 2)
		apptest.Equal(t, "reports", strings.Count(servers[0].Stdout.String()+servers[1].Stdout.String(), `+ app "Wiki"`), 1)
		owner := servers[0].Owner()
		for _, s := range servers {
			contains(t, s.Stdout.String(), "own pages, for people, apps and settings, are at "+s.Origin()+"/_stagedoor/\n")
			visitor := apptest.NewClient(t, s.Origin())
			visitor.Get("/open").Want(200)
			visitor.Get("/").Want(401, "invalid_token")
			contains(t, visitor.Bearer(owner.Token).Get("/").Want(200).Body, "from-a-file")
			visitor.Bearer(owner.Token).With("Host", "wiki.test").Get("/").Want(403, "forbidden").Says("members of editors")
		}
	})
}

func TestABadFileStopsTheStart(t *testing.T) {
	t.Parallel()
	db, dir := apptest.SQLite(t), t.TempDir()
	flags := func(text string) []string {
		return []string{db[0], db[1], "--listen", "127.0.0.1:0", "--auth-enabled=false", "--public-url", "http://login.test", "--apply", writeFile(t, dir, "a.yaml", text)}
	}
	contains(t, startError(t, flags("apps:\n  - name: A\n    link: x")...), `a.yaml, line 3: unknown field "link"`)
	contains(t, startError(t, flags("apps:\n  - name: A\n    url: http://login.test")...), `a.yaml, line 3: app "A": That is Stagedoor's own address`)
	contains(t, db.Start(t, flags("apps:\n  - name: A\n    url: http://a.test")...).Stdout.String(), `+ app "A"`)
}

func TestAChangeOnAScreenCannotStopTheStart(t *testing.T) {
	t.Parallel()
	db, dir, upstream := apptest.SQLite(t), t.TempDir(), apptest.Upstream(t)
	text := "apps: [{name: A, url: http://a.test, upstream: '" + upstream + "'}]"
	file := writeFile(t, dir, "a.yaml", text)
	first := db.Start(t, "--apply", file)
	owner := first.Owner()
	owner.Put("/api/apps/"+owner.Get("/api/apps").Text("apps.0.id"),
		apptest.Object{"upstream": apptest.Upstream(t), "headers": []apptest.Object{{"name": "X-Token", "value": "hush", "secret": true}}}).Want(200)

	second := first.Sibling()
	contains(t, second.Log.String(), "no longer fits what is stored")
	owner.On(second).Get("/api/overview").Says(`"kind":"config_file"`).Says("X-Token")

	// Whoever has just changed the file is there to read the refusal.
	writeFile(t, dir, "a.yaml", text+"\n# changed")
	contains(t, startError(t, db[0], db[1], "--listen", "127.0.0.1:0", "--apply", file), "X-Token")
}
