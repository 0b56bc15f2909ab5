// Package store keeps everything in SQLite or PostgreSQL, and is the only importer of GORM.
//
// Write transactions run one at a time on both engines. So a rule that is
// checked inside one still holds at its commit, and there are no deadlocks.
package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"log/slog"
	"sync/atomic"

	"golang.org/x/sync/singleflight"
	"gorm.io/gorm"
	"gorm.io/gorm/clause"
	"gorm.io/gorm/logger"
)

// Store implements the storage interfaces of the domains.
type Store struct {
	db *gorm.DB
	// healthPool has connections of its own, so that a flood of other work cannot starve the lease or the health check.
	healthPool *sql.DB
	postgres   bool
	writer     chan struct{}
	statements atomic.Int64
	pings      singleflight.Group
	log        *slog.Logger
	format     int64
	outdated   atomic.Bool
}

// Source says where the database is.
type Source struct {
	// URL selects PostgreSQL; without it the database is a file in DataDir.
	URL, DataDir string
	// Create allows making a database that does not exist yet.
	Create bool
	// KeepFormat opens the database without upgrading it. In an older format only backups and checkups work.
	KeepFormat bool
	// ForRestore refuses to upgrade a database that a restore would then refuse.
	ForRestore bool
	// Log, if set, hears of upgrades.
	Log *slog.Logger
}

// Open connects and, unless told not to, brings the schema up to date.
func Open(ctx context.Context, source Source) (*Store, error) {
	source.Log = cmp.Or(source.Log, slog.New(slog.DiscardHandler))
	s := &Store{postgres: source.URL != "", writer: make(chan struct{}, 1), log: source.Log, format: NewestFormat}
	connect := connectSQLite
	if s.postgres {
		connect = connectPostgres
	}
	e, err := connect(ctx, source)
	if err != nil {
		return nil, err
	}
	s.healthPool = e.healthPool
	if !source.KeepFormat {
		err = migrate(ctx, e, migrations)
	} else if s.format, err = e.format(ctx, e.pool, NewestFormat); s.format == 0 && err == nil {
		err = fmt.Errorf("the database at %s is empty; pass the server's --data-dir or --database-url", e.where)
	}
	if err == nil {
		// GORM's own logger would print the values in statements.
		s.db, err = gorm.Open(e.dialector, &gorm.Config{Logger: logger.Discard, SkipDefaultTransaction: true, DisableAutomaticPing: true})
	}
	if err != nil {
		return nil, errors.Join(err, e.pool.Close(), e.healthPool.Close())
	}
	return s, nil
}

// Close closes the connections.
func (s *Store) Close() error {
	pool, err := s.db.DB()
	if err != nil {
		return err
	}
	return errors.Join(s.healthPool.Close(), pool.Close())
}

// Calls counts the store's operations since it was opened.
func (s *Store) Calls() int64 { return s.statements.Load() }

// run calls fn with the context's transaction or, outside one, with the pool.
func (s *Store) run(ctx context.Context, fn func(db *gorm.DB) error) error {
	s.statements.Add(1)
	if t, ok := ctx.Value(txKey{}).(*transaction); ok {
		return unavailable(fn(t.db))
	}
	ctx, done := s.watched(ctx, readTimeout)
	defer done()
	return unavailable(fn(s.db.WithContext(ctx)))
}

// write is run in a transaction.
func (s *Store) write(ctx context.Context, fn func(db *gorm.DB) error) error {
	return s.Atomic(ctx, func(ctx context.Context) error { return s.run(ctx, fn) })
}

// exec writes with one statement.
func (s *Store) exec(ctx context.Context, statement string, args ...any) error {
	return s.write(ctx, func(db *gorm.DB) error { return db.Exec(statement, args...).Error })
}

// insertBatch keeps a statement's variables few: SQLite's driver slows down with their number.
const insertBatch = 50

func insert[T any](db *gorm.DB, table string, rows []T) error {
	if len(rows) == 0 {
		return nil
	}
	return db.Table(table).CreateInBatches(rows, insertBatch).Error
}

func all[T any](ctx context.Context, s *Store, query string, args ...any) (rows []T, err error) {
	err = s.run(ctx, func(db *gorm.DB) error { return db.Raw(query, args...).Scan(&rows).Error })
	return rows, err
}

// one returns nil if no row matches.
func one[T any](ctx context.Context, s *Store, query string, args ...any) (*T, error) {
	rows, err := all[T](ctx, s, query, args...)
	if len(rows) == 0 || err != nil {
		return nil, err
	}
	return &rows[0], nil
}

func (s *Store) count(ctx context.Context, query string, args ...any) (n int64, err error) {
	err = s.run(ctx, func(db *gorm.DB) error { return db.Raw(query, args...).Scan(&n).Error })
	return n, err
}

// upsert replaces the row with the same value in the key column.
func upsert(db *gorm.DB, table, key string, row any) error {
	return db.Table(table).Clauses(clause.OnConflict{Columns: []clause.Column{{Name: key}}, UpdateAll: true}).Create(row).Error
}
