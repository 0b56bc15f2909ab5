package store

import (
	"cmp"
	"context"
	"database/sql"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/pressly/goose/v3/database"
	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/store/backup"
)

// backedUp lists what a backup holds, parents first.
func backedUp() []string { return backedUpAt(NewestFormat) }

func backedUpAt(format int64) []string {
	addedBy := [][]string{
		{"installation", "settings", "users", "login_names", "user_terms", "avatars", "user_groups", "memberships", "apps", "observations", "contacts", "api_keys", "audit_events"},
		{"authenticators", "recovery_codes", "passkeys", "providers", "identities"},
		{"stages"},
		{},
		{"signing_keys", "sign_ins", "logouts"},
		{"registrations"},
		{},
		{"refusals", "app_uses", "sign_in_days"},
	}
	return slices.Concat(addedBy[:format]...)
}

// Backup writes a copy of one moment, without blocking writers. Sessions, grants and one-time secrets are left out.
func (s *Store) Backup(ctx context.Context, w io.Writer, now time.Time) error {
	return s.db.WithContext(ctx).Transaction(func(db *gorm.DB) error {
		return writeBackup(ctx, db.Statement.ConnPool, w, now)
	}, &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead})
}

// writeBackup copies the database in the format that it has.
func writeBackup(ctx context.Context, tx database.DBTxConn, w io.Writer, now time.Time) error {
	var format int64
	if err := tx.QueryRowContext(ctx, schemaQuery).Scan(&format); err != nil {
		return err
	}
	if format > NewestFormat {
		return errors.New("a newer Stagedoor has upgraded the database; make the backup with that version")
	}
	out, err := backup.NewWriter(w, format, now)
	if err != nil {
		return err
	}
	for _, table := range backedUpAt(format) {
		if err := copyTable(ctx, tx, table, out); err != nil {
			return fmt.Errorf("copying %s: %w", table, err)
		}
	}
	return out.Close()
}

func copyTable(ctx context.Context, tx database.DBTxConn, table string, out *backup.Writer) error {
	query := "SELECT * FROM " + table
	if table == "api_keys" {
		query += " WHERE key_type = 'api'"
	}
	rows, err := tx.QueryContext(ctx, query)
	if err != nil {
		return err
	}
	defer rows.Close()
	types, err := rows.ColumnTypes()
	if err != nil {
		return err
	}
	names, values, targets := make([]string, len(types)), make([]any, len(types)), make([]any, len(types))
	for i, column := range types {
		names[i], targets[i] = column.Name(), &values[i]
	}
	for err = out.Table(backup.Table{Name: table, Columns: names}); err == nil && rows.Next(); {
		if err := rows.Scan(targets...); err != nil {
			return err
		}
		for i, value := range values {
			if at, ok := value.(time.Time); ok {
				values[i] = at.UnixMicro()
			} else if n, ok := value.(int64); ok && types[i].DatabaseTypeName() == "BOOLEAN" {
				values[i] = n != 0
			}
		}
		err = out.Row(values)
	}
	return cmp.Or(err, rows.Err())
}
