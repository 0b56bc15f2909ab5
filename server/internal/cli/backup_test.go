package cli_test

import (
	"bytes"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/store/backup"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestBackupMovesEverythingButSessionsBetweenEngines(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		b, file := furnish(t, db.Start(t, fixedPortal)), filepath.Join(t.TempDir(), "backup")
		contains(t, stagedoor(t, db, "backup", file), "secret.key")
		other := apptest.SQLite(t)
		if !slices.Contains(db, "--database-url") {
			other = apptest.Postgres(t)
		}
		// A server that was started too early has left an installation of its own.
		other.Start(t).Stop()
		contains(t, stagedoor(t, other, "restore", file), "secret.key")
		b.inspect(t, other, 401)
		contains(t, refusal(t, other, "restore", file), "already has people")
	})
}

func TestRestoreIsAllOrNothing(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		file := filepath.Join(t.TempDir(), "backup")
		write := func(schema int64, last backup.Table, row ...any) {
			var data bytes.Buffer
			w, err := backup.NewWriter(&data, schema, time.Now())
			apptest.Check(t, errors.Join(err,
				w.Table(backup.Table{Name: "settings", Columns: []string{"name", "value"}}), w.Row([]any{"general", `{"name":"Half"}`}),
				w.Table(last), w.Row(row), w.Close(), os.WriteFile(file, data.Bytes(), 0o600)))
		}
		for says, prepare := range map[string]func(){
			"newer Stagedoor": func() { write(9999, backup.Table{Name: "settings", Columns: []string{"name", "value"}}, "a", "1") },
			"does not know":   func() { write(1, backup.Table{Name: "users; DROP TABLE users", Columns: []string{"id"}}, "x") },
			"does not fit":    func() { write(1, backup.Table{Name: "users", Columns: []string{`id") --`}}, "x") },
			"restoring avatars": func() {
				write(1, backup.Table{Name: "avatars", Columns: []string{"user_id", "data"}}, "nobody", "AAAA")
			},
			"not a Stagedoor": func() { apptest.Check(t, os.WriteFile(file, []byte("text"), 0o600)) },
		} {
			prepare()
			contains(t, refusal(t, db, "restore", file), says)
		}
		db.Start(t).Nobody().Get("/api/auth/options").Has("name", "Stagedoor")
		contains(t, refusal(t, db, "backup", filepath.Join(db[1], "secret.key")), "is not a backup")
		contains(t, refusal(t, db, "backup", filepath.Join(db[1], "stagedoor.db-wal")), "SQLite")
		apptest.Check(t, os.Symlink("elsewhere", file+".link"))
		contains(t, refusal(t, db, "backup", file+".link"), "exists and cannot be read")
	})
}

func TestDoctorSaysHowToMendWhatItFinds(t *testing.T) {
	t.Parallel()
	db := apptest.SQLite(t)
	s := db.Start(t)
	listen := "--listen=127.0.0.1:" + s.Port()
	contains(t, refusal(t, db, "doctor", listen), "PROBLEM  superadmin")
	owner := s.Owner()
	app := "/api/apps/" + owner.Post("/api/apps", apptest.Object{"name": "Wiki", "url": "http://wiki.test", "upstream": apptest.Upstream(t)}).Text("id")
	contains(t, stagedoor(t, db, "doctor", listen), "ok       database", "ok       secret key", "ok       Wiki", "ok       public URL")
	contains(t, stagedoor(t, db, "health", listen), "ready")
	contains(t, refusal(t, db, "doctor", "--public-url", s.URL()), "set its --public-url")

	contains(t, refusal(t, db, "doctor", listen, "--upstream", "http://127.0.0.1:1"), "PROBLEM  Main app", "Start the app")

	db.Exec(t, "UPDATE apps SET min_role = 'root'")
	contains(t, refusal(t, db, "doctor", listen), "PROBLEM  Wiki", "min_role setting is damaged")

	owner.Put(app, apptest.Object{"upstream": "http://127.0.0.1:1", "min_role": "user"}).Want(200)
	s.Stop()
	apptest.Check(t, os.Remove(filepath.Join(db[1], "secret.key")))
	contains(t, refusal(t, db, "doctor", listen), "stagedoor secret reset", "Start the app", "start the server")
	contains(t, refusal(t, db, "health", listen), "no answer")
	contains(t, refusal(t, apptest.SQLite(t), "doctor", listen), "there is no database at")
}
