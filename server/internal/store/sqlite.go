package store

import (
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
	"github.com/libtnb/sqlite"
	"github.com/pressly/goose/v3"
)

// FileName is the SQLite database's name in the data folder.
const FileName = "stagedoor.db"

func connectSQLite(_ context.Context, source Source) (*engine, error) {
	path, err := filepath.Abs(filepath.Join(source.DataDir, FileName))
	if err != nil {
		return nil, err
	}
	if _, err := os.Stat(path); errors.Is(err, fs.ErrNotExist) && !source.Create {
		return nil, NoDatabaseError{fmt.Errorf("there is no database at %s; pass the server's --data-dir or --database-url", path)}
	}
	if err := createPrivate(path); err != nil {
		return nil, fmt.Errorf("--data-dir: cannot write there (%w); choose a folder that this user owns, such as ./stagedoor-data", err)
	}
	dsn := (&url.URL{Scheme: "file", Path: "/" + strings.TrimPrefix(filepath.ToSlash(path), "/"), RawQuery: url.Values{
		"_pragma":              {"busy_timeout(5000)", "synchronous(FULL)", "foreign_keys(1)", "journal_size_limit(16777216)"},
		"_txlock":              {"immediate"},
		"_time_integer_format": {"unix_micro"},
		"_inttotime":           {"1"},
	}.Encode()}).String()
	e := &engine{
		Source: source, name: "sqlite", dialect: goose.DialectSQLite3, where: path,
		versionTables: "SELECT count(*) FROM sqlite_schema WHERE name = 'goose_db_version'",
	}
	if e.pool, err = sql.Open(sqlite.DriverName, dsn); err != nil {
		return nil, err
	}
	if e.healthPool, err = sql.Open(sqlite.DriverName, dsn); err != nil {
		return nil, err
	}
	size(e.pool, 4)
	size(e.healthPool, 1)
	e.dialector = sqlite.New(sqlite.Config{Conn: e.pool})
	e.beginUpgrade = func(ctx context.Context) (*sql.Tx, error) { return e.pool.BeginTx(ctx, nil) }
	e.prepare = func(ctx context.Context) (func(), error) {
		defer e.explainWait().Stop()
		lock := flock.New(path + ".lock")
		if _, err := lock.TryLockContext(ctx, lockRetry); err != nil {
			return nil, err
		}
		// Switching to WAL does not wait for other connections, so it is done under the lock.
		if _, err := e.pool.ExecContext(ctx, "PRAGMA journal_mode = WAL"); err != nil {
			return nil, errors.Join(err, lock.Unlock())
		}
		return func() { _ = lock.Unlock() }, nil
	}
	return e, nil
}

// createPrivate makes the file before SQLite does, which gives its own files the same mode.
func createPrivate(path string) error {
	if err := os.MkdirAll(filepath.Dir(path), 0o700); err != nil {
		return err
	}
	// An existing file is left unopened: closing it would drop this process's locks on it.
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_EXCL, 0o600)
	if errors.Is(err, fs.ErrExist) {
		return nil
	} else if err != nil {
		return err
	}
	return file.Close()
}
