package store

import (
	"context"
	"database/sql"
	"time"

	"github.com/pressly/goose/v3/database"
	"gorm.io/gorm"
)

// engine is a database that is connected and not yet migrated.
type engine struct {
	Source
	name, where      string
	dialect          database.Dialect
	dialector        gorm.Dialector
	pool, healthPool *sql.DB
	// versionTables is a query that counts the tables called goose_db_version.
	versionTables string
	// prepare, if set, readies the database for use.
	prepare func(context.Context) (release func(), err error)
	// beginUpgrade returns a transaction that keeps other processes from migrating.
	beginUpgrade func(context.Context) (*sql.Tx, error)
	// stopWriters, if set, is the statement by which that transaction also keeps them from writing.
	stopWriters string
}

func size(db *sql.DB, connections int) {
	db.SetMaxOpenConns(connections)
	db.SetMaxIdleConns(connections)
}

// explainWait logs a wait for another process that goes on for long, unless the timer is stopped first.
func (e *engine) explainWait() *time.Timer {
	return time.AfterFunc(3*time.Second, func() {
		e.Log.Warn("waiting for the database: another Stagedoor is upgrading it, or its pooler has no free connection", "database", e.where)
	})
}
