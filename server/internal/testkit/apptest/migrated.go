package apptest

import (
	"context"
	"log/slog"
	"os"
	"path/filepath"
	"sync"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/store"
)

// migrated is an empty SQLite database. Making one for each test would take a tenth of their time.
var migrated = sync.OnceValues(func() ([]byte, error) {
	dir, err := os.MkdirTemp("", "apptest-")
	if err != nil {
		return nil, err
	}
	defer os.RemoveAll(dir)
	s, err := store.Open(context.Background(), store.Source{DataDir: dir, Create: true, Log: slog.New(slog.DiscardHandler)})
	if err != nil {
		return nil, err
	}
	if err := s.Close(); err != nil {
		return nil, err
	}
	return os.ReadFile(filepath.Join(dir, store.FileName))
})

// skipMigrations gives an empty SQLite folder a copy of that one.
func (db Database) skipMigrations(t testing.TB) {
	t.Helper()
	if len(db) != 2 || db[0] != "--data-dir" {
		return
	}
	data, err := migrated()
	Check(t, err)
	if files, err := os.ReadDir(db[1]); err == nil && len(files) == 0 {
		Check(t, os.WriteFile(filepath.Join(db[1], store.FileName), data, 0o600))
	}
}
