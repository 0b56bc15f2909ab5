package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"time"

	"github.com/jackc/pgx/v5"
	"github.com/jackc/pgx/v5/stdlib"
	"github.com/pressly/goose/v3"
	"gorm.io/driver/postgres"
)

// migrationLock is an arbitrary number that names the advisory lock.
const migrationLock = 0x57a6ed00

func connectPostgres(ctx context.Context, source Source) (*engine, error) {
	config, err := pgx.ParseConfig(source.URL)
	if err != nil {
		// The parser's own message can quote the password.
		return nil, errors.New("--database-url is not a usable PostgreSQL URL; write it like postgres://stagedoor:PASSWORD@localhost:5432/stagedoor")
	}
	// Named prepared statements would not survive PgBouncer's transaction mode.
	config.DefaultQueryExecMode = pgx.QueryExecModeExec
	config.ConnectTimeout = cmp.Or(config.ConnectTimeout, 5*time.Second)
	e := &engine{ //nolint:gosec // A query, not a credential.
		Source: source, name: "postgres", dialect: goose.DialectPostgres, pool: stdlib.OpenDB(*config), healthPool: stdlib.OpenDB(*config),
		where:         fmt.Sprintf("%s:%d/%s", config.Host, config.Port, config.Database),
		versionTables: "SELECT count(*) FROM pg_tables WHERE schemaname = current_schema() AND tablename = 'goose_db_version'",
		stopWriters:   "SELECT seq FROM change_counter FOR UPDATE",
	}
	size(e.pool, 8)
	size(e.healthPool, 2)
	e.dialector = postgres.New(postgres.Config{Conn: e.pool})
	e.beginUpgrade = func(ctx context.Context) (*sql.Tx, error) {
		defer e.explainWait().Stop()
		return advisoryLock(ctx, e.pool)
	}

	defer e.explainWait().Stop()
	var exists bool
	if err = e.pool.QueryRowContext(ctx, "SELECT to_regclass('change_counter') IS NOT NULL").Scan(&exists); err != nil {
		err = fmt.Errorf("--database-url: cannot reach PostgreSQL at %s; check that it runs and that the URL is right (%w)", e.where, err)
	} else if !exists && !source.Create {
		err = NoDatabaseError{fmt.Errorf("there is no Stagedoor database at %s; pass the server's --database-url", e.where)}
	}
	if err != nil {
		return nil, errors.Join(err, e.pool.Close(), e.healthPool.Close())
	}
	return e, nil
}

// advisoryLock holds the lock in an open transaction, the only kind that PgBouncer keeps on one connection.
func advisoryLock(ctx context.Context, db *sql.DB) (*sql.Tx, error) {
	for {
		tx, err := db.BeginTx(ctx, readCommitted())
		if err != nil {
			return nil, err
		}
		var held bool
		err = tx.QueryRowContext(ctx, "SELECT pg_try_advisory_xact_lock($1)", migrationLock).Scan(&held)
		if held {
			return tx, nil
		}
		if err = errors.Join(err, tx.Rollback()); err != nil {
			return nil, err
		}
		time.Sleep(lockRetry)
	}
}

// readCommitted overrides the server's default. A stricter level takes its snapshot before the write lock
// is granted, and so fails whenever it had to wait. The lock already makes writers serial. SQLite ignores the level.
func readCommitted() *sql.TxOptions { return &sql.TxOptions{Isolation: sql.LevelReadCommitted} }
