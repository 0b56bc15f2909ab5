package boot

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/mail"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile"
)

func (c *Core) installation(env Env, key *secret.Key) *configfile.Installation {
	return &configfile.Installation{
		Store: c.Store, Settings: c.Settings, Directory: c.Directory, Accounts: c.Accounts, Apps: c.Apps, SignIns: c.SignIns, Secret: key,
		Providers: federation.New(federation.Deps{Store: c.Store, Accounts: c.Accounts, Audit: c.Audit, Secret: key, Now: env.Now}),
		Mail:      mail.New(mail.Deps{Store: c.Store, Settings: c.Settings, Audit: c.Audit, Secret: key, Log: env.Log}),
	}
}

// Export returns the configuration file that describes the database. It needs no secret key.
func (c *Core) Export(ctx context.Context, env Env) ([]byte, error) {
	return c.installation(env, nil).Export(ctx)
}

// Apply applies a configuration file for a command. Where no server has run, it makes the secret key only if it has a secret to store.
func (c *Core) Apply(ctx context.Context, storage config.Storage, env Env, file *configfile.File, o configfile.Options) (*configfile.Report, error) {
	key, err := c.Key(ctx, storage)
	switch {
	case key != nil || err != nil:
	case file.NamesSecrets && !o.DryRun:
		key, _, err = c.loadSecretKey(ctx, storage)
	default:
		// Nothing that this one seals is kept.
		key, err = secret.Parse(secret.Generate())
	}
	if err != nil {
		return nil, err
	}
	c.Apps.UseKey(key)
	c.Directory.UseKey(key)
	return c.installation(env, key).Apply(ctx, file, o)
}

// readFile reads --apply before anything is opened, so that a bad file leaves nothing behind.
func (s *Server) readFile() (err error) {
	if s.config.Apply == "" {
		return nil
	}
	if s.file, err = configfile.Open(s.config.Apply, os.Getenv); err != nil {
		return fmt.Errorf("--apply: %w", err)
	}
	return nil
}

// appliedFile names the setting that has the digest of the file that --apply last applied.
const appliedFile = "applied_file"

// applyFile applies --apply. Instances that start together take turns, and all but the first find nothing to do.
// A file that fitted before and is refused now has met a change made on a screen. That must not keep everyone out,
// so it is returned as unapplied, and the server starts with what is stored.
func (s *Server) applyFile(ctx context.Context, core *Core, key *secret.Key) (unapplied, err error) {
	if s.file == nil {
		return nil, nil
	}
	var last string
	if err := core.Store.LoadSetting(ctx, appliedFile, &last); err != nil {
		return nil, err
	}
	report, err := core.installation(s.env, key).Apply(audit.WithActor(ctx, audit.Actor{Type: audit.ByCLI}), s.file, configfile.Options{})
	if _, refused := errors.AsType[*configfile.Error](err); refused && last == s.file.Digest {
		s.env.Log.Error("--apply: the file no longer fits what is stored, so none of it was applied", "error", err)
		return err, nil
	}
	if err == nil && last != s.file.Digest {
		err = core.Store.SaveSetting(ctx, appliedFile, s.file.Digest)
	}
	if err != nil {
		return nil, fmt.Errorf("--apply: %w", err)
	}
	if len(report.Differences) > 0 {
		_, _ = fmt.Fprintln(s.env.Stdout, strings.Join(report.Differences, "\n"))
	}
	for _, note := range report.Notes {
		s.env.Log.Info("--apply: " + note)
	}
	s.env.Log.Info("applied the configuration file", "file", s.config.Apply, "added", report.Added, "changed", report.Changed, "deleted", report.Deleted)
	return nil, nil
}
