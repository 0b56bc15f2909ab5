package store

import (
	"cmp"
	"context"
	"embed"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"time"

	"github.com/pressly/goose/v3"
	"github.com/pressly/goose/v3/database"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/atomicfile"
)

//go:embed migrations
var migrations embed.FS

const lockRetry = 50 * time.Millisecond

// migrate brings the database to the format of the last file. The lock, the backup and every step share
// one transaction, so an upgrade is whole or absent, and needs only one of a pooler's connections.
func migrate(ctx context.Context, e *engine, files fs.FS) error {
	cannotOpen := func(err error) error { return fmt.Errorf("cannot open the database at %s: %w", e.where, err) }
	steps, err := fs.Glob(files, "migrations/"+e.name+"/*.sql")
	if err != nil {
		return err
	}
	target := stepNumber(steps[len(steps)-1])
	if e.prepare != nil {
		release, err := e.prepare(ctx)
		if err != nil {
			return cannotOpen(err)
		}
		defer release()
	}
	// Looking first keeps the usual start away from the write lock.
	if current, err := e.format(ctx, e.pool, target); current == target || err != nil {
		return err
	}
	tx, err := e.beginUpgrade(ctx)
	if err != nil {
		return cannotOpen(err)
	}
	defer tx.Rollback() //nolint:errcheck // It fails harmlessly after a commit.
	current, err := e.format(ctx, tx, target)
	if current == target || err != nil {
		return err
	}
	if current > 0 && e.ForRestore {
		var people int
		if err := tx.QueryRowContext(ctx, "SELECT count(*) FROM users").Scan(&people); people > 0 || err != nil {
			return cmp.Or(err, errNotEmpty)
		}
	}
	if current > 0 {
		if err := e.saveBeforeUpgrade(ctx, tx, current, target); err != nil {
			return err
		}
	}
	if err = e.apply(ctx, tx, files, steps, current); err == nil {
		err = tx.Commit()
	}
	if err != nil {
		return fmt.Errorf("upgrading the database at %s failed, and the upgrade was undone: %w", e.where, err)
	}
	return nil
}

func stepNumber(file string) int64 {
	// The files are our own, and a test checks their names.
	n, _ := goose.NumericComponent(path.Base(file))
	return n
}

// apply runs the steps after the current one, and records them in goose's table, where every release looks.
func (e *engine) apply(ctx context.Context, tx database.DBTxConn, files fs.FS, steps []string, current int64) error {
	versions, err := database.NewStore(e.dialect, goose.DefaultTablename)
	if err != nil {
		return err
	}
	var tables int
	if err = tx.QueryRowContext(ctx, e.versionTables).Scan(&tables); tables == 0 && err == nil {
		err = cmp.Or(versions.CreateVersionTable(ctx, tx), versions.Insert(ctx, tx, database.InsertRequest{Version: 0}))
	}
	if err != nil {
		return err
	}
	for _, step := range steps {
		if stepNumber(step) <= current {
			continue
		}
		statements, err := fs.ReadFile(files, step)
		if err != nil {
			return err
		}
		if _, err := tx.ExecContext(ctx, string(statements)); err != nil {
			return fmt.Errorf("%s: %w", path.Base(step), err)
		}
		if err := versions.Insert(ctx, tx, database.InsertRequest{Version: stepNumber(step)}); err != nil {
			return err
		}
	}
	return nil
}

func (e *engine) saveBeforeUpgrade(ctx context.Context, tx database.DBTxConn, current, target int64) error {
	file, err := filepath.Abs(filepath.Join(e.DataDir, fmt.Sprintf("before-upgrade-from-format-%d.backup", current)))
	if err == nil && e.stopWriters != "" {
		_, err = tx.ExecContext(ctx, e.stopWriters)
	}
	if err == nil {
		err = os.MkdirAll(e.DataDir, 0o700)
	}
	if err == nil {
		err = atomicfile.Write(file, func(w io.Writer) error { return writeBackup(ctx, tx, w, time.Now()) })
	}
	if err != nil {
		return fmt.Errorf("the database at %s was not upgraded, as no backup could be saved first at %s (%w); give --data-dir a folder that this user can write to, with room for one", e.where, file, err)
	}
	e.Log.Warn("saved a backup before upgrading the database; stop any server of the older version, and see Upgrading in docs/operations.md",
		"backup", file, "from_format", current, "to_format", target)
	return nil
}
