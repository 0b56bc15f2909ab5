package store

import (
	"context"
	"encoding/base64"
	"errors"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/store/backup"
)

var errNotEmpty = errors.New("the database already has people in it; restore into a new --data-dir or an empty database")

// Restore fills a database that has no people in it from a backup whose header is given, wholly or not at all.
func (s *Store) Restore(ctx context.Context, header backup.Header, r io.Reader) error {
	return s.Atomic(ctx, func(ctx context.Context) (err error) {
		defer func() {
			if err != nil && s.postgres && errors.Is(ctx.Err(), context.Canceled) {
				err = errors.New("PostgreSQL stopped answering a second connection; behind PgBouncer, allow a pool of 2 or more, or connect directly")
			}
		}()
		schema, err := s.count(ctx, schemaQuery)
		if err != nil {
			return err
		}
		if header.Schema > schema {
			return fmt.Errorf("the backup was made by a newer Stagedoor (format %d; this one knows %d); restore it with that version", header.Schema, schema)
		}
		if people, err := s.count(ctx, "SELECT count(*) FROM users WHERE "+s.visible("users")); err != nil {
			return err
		} else if people > 0 {
			return errNotEmpty
		}
		// A server that has run here has left its own installation, and perhaps an app.
		for _, table := range slices.Backward(backedUp()) {
			if err := s.exec(ctx, "DELETE FROM "+table); err != nil {
				return err
			}
		}
		l := &loader{store: s}
		_, err = backup.Read(r, func(t *backup.Table, row []any) error { return l.add(ctx, t, row) })
		if err != nil {
			return err
		}
		return l.flush(ctx)
	})
}

// loader inserts a backup's rows in batches. Names from the file reach SQL only after they are found in the schema.
type loader struct {
	store  *Store
	table  *backup.Table
	types  map[string]string
	values []any
}

func (l *loader) add(ctx context.Context, t *backup.Table, row []any) (err error) {
	if t != l.table || len(l.values) >= insertBatch*len(row) {
		if err := l.flush(ctx); err != nil {
			return err
		}
	}
	if t != l.table {
		if !slices.Contains(backedUp(), t.Name) {
			return fmt.Errorf("the backup has a table that this version does not know: %.60q", t.Name)
		}
		if l.types, err = l.store.columns(ctx, t.Name); err != nil {
			return err
		}
		l.table = t
	}
	for i, value := range row {
		converted, ok := convert(value, l.types[t.Columns[i]])
		if !ok {
			return fmt.Errorf("the backup has a value that does not fit %s.%.60q", t.Name, t.Columns[i])
		}
		l.values = append(l.values, converted)
	}
	return nil
}

func convert(value any, columnType string) (_ any, ok bool) {
	switch v := value.(type) {
	case nil:
		return nil, columnType != ""
	case bool:
		return v, columnType == "boolean"
	case int64:
		if strings.HasPrefix(columnType, "timestamp") {
			return time.UnixMicro(v), true
		}
		return v, strings.Contains(columnType, "int")
	case string:
		if columnType == "blob" || columnType == "bytea" {
			data, err := base64.StdEncoding.DecodeString(v)
			return data, err == nil
		}
	}
	return value, columnType == "text"
}

func (l *loader) flush(ctx context.Context) error {
	if len(l.values) == 0 {
		return nil
	}
	var statement strings.Builder
	statement.WriteString("INSERT INTO " + l.table.Name + ` ("` + strings.Join(l.table.Columns, `", "`) + `") VALUES `)
	for i := range l.values {
		separator := ", "
		if i == 0 {
			separator = "("
		} else if i%len(l.table.Columns) == 0 {
			separator = "), ("
		}
		statement.WriteString(separator + l.store.placeholder(i))
	}
	// GORM is bypassed because it would spread a byte slice over several placeholders.
	_, err := ctx.Value(txKey{}).(*transaction).db.Statement.ConnPool.ExecContext(ctx, statement.String()+")", l.values...)
	if l.values = l.values[:0]; err != nil {
		return fmt.Errorf("restoring %s: %w", l.table.Name, err)
	}
	return nil
}

func (s *Store) placeholder(i int) string {
	if s.postgres {
		return "$" + strconv.Itoa(i+1)
	}
	return "?"
}
