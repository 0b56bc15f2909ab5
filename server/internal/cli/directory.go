package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/checkup"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
)

func directorySync() *cobra.Command {
	var options directory.Options
	cmd := &cobra.Command{
		Use: "sync", Short: "Bring people and groups in step with the directory now", Args: takes(),
		Example: "  stagedoor directory sync --dry-run",
	}
	cmd.Flags().BoolVar(&options.DryRun, "dry-run", false, "only show what would change")
	cmd.Flags().IntVar(&options.DisableMissing, "disable-missing", 0, "disable the people who wait for a superadmin, if they are no more than this `number`")
	return onDatabase(cmd, mustExist, func(ctx context.Context, r run) error {
		key, err := r.Key(ctx, r.storage)
		if err != nil {
			return err
		}
		r.Directory.UseKey(key)
		report, err := r.Directory.Sync(ctx, options)
		if err != nil {
			return err
		}
		for _, c := range report.Changes {
			say(cmd, "%-8s %s: %s", c.Action, c.Username, c.Detail)
		}
		for _, p := range report.Problems {
			say(cmd, "%-8s %s: %s", "problem", p.Entry, p.Message)
		}
		remark(cmd, "%s.", report.Summary())
		if n := report.Counts[directory.Wait]; n > 0 {
			remark(cmd, "%s If they have left, run this with --disable-missing %d.", report.WaitingReason, n)
		}
		if options.DryRun {
			remark(cmd, "This was a dry run, and nothing was changed.")
		}
		return nil
	})
}

func userRelease() *cobra.Command {
	cmd := &cobra.Command{
		Use: "release NAME", Short: "Make a local account of one that came from the directory or a provider", Example: "  stagedoor user release name@example.com",
	}
	return onPerson(cmd, func(ctx context.Context, r run, u *account.User) error {
		if err := r.Accounts.Release(ctx, account.SystemActor(), u.ID); err != nil {
			return err
		}
		remark(cmd, "%s is now a local account.", u.Username)
		if u.PasswordHash == "" {
			remark(cmd, "They have no password; `stagedoor user reset-password` gives them one.")
		}
		if !u.Active {
			remark(cmd, "They are still disabled; see `stagedoor user enable`.")
		}
		return nil
	})
}

// directory says nothing while none is set up.
func (c *doctor) directory(ctx context.Context, core *boot.Core) {
	if current, err := core.Directory.Get(ctx); err != nil || !current.Configured() {
		return
	}
	trial, err := core.Directory.Try(ctx, func(*directory.Settings) {})
	if trial.Step != "" {
		err = errors.New(trial.Message)
	}
	c.report("directory", trial.Message, err)
	switch last, err := core.Directory.LastSync(ctx); {
	case err != nil:
		c.report("directory sync", "", err)
	case last != nil:
		c.show(checkup.Sync(last))
	}
}
