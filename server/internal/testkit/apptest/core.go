package apptest

import (
	"context"
	"log/slog"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Core is the domains on a fresh SQLite database, for tests of rules that need no HTTP.
type Core struct {
	*boot.Core
	Clock *Clock
	t     testing.TB
}

// NewCore returns a Core whose browser sessions end after an hour unused, or eight in all.
func NewCore(t testing.TB) *Core {
	t.Helper()
	clock := newClock()
	core, err := boot.OpenCore(t.Context(), config.Storage{DataDir: t.TempDir()}, boot.Env{Now: clock.Now, Log: slog.New(slog.DiscardHandler)},
		boot.CoreOptions{Create: true, Limits: credential.Limits{Idle: time.Hour, Max: 8 * time.Hour}})
	Check(t, err)
	t.Cleanup(func() { Check(t, core.Close(context.Background())) })
	return &Core{Core: core, Clock: clock, t: t}
}

// AddUser adds a person with no password, which saves hashing one.
func (c *Core) AddUser(name string, r role.Role) *account.User {
	c.t.Helper()
	u, err := c.Accounts.Prepare(c.t.Context(), account.SystemActor(), account.Draft{Username: name, Role: r})
	Check(c.t, err)
	Check(c.t, c.Accounts.Add(c.t.Context(), u))
	return u
}

// Refused fails the test unless err has this code, and a message that contains reason.
func Refused(t testing.TB, err error, code apperr.Code, reason string) {
	t.Helper()
	if !apperr.Is(err, code) || !strings.Contains(err.Error(), reason) {
		t.Errorf("got %v, want %s with %q", err, code, reason)
	}
}
