package store

import (
	"cmp"
	"context"
	"database/sql"
	"fmt"
	"io"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/store/backup"
)

// backedUp lists what a backup holds, parents first.
func backedUp() []string {
	return []string{
		"installation", "settings", "users", "login_names", "user_terms", "avatars", "user_groups", "memberships", "apps", "observations",
		"contacts", "api_keys", "audit_events", "authenticators", "recovery_codes", "passkeys", "providers", "identities",
	}
}

const schemaQuery = "SELECT max(version_id) FROM goose_db_version"

// Backup writes a copy of one moment, without blocking writers. Sessions and one-time secrets are left out.
func (s *Store) Backup(ctx context.Context, w io.Writer, now time.Time) error {
	return s.db.WithContext(ctx).Transaction(func(db *gorm.DB) error {
		var schema int64
		if err := db.Raw(schemaQuery).Scan(&schema).Error; err != nil {
			return err
		}
		out, err := backup.NewWriter(w, schema, now)
		if err != nil {
			return err
		}
		for _, table := range backedUp() {
			if err := copyTable(db, table, out); err != nil {
				return fmt.Errorf("copying %s: %w", table, err)
			}
		}
		return out.Close()
	}, &sql.TxOptions{ReadOnly: true, Isolation: sql.LevelRepeatableRead})
}

func copyTable(db *gorm.DB, table string, out *backup.Writer) error {
	query := "SELECT * FROM " + table
	if table == "api_keys" {
		query += " WHERE key_type = 'api'"
	}
	rows, err := db.Raw(query).Rows()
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
