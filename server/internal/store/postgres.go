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
	e := &engine{
		name: "postgres", dialect: goose.DialectPostgres, pool: stdlib.OpenDB(*config), healthPool: stdlib.OpenDB(*config),
		where: fmt.Sprintf("%s:%d/%s", config.Host, config.Port, config.Database),
	}
	size(e.pool, 8)
	size(e.healthPool, 2)
	e.dialector = postgres.New(postgres.Config{Conn: e.pool})
	e.lock = func(ctx context.Context) (func(), error) { return advisoryLock(ctx, e.healthPool) }

	var exists bool
	if err = e.pool.QueryRowContext(ctx, "SELECT to_regclass('change_counter') IS NOT NULL").Scan(&exists); err != nil {
		err = fmt.Errorf("--database-url: cannot reach PostgreSQL at %s; check that it runs and that the URL is right (%w)", e.where, err)
	} else if !exists && !source.Create {
		err = fmt.Errorf("there is no Stagedoor database at %s; pass the server's --database-url", e.where)
	}
	if err != nil {
		return nil, errors.Join(err, e.pool.Close(), e.healthPool.Close())
	}
	return e, nil
}

// advisoryLock holds the lock in an open transaction, the only kind that PgBouncer keeps on one connection.
func advisoryLock(ctx context.Context, db *sql.DB) (func(), error) {
	for {
		tx, err := db.BeginTx(ctx, nil)
		if err != nil {
			return nil, err
		}
		var held bool
		err = tx.QueryRowContext(ctx, "SELECT pg_try_advisory_xact_lock($1)", migrationLock).Scan(&held)
		if held {
			return func() { _ = tx.Rollback() }, nil
		}
		if err = errors.Join(err, tx.Rollback()); err != nil {
			return nil, err
		}
		time.Sleep(lockRetry)
	}
}
