package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

func TestBothEnginesHaveTheSameMigrations(t *testing.T) {
	names := func(engine string) string {
		found, err := fs.Glob(migrations, "migrations/"+engine+"/*")
		must(t, err)
		return strings.ReplaceAll(strings.Join(found, " "), engine, "")
	}
	same(t, names("sqlite"), names("postgres"))
	steps := strings.Fields(names("sqlite"))
	same(t, got(len(steps), nil), fmt.Sprint(NewestFormat))
	for i, step := range steps {
		same(t, got(stepNumber(step), nil), fmt.Sprint(i+1))
	}
}

func TestProcessesThatStartTogetherMigrateOnce(t *testing.T) {
	for _, source := range sources(t) {
		var group errgroup.Group
		for range 4 {
			group.Go(func() error {
				s, err := Open(t.Context(), source)
				if err != nil {
					return err
				}
				return s.Close()
			})
		}
		must(t, group.Wait())
		same(t, got(open(t, source).count(t.Context(), "SELECT count(*) FROM change_counter")), "1")
	}
}

func TestDatabaseFromANewerVersionIsRefused(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Store, source Source) {
		must(t, s.exec(t.Context(), "INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, true)"))
		if _, err := Open(t.Context(), source); err == nil || !strings.Contains(err.Error(), "newer Stagedoor") {
			t.Errorf("got %v", err)
		}
	})
}

func TestFailedMigrationLeavesADatabaseThatThisVersionOpens(t *testing.T) {
	onBoth(t, func(t *testing.T, s *Store, source Source) {
		seed(t, s)
		connect := map[bool]func(context.Context, Source) (*engine, error){false: connectSQLite, true: connectPostgres}[s.postgres]
		source.DataDir, source.Log = cmp.Or(source.DataDir, t.TempDir()), slog.New(slog.DiscardHandler)
		e, err := connect(t.Context(), source)
		must(t, err)
		next := t.TempDir()
		must(t, os.CopyFS(next, migrations))
		broken := "-- +goose Up\nDELETE FROM api_keys;\nDROP TABLE avatars;\nSELECT * FROM missing;\n"
		must(t, os.WriteFile(filepath.Join(next, "migrations", e.name, "09999_broken.sql"), []byte(broken), 0o600))
		if err := migrate(t.Context(), e, os.DirFS(next)); err == nil || !strings.Contains(err.Error(), "was undone") {
			t.Errorf("got %v", err)
		}
		must(t, errors.Join(e.pool.Close(), e.healthPool.Close()))
		s = open(t, source)
		same(t, got(s.CountKeys(t.Context(), "u", credential.Web)), "1")
		same(t, got(s.Avatar(t.Context(), "u")), "[]")
	})
}

func TestEveryTableIsBackedUpOrLeftOutOnPurpose(t *testing.T) {
	s := open(t, Source{DataDir: t.TempDir(), Create: true})
	tables, err := all[string](t.Context(), s, "SELECT name FROM sqlite_schema WHERE type = 'table' AND name NOT LIKE 'sqlite_%' ORDER BY name")
	left := slices.DeleteFunc(tables, func(name string) bool { return slices.Contains(backedUp(), name) })
	same(t, got(left, err), "[change_counter changes client_failures device_codes directory_sync goose_db_version grants throttles tickets]")
}
