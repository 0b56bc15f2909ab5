package store

import (
	"context"
	"database/sql"
	"embed"
	"fmt"
	"io/fs"
	"time"

	"github.com/pressly/goose/v3"
	"gorm.io/gorm"
)

//go:embed migrations
var migrations embed.FS

const lockRetry = 50 * time.Millisecond

// engine is a database that is connected and not yet migrated.
type engine struct {
	name, where      string
	dialect          goose.Dialect
	dialector        gorm.Dialector
	pool, healthPool *sql.DB
	// lock keeps other processes from migrating at the same time.
	lock func(context.Context) (unlock func(), err error)
}

func size(db *sql.DB, connections int) {
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
}

func migrate(ctx context.Context, e *engine, files fs.FS) error {
	folder, err := fs.Sub(files, "migrations/"+e.name)
	if err != nil {
		return err
	}
	provider, err := goose.NewProvider(e.dialect, e.pool, folder, goose.WithDisableGlobalRegistry(true))
	if err != nil {
		return err
	}
	unlock, err := e.lock(ctx)
	if err != nil {
		return fmt.Errorf("cannot open the database at %s: %w", e.where, err)
	}
	defer unlock()
	current, target, err := provider.GetVersions(ctx)
	if err != nil {
		return fmt.Errorf("cannot open the database at %s: %w", e.where, err)
	}
	if current > target {
		return fmt.Errorf("the database at %s was written by a newer Stagedoor (format %d; this one knows %d) and was left untouched; run the newer version", e.where, current, target)
	}
	if _, err := provider.Up(ctx); err != nil {
		return fmt.Errorf("upgrading the database at %s failed, and the failed step was undone: %w", e.where, err)
	}
	return nil
}
