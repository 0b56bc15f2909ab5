package store

import (
	"cmp"
	"context"
	"errors"
	"time"

	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/lease"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

type txKey struct{}

type transaction struct {
	db *gorm.DB
	// revokes makes Atomic wait even if nothing was logged: another call may have just deleted the
	// same key, and instances may still have it cached.
	revokes bool
}

// lockWait is how long a transaction waits for the one before it.
const lockWait = 10 * time.Second

// Atomic runs fn in a write transaction, which store calls made with its context
// join, as do nested calls of Atomic. If the transaction changed anything that
// instances cache, Atomic waits out their leases before it returns.
func (s *Store) Atomic(ctx context.Context, fn func(context.Context) error) error {
	if ctx.Value(txKey{}) != nil {
		return fn(ctx)
	}
	logged, err := s.transact(ctx, fn)
	if logged && err == nil {
		time.Sleep(lease.Term)
	}
	return err
}

// Attempt implements account.Store.
func (s *Store) Attempt(ctx context.Context, fn func(context.Context) error) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		if err := s.exec(ctx, "SAVEPOINT attempt"); err != nil {
			return err
		}
		failure := fn(ctx)
		if failure != nil {
			if err := s.exec(ctx, "ROLLBACK TO SAVEPOINT attempt"); err != nil {
				return err
			}
		}
		return cmp.Or(s.exec(ctx, "RELEASE SAVEPOINT attempt"), failure)
	})
}

func (s *Store) transact(ctx context.Context, fn func(context.Context) error) (logged bool, err error) {
	// Ignore cancellation, so that hanging up cannot undo a revocation or the count of a wrong guess.
	ctx, done := s.watched(context.WithoutCancel(ctx), writeTimeout)
	defer done()
	select {
	case s.writer <- struct{}{}:
		defer func() { <-s.writer }()
	case <-time.After(lockWait):
		return false, apperr.New(apperr.Unavailable, "The database is busy with a long change. Try again in a moment.")
	case <-ctx.Done():
		return false, unavailable(context.Cause(ctx))
	}

	t := &transaction{db: s.db.WithContext(ctx).Begin(readCommitted())}
	if t.db.Error != nil {
		return false, unavailable(t.db.Error)
	}
	defer t.db.Statement.ConnPool.(gorm.TxCommitter).Rollback() //nolint:errcheck // It fails harmlessly after a commit.
	ctx = context.WithValue(ctx, txKey{}, t)

	before, err := s.lockCounter(ctx)
	if err != nil {
		return false, err
	}
	// Read after the lock, which an upgrade holds until it commits.
	format, err := s.count(ctx, schemaQuery)
	if err != nil {
		return false, err
	}
	if err := s.checkFormat(format); err != nil {
		return false, err
	}
	if err := credential.CheckGuard(ctx); err != nil {
		return false, err
	}
	if err := fn(ctx); err != nil {
		return false, err
	}
	after, err := s.count(ctx, "SELECT seq FROM change_counter")
	if err != nil {
		return false, err
	}
	return after != before || t.revokes, unavailable(t.db.Commit().Error)
}

// lockCounter takes the write lock, which SQLite's immediate transactions hold already.
func (s *Store) lockCounter(ctx context.Context) (int64, error) {
	if !s.postgres {
		return s.count(ctx, "SELECT seq FROM change_counter")
	}
	// The timeouts stop an instance that hangs mid-transaction from blocking the others for good.
	err := s.run(ctx, func(db *gorm.DB) error {
		return db.Exec("SELECT set_config('lock_timeout', '10s', true), set_config('idle_in_transaction_session_timeout', '8s', true)").Error
	})
	if err != nil {
		return 0, err
	}
	return s.count(ctx, "SELECT seq FROM change_counter FOR UPDATE")
}

// revoke runs a statement that ends keys.
func (s *Store) revoke(ctx context.Context, statement string, args ...any) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		ctx.Value(txKey{}).(*transaction).revokes = true
		return s.exec(ctx, statement, args...)
	})
}

// ChangesSince implements lease.Store.
func (s *Store) ChangesSince(ctx context.Context, seq int64, limit int) (head int64, changes []lease.Change, err error) {
	s.statements.Add(1)
	ctx, cancel := context.WithTimeout(ctx, s.healthTimeout())
	defer cancel()
	// Without the LIMIT 1, PostgreSQL takes a new counter table for thousands of rows, and the read is slow.
	rows, err := s.healthPool.QueryContext(ctx, `
		SELECT c.seq, c.format, coalesce(l.seq, 0), coalesce(l.kind, ''), coalesce(l.ref, '')
		FROM (SELECT seq, (`+schemaQuery+`) AS format FROM change_counter LIMIT 1) c
		LEFT JOIN (SELECT seq, kind, ref FROM changes WHERE seq > $1 ORDER BY seq LIMIT $2) l ON true ORDER BY l.seq`, seq, limit)
	if err != nil {
		return 0, nil, unavailable(err)
	}
	defer rows.Close()
	var format int64
	for rows.Next() {
		var c lease.Change
		if err := rows.Scan(&head, &format, &c.Seq, &c.Kind, &c.Ref); err != nil {
			return 0, nil, unavailable(err)
		}
		if c.Seq != 0 {
			changes = append(changes, c)
		}
	}
	if err := rows.Err(); err != nil {
		return 0, nil, unavailable(err)
	}
	return head, changes, s.checkFormat(format)
}

// Prune deletes lapsed counts, tickets, registrations and device codes, abandoned stages, and all but the end of the change log.
func (s *Store) Prune(ctx context.Context, now time.Time) error {
	return errors.Join(
		s.deleteInBatches(ctx, "throttles", `"key"`, "expires_at <= ?", now),
		s.deleteInBatches(ctx, "tickets", "hash", "expires_at <= ?", now),
		s.deleteInBatches(ctx, "registrations", "id", "expires_at <= ?", now),
		// Kept for a while, so that a device that is still asking hears why it failed.
		s.deleteInBatches(ctx, "device_codes", "hash", "expires_at <= ?", now.Add(-24*time.Hour)),
		s.sweepStages(ctx, now),
		s.deleteInBatches(ctx, "changes", "seq", "seq < (SELECT seq - 10000 FROM change_counter)"),
	)
}
