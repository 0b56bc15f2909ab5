package cli_test

import (
	"archive/zip"
	"encoding/json"
	"errors"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

var keep = flag.String("keep", "", "write testdata/released/NAME-*.zip from this version, for later ones to open")

// Each archive holds a database, a backup of it, and belongings.json, whose secrets open nothing else.
func TestReleasedDatabasesAndBackupsOpenWhole(t *testing.T) {
	t.Parallel()
	if *keep != "" {
		keepDatabase(t, "sqlite", apptest.SQLite(t))
		keepDatabase(t, "postgres", apptest.Postgres(t))
	}
	archives, _ := filepath.Glob("testdata/released/*.zip")
	apptest.Equal(t, "there is one for each engine", len(archives) >= 2, true)
	for _, name := range archives {
		t.Run(filepath.Base(name), func(t *testing.T) {
			t.Parallel()
			db, b := unpackRelease(t, name)
			folder, restored := db[1], apptest.SQLite(t)
			b.inspect(t, db, 200)
			stagedoor(t, restored, "restore", filepath.Join(folder, "stagedoor.backup"))
			b.inspect(t, restored, 401)
		})
	}
}

// unpackRelease returns the database in an archive, with the archive's other files in its data folder.
func unpackRelease(t *testing.T, name string) (db apptest.Database, b belongings) {
	archive, err := zip.OpenReader(name)
	apptest.Check(t, err)
	defer archive.Close()
	fresh := apptest.SQLite
	if strings.HasSuffix(name, "-postgres.zip") {
		fresh = apptest.Postgres
	}
	db = fresh(t)
	apptest.Check(t, os.CopyFS(db[1], archive))
	if len(db) > 2 {
		postgresTool(t, "psql", "--set=ON_ERROR_STOP=1", "--file", filepath.Join(db[1], "stagedoor.sql"), db[3])
	}
	data, err := os.ReadFile(filepath.Join(db[1], "belongings.json"))
	apptest.Check(t, errors.Join(err, json.Unmarshal(data, &b)))
	return db, b
}

func postgresTool(t *testing.T, name string, args ...string) []byte {
	out, err := exec.CommandContext(t.Context(), testtool.Need(t, name), args...).CombinedOutput()
	if err != nil {
		t.Fatalf("%s: %v\n%s", name, err, out)
	}
	return out
}

func keepDatabase(t *testing.T, engine string, db apptest.Database) {
	s := db.Start(t, fixedPortal)
	manifest, err := json.MarshalIndent(furnish(t, s), "", " ")
	apptest.Check(t, err)
	s.Stop()
	folder := db[1]
	stagedoor(t, db, "backup", filepath.Join(folder, "stagedoor.backup"))
	if engine == "postgres" {
		// Older versions of psql do not know the \restrict lines.
		dump := regexp.MustCompile(`(?m)^\\(un)?restrict .*$`).ReplaceAll(postgresTool(t, "pg_dump", "--no-owner", "--no-privileges", db[3]), nil)
		apptest.Check(t, os.WriteFile(filepath.Join(folder, "stagedoor.sql"), dump, 0o600))
	}
	apptest.Check(t, errors.Join(os.WriteFile(filepath.Join(folder, "belongings.json"), manifest, 0o600), os.MkdirAll("testdata/released", 0o755)))
	// A released database is never written again.
	file, err := os.OpenFile("testdata/released/"+*keep+"-"+engine+".zip", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o644)
	apptest.Check(t, err)
	archive := zip.NewWriter(file)
	apptest.Check(t, errors.Join(archive.AddFS(os.DirFS(folder)), archive.Close(), file.Close()))
}
