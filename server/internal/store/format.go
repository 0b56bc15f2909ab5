package store

import (
	"context"
	"fmt"
	"time"

	"github.com/pressly/goose/v3/database"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// NewestFormat is the number of the last migration.
const NewestFormat = 8

const schemaQuery = "SELECT coalesce(max(version_id), 0) FROM goose_db_version"

// format returns the number of the last migration that the database has had, and refuses one beyond known.
func (e *engine) format(ctx context.Context, db database.DBTxConn, known int64) (current int64, err error) {
	var tables int
	if err = db.QueryRowContext(ctx, e.versionTables).Scan(&tables); tables > 0 {
		err = db.QueryRowContext(ctx, schemaQuery).Scan(&current)
	}
	switch {
	case err != nil:
		return 0, fmt.Errorf("cannot open the database at %s: %w", e.where, err)
	case current > known:
		return 0, fmt.Errorf("the database at %s was written by a newer Stagedoor (format %d; this one knows %d) and was left untouched; run the newer version", e.where, current, known)
	}
	return current, nil
}

// Format returns the format that the database had when it was opened, after any upgrade.
func (s *Store) Format() int64 { return s.format }

// checkFormat refuses a database that another process has upgraded since, as it may hold restrictions that this one would ignore.
func (s *Store) checkFormat(current int64) error {
	newer := current > NewestFormat
	if s.outdated.Swap(newer) != newer && newer {
		s.log.Error("a newer Stagedoor has upgraded the database, so this one refuses every request; replace it with the newer version", "format", current, "known", NewestFormat)
	}
	if !newer {
		return nil
	}
	return &apperr.Error{Code: apperr.Unavailable, Message: "A newer Stagedoor has upgraded the database. This one has to be replaced with that version.", RetryAfter: time.Second}
}
