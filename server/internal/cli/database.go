package cli

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"time"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

type configuration interface {
	Bind(*pflag.FlagSet)
	Check(getenv func(string) string) error
}

// configure gives a command the configuration's flags, and only those take variables.
func configure(cmd *cobra.Command, cfg configuration) {
	flags := pflag.NewFlagSet("", pflag.ContinueOnError)
	cfg.Bind(flags)
	cmd.Flags().AddFlagSet(flags)
	cmd.PreRunE = func(*cobra.Command, []string) error {
		if err := config.ApplyEnv(flags, os.Getenv); err != nil {
			return err
		}
		return cfg.Check(os.Getenv)
	}
}

// run is one command at work on a database.
type run struct {
	*boot.Core
	cmd     *cobra.Command
	storage config.Storage
	args    []string
}

// onDatabase makes cmd open the database and call do, as the audit log's CLI actor.
func onDatabase(cmd *cobra.Command, mode openMode, do func(context.Context, run) error) *cobra.Command {
	var storage config.Storage
	configure(cmd, &storage)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		return withCore(cmd, args, storage, boot.CoreOptions{Create: mode == mayCreate || mode == toRestore, KeepFormat: mode == asItIs, ForRestore: mode == toRestore}, do)
	}
	return cmd
}

func withCore(cmd *cobra.Command, args []string, storage config.Storage, options boot.CoreOptions, do func(context.Context, run) error) error {
	ctx := audit.WithActor(cmd.Context(), audit.Actor{Type: audit.ByCLI})
	core, err := boot.OpenCore(ctx, storage, quietEnv(cmd), options)
	if err != nil {
		return err
	}
	return errors.Join(do(ctx, run{core, cmd, storage, args}), core.Close(ctx))
}

// openMode says what opening a database may do to it.
type openMode int

const (
	mustExist openMode = iota // upgrade it
	mayCreate                 // make it, or upgrade it
	toRestore                 // make it, or upgrade it if it has no people
	asItIs                    // nothing
)

// first has a command look at its file before it opens the database, so that a mistyped name makes none.
func first(cmd *cobra.Command, look func(path string) error) *cobra.Command {
	rest := cmd.RunE
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := look(args[0]); err != nil {
			return err
		}
		return rest(cmd, args)
	}
	return cmd
}

func quietEnv(cmd *cobra.Command) boot.Env {
	return boot.Env{Now: time.Now, Log: slog.New(slog.NewTextHandler(cmd.ErrOrStderr(), &slog.HandlerOptions{Level: slog.LevelWarn}))}
}

// onPerson is onDatabase for a command whose argument is a username or an email.
func onPerson(cmd *cobra.Command, do func(context.Context, run, *account.User) error) *cobra.Command {
	cmd.Args, cmd.ValidArgsFunction = takes("a username or email"), cobra.NoFileCompletions
	return onDatabase(cmd, mustExist, func(ctx context.Context, r run) error {
		u, err := r.findPerson(ctx, r.args[0])
		if err != nil {
			return err
		}
		return do(ctx, r, u)
	})
}

func (r run) findPerson(ctx context.Context, name string) (*account.User, error) {
	u, err := r.Accounts.Find(ctx, name)
	if u == nil && err == nil {
		err = fmt.Errorf("nobody signs in as %q; `stagedoor user list` shows who does", name)
	}
	return u, err
}
