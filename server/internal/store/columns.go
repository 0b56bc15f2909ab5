package store

import (
	"context"
)

// columns returns a table's column names, in order.
func (s *Store) columns(ctx context.Context, table string) ([]string, error) {
	if s.postgres {
		return all[string](ctx, s, "SELECT attname FROM pg_attribute WHERE attrelid = to_regclass(?) AND attnum > 0 AND NOT attisdropped ORDER BY attnum", table)
	}
	return all[string](ctx, s, "SELECT name FROM pragma_table_info(?) ORDER BY cid", table)
}
