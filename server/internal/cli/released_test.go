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
			archive, err := zip.OpenReader(name)
			apptest.Check(t, err)
			defer archive.Close()
			db, restored := apptest.SQLite(t), apptest.SQLite(t)
			folder := db[1]
			apptest.Check(t, os.CopyFS(folder, archive))
			if strings.HasSuffix(name, "-postgres.zip") {
				db = apptest.Postgres(t)
				postgresTool(t, "psql", "--set=ON_ERROR_STOP=1", "--file", filepath.Join(folder, "stagedoor.sql"), db[3])
			}
			var b belongings
			data, err := os.ReadFile(filepath.Join(folder, "belongings.json"))
			apptest.Check(t, errors.Join(err, json.Unmarshal(data, &b)))
			b.inspect(t, db, 200)
			stagedoor(t, restored, "restore", filepath.Join(folder, "stagedoor.backup"))
			b.inspect(t, restored, 401)
		})
	}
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
