package store

import (
	"io/fs"
	"strings"
	"testing"

	"golang.org/x/sync/errgroup"
)

func TestBothEnginesHaveTheSameMigrations(t *testing.T) {
	names := func(engine string) string {
		found, err := fs.Glob(migrations, "migrations/"+engine+"/*")
		must(t, err)
		return strings.ReplaceAll(strings.Join(found, " "), engine, "")
	}
	same(t, names("sqlite"), names("postgres"))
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
