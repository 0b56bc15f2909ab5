package apptest

import (
	"database/sql"
	"errors"
	"path/filepath"
	"testing"
)

// SQL opens the database as another program would.
func (db Database) SQL(t testing.TB) *sql.DB {
	t.Helper()
	driver, source := "sqlite", filepath.Join(db[1], "stagedoor.db")+"?_txlock=immediate&_pragma=busy_timeout(20000)"
	if len(db) > 2 {
		driver, source = "pgx", db[3]
	}
	conn, err := sql.Open(driver, source)
	Check(t, err)
	t.Cleanup(func() { _ = conn.Close() })
	return conn
}

// Exec runs a statement, which must be valid on both engines.
func (db Database) Exec(t testing.TB, statement string) {
	t.Helper()
	conn := db.SQL(t)
	_, err := conn.ExecContext(t.Context(), statement)
	Check(t, errors.Join(err, conn.Close()))
}

// Count returns the one number that a query selects.
func (db Database) Count(t testing.TB, query string) (n int) {
	t.Helper()
	conn := db.SQL(t)
	Check(t, errors.Join(conn.QueryRowContext(t.Context(), query).Scan(&n), conn.Close()))
	return n
}

// HoldWriter takes the write lock, as a long job would, until release is called.
func (db Database) HoldWriter(t testing.TB) (release func()) {
	t.Helper()
	tx, err := db.SQL(t).BeginTx(t.Context(), nil)
	Check(t, err)
	_, err = tx.ExecContext(t.Context(), "UPDATE change_counter SET seq = seq")
	Check(t, err)
	return func() { Check(t, tx.Rollback()) }
}
