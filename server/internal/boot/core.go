// Package boot wires the domains, the store and the transports together.
package boot

import (
	"context"
	"errors"
	"io"
	"log/slog"
	"runtime"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/lease"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/password"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
	"github.com/stagedoor-auth/stagedoor/server/internal/store"
)

// Env is what the process provides.
type Env struct {
	Now func() time.Time
	Log *slog.Logger
	// Stdout receives the links that the operator should open.
	Stdout io.Writer
	// Network reaches the documents that programs publish. Tests stand in for it.
	Network program.Network
	Version string
}

// Core is the domains on one database, as both the server and the other commands use them.
type Core struct {
	Store       *store.Store
	Audit       *audit.Log
	Settings    *settings.Service
	Accounts    *account.Service
	Credentials *credential.Service
	Apps        *gate.Service
	SignIns     *oauth.SignIns
	Directory   *directory.Service
	Hasher      *password.Hasher
	lease       *lease.Lease
}

// CoreOptions are the parts of a Core that differ between commands.
type CoreOptions struct {
	// Create allows making a database that does not exist yet.
	Create bool
	// KeepFormat leaves a database of an older format as it is.
	KeepFormat bool
	// ForRestore upgrades only a database that has no people in it.
	ForRestore bool
	Limits     credential.Limits
	Flags      gate.Flags
	Dev        bool
}

// hashQueue is a few seconds' work; beyond it, signing in answers 503.
const hashQueue = 256

// OpenCore opens the database. The Core must be closed.
func OpenCore(ctx context.Context, storage config.Storage, env Env, o CoreOptions) (*Core, error) {
	s, err := store.Open(ctx, store.Source{URL: storage.DatabaseURL, DataDir: storage.DataDir, Create: o.Create, KeepFormat: o.KeepFormat, ForRestore: o.ForRestore, Log: env.Log})
	if err != nil {
		return nil, err
	}
	c := &Core{Store: s, lease: lease.New(s), Audit: audit.New(s, env.Now, env.Log)}
	c.Hasher = password.NewHasher(min(runtime.GOMAXPROCS(0), 8), hashQueue)
	c.Settings = settings.New(s, c.lease, c.Audit)
	c.Accounts = account.New(s, c.Hasher, c.Settings, c.Audit, env.Now)
	c.Credentials = credential.New(s, c.lease, c.Settings, c.Audit, env.Now, env.Log, o.Limits, o.Dev)
	c.Apps = gate.New(s, c.lease, c.Accounts, c.Audit, env.Now, env.Log, o.Flags)
	c.SignIns = oauth.NewSignIns(s, c.Apps, c.Credentials, c.Audit, env.Now)
	c.Apps.UseSignIns(c.SignIns)
	c.Accounts.OnAccessChange(c.SignIns.ReviewPerson)
	c.Directory = directory.New(directory.Deps{Store: s, Accounts: c.Accounts, Audit: c.Audit, Now: env.Now, Log: env.Log})
	c.Accounts.OnRoleChange(c.Directory.ManagesRoles)
	return c, nil
}

// Close writes what is pending and closes the database.
func (c *Core) Close(ctx context.Context) error {
	c.Credentials.Close(ctx)
	c.Apps.Close(ctx)
	c.Audit.Close(ctx)
	return c.Store.Close()
}

// Prune deletes what has lapsed.
func (c *Core) Prune(ctx context.Context, now time.Time) error {
	current, err := c.Settings.Get(ctx)
	if err != nil {
		return err
	}
	return errors.Join(c.Credentials.Prune(ctx), c.SignIns.Prune(ctx), c.Apps.Prune(ctx), c.Audit.Prune(ctx, current.AuditRetentionDays), c.Store.Prune(ctx, now))
}

// NoteExpiries tells the apps and the audit log of those whose time is up.
func (c *Core) NoteExpiries(ctx context.Context) error {
	return c.Accounts.NoteExpiries(audit.WithActor(ctx, audit.Actor{Type: audit.BySystem}))
}
