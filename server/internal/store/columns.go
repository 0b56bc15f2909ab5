package store

import (
	"cmp"
	"context"
	"errors"
	"fmt"
)

// columns maps a table's column names to their types, in lower case.
func (s *Store) columns(ctx context.Context, table string) (map[string]string, error) {
	query := "SELECT name, lower(type) AS type FROM pragma_table_info(?)"
	if s.postgres {
		query = "SELECT attname AS name, format_type(atttypid, NULL) AS type FROM pg_attribute WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped"
	}
	rows, err := all[struct{ Name, Type string }](ctx, s, query, table)
	types := map[string]string{}
	for _, row := range rows {
		types[row.Name] = row.Type
	}
	return types, err
}

// CheckIntegrity has SQLite look for damage in its file. PostgreSQL looks after its own.
func (s *Store) CheckIntegrity(ctx context.Context) error {
	if s.postgres {
		return s.Ping(ctx)
	}
	var result string
	if err := s.db.WithContext(ctx).Raw("PRAGMA quick_check(1)").Scan(&result).Error; err != nil || result != "ok" {
		return fmt.Errorf("the database file is damaged (%w); restore a backup into a new --data-dir", cmp.Or(err, errors.New(result)))
	}
	return nil
}
