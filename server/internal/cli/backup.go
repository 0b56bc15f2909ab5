package cli

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/atomicfile"
	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/store"
	"github.com/stagedoor-auth/stagedoor/server/internal/store/backup"
)

const keyReminder = "A backup does not hold the secret key. Keep secret.key (or STAGEDOOR_SECRET_KEY) too, somewhere else: the server does not start without it."

func backupCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "backup FILE", Short: "Write a consistent copy of the database, with the server up or down", Args: takes("a file to write"),
		Example: "  stagedoor backup stagedoor.backup",
	}
	return onDatabase(cmd, asItIs, func(ctx context.Context, r run) error {
		path := r.args[0]
		if slices.Contains([]string{store.FileName + "-wal", store.FileName + "-shm", store.FileName + "-journal"}, filepath.Base(path)) {
			return fmt.Errorf("SQLite uses and deletes files named like %s; choose another name", path)
		}
		// A slip of the hand must not replace the database or the key.
		if info, err := os.Lstat(path); err == nil && (info.Size() > 0 || !info.Mode().IsRegular()) {
			var unopened *fs.PathError
			switch _, err := checkBackup(path); {
			case errors.Is(err, backup.ErrNotABackup):
				return fmt.Errorf("%s exists and is not a backup; choose another name", path)
			case errors.As(err, &unopened):
				return fmt.Errorf("%s exists and cannot be read (%w); choose another name", path, unopened.Err)
			}
		}
		if err := atomicfile.Write(path, func(w io.Writer) error { return r.Store.Backup(ctx, w, time.Now()) }); err != nil {
			return fmt.Errorf("no backup was written to %s: %w", path, err)
		}
		say(cmd, "Wrote %s.\n%s", path, keyReminder)
		return nil
	})
}

func checkBackup(path string) (backup.Header, error) {
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return backup.Header{}, backup.ErrNotABackup
	}
	file, err := os.Open(path)
	if err != nil {
		return backup.Header{}, err
	}
	defer file.Close()
	return backup.Read(file, nil)
}

func restoreCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "restore FILE", Short: "Fill an empty database from a backup", Args: takes("a backup file"),
		Example: "  stagedoor restore stagedoor.backup --data-dir new-data\n" +
			"  stagedoor restore stagedoor.backup --database-url postgres://stagedoor@localhost/stagedoor",
	}
	var header backup.Header
	onDatabase(cmd, toRestore, func(ctx context.Context, r run) error {
		file, err := os.Open(r.args[0])
		if err != nil {
			return err
		}
		defer file.Close()
		taken := header.CreatedAt.Format(time.RFC3339)
		err = r.Store.Atomic(ctx, func(ctx context.Context) error {
			if err := r.Store.Restore(ctx, header, file); err != nil {
				return err
			}
			return r.Audit.Record(ctx, audit.Restore, "the backup of "+taken, audit.Target{Type: "settings"})
		})
		if err != nil {
			return fmt.Errorf("nothing was restored: %w", err)
		}
		say(cmd, "Restored the backup of %s. Everyone has to sign in again, and anything revoked since then is back.", taken)
		say(cmd, "Put the original secret.key at %s (or set STAGEDOOR_SECRET_KEY), then start or restart the server.", boot.KeyPath(r.storage))
		return nil
	})
	return first(cmd, func(path string) (err error) {
		header, err = checkBackup(path)
		return err
	})
}
