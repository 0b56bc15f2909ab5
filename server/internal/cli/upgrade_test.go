package cli_test

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/store/backup"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

const schemaQuery = "SELECT max(version_id) FROM goose_db_version"

func TestOnlyAnUpgradeMigratesAndItSavesABackupFirst(t *testing.T) {
	t.Parallel()
	for _, engine := range []string{"sqlite", "postgres"} {
		t.Run(engine, func(t *testing.T) {
			t.Parallel()
			db, b := unpackRelease(t, "testdata/released/format2-"+engine+".zip")
			byHand := filepath.Join(t.TempDir(), "by-hand.backup")
			stagedoor(t, db, "backup", byHand)
			report, _ := command(t, db, "doctor").CombinedOutput()
			contains(t, string(report), "ok       database", "format 2", "ok       secret key", "ok       superadmin")
			contains(t, refusal(t, db, "restore", byHand), "already has people")
			apptest.Equal(t, "the format after backup, doctor and a refused restore", db.Count(t, schemaQuery), 2)

			automatic := filepath.Join(db[1], "before-upgrade-from-format-2.backup")
			apptest.Check(t, os.Mkdir(automatic, 0o700))
			contains(t, refusal(t, db, "user", "list"), "was not upgraded", automatic)
			apptest.Equal(t, "the format when no backup can be saved", db.Count(t, schemaQuery), 2)
			apptest.Check(t, os.Remove(automatic))

			said, err := command(t, db, "user", "list").CombinedOutput()
			apptest.Check(t, err)
			contains(t, string(said), automatic, "stop any server of the older version")
			apptest.Equal(t, "upgraded", db.Count(t, schemaQuery) > 2, true)
			for _, path := range []string{byHand, automatic} {
				file, err := os.Open(path)
				apptest.Check(t, err)
				header, err := backup.Read(file, nil)
				apptest.Check(t, errors.Join(err, file.Close()))
				apptest.Equal(t, "the backup's format", header.Schema, 2)
				restored := apptest.SQLite(t)
				stagedoor(t, restored, "restore", path)
				b.inspect(t, restored, 401)
			}
		})
	}
}
