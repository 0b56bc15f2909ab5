package store

import (
	"context"
	"errors"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

const (
	readTimeout  = 20 * time.Second
	writeTimeout = 15 * time.Minute
	// Work that takes longer than suspectAfter is abandoned if the server then fails a ping.
	// Together they tell a frozen server from a slow statement within two seconds.
	suspectAfter = 300 * time.Millisecond
	pingTimeout  = 1400 * time.Millisecond
)

// healthTimeout bounds a trivial statement. A file does not stop answering, but a busy machine may be slow to read it.
func (s *Store) healthTimeout() time.Duration {
	if s.postgres {
		return pingTimeout
	}
	return 5 * time.Second
}

// Ping reports whether the database answers, in a format that this version knows.
func (s *Store) Ping(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(ctx, s.healthTimeout())
	defer cancel()
	var format int64
	if err := s.healthPool.QueryRowContext(ctx, "SELECT ("+schemaQuery+") FROM change_counter").Scan(&format); err != nil {
		return unavailable(err)
	}
	return s.checkFormat(format)
}

// watched returns a context that ends at the timeout, or as soon as PostgreSQL stops answering.
func (s *Store) watched(ctx context.Context, timeout time.Duration) (context.Context, func()) {
	ctx, cancel := context.WithTimeout(ctx, timeout)
	if !s.postgres {
		return ctx, cancel
	}
	timer := time.AfterFunc(suspectAfter, func() {
		defer cancel()
		for s.alive() {
			select {
			case <-ctx.Done():
				return
			case <-time.After(suspectAfter):
			}
		}
	})
	return ctx, func() {
		timer.Stop()
		cancel()
	}
}

// alive shares one ping among all the work that is waiting.
func (s *Store) alive() bool {
	_, err, _ := s.pings.Do("", func() (any, error) { return nil, s.Ping(context.Background()) })
	return err == nil
}

// unavailable turns a database's error into one that callers may see.
func unavailable(err error) error {
	if _, isPublic := errors.AsType[*apperr.Error](err); err == nil || isPublic {
		return err
	}
	message := "Stagedoor cannot reach its database. Nobody has been signed out; try again in a moment."
	switch text := err.Error(); {
	case strings.Contains(text, "disk is full") || strings.Contains(text, "No space left"):
		message = "The database's disk is full, so nothing was changed. Free some space and try again."
	case strings.Contains(text, "disk I/O error"):
		message = "The database's disk refused a write, so nothing was changed. Check its free space and quota."
	case strings.Contains(text, "database is locked") || strings.Contains(text, "lock timeout"):
		message = "Another program holds the database's lock, so nothing was changed. Try again when it has finished."
	}
	return &apperr.Error{Code: apperr.Unavailable, Message: message, RetryAfter: time.Second, Cause: err}
}
