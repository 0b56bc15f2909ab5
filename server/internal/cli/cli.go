// Package cli holds the commands. Those that manage an installation work on its database directly, with the server
// up or down. Those that sign a terminal in to an app need no database.
package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/stagedoor-auth/stagedoor/server/internal/config"
)

// version is set by the linker.
var version = "dev"

// fullVersion falls back on the commit, which go install records.
func fullVersion() string {
	if info, ok := debug.ReadBuildInfo(); ok && version == "dev" && strings.HasPrefix(info.Main.Version, "v") {
		return info.Main.Version
	}
	return version
}

// Main runs the command line and returns the exit status.
func Main() int {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second signal ends the process at once.
	context.AfterFunc(ctx, stop)
	root := newRoot()
	err := checkCommand(root, os.Args[1:])
	if err == nil {
		err = root.ExecuteContext(ctx)
	}
	if err != nil {
		fmt.Fprintln(os.Stderr, "stagedoor:", err)
		return 1
	}
	return 0
}

func newRoot() *cobra.Command {
	root := &cobra.Command{
		Use:   "stagedoor",
		Short: "Put a login in front of your team's web apps",
		Long: "Stagedoor puts a login in front of your team's web apps.\n\n" +
			"The flags of serve also have variables: --data-dir is STAGEDOOR_DATA_DIR.",
		Example:       "  stagedoor serve --upstream http://127.0.0.1:3000",
		Version:       fullVersion(),
		SilenceUsage:  true,
		SilenceErrors: true,
	}
	root.SetFlagErrorFunc(func(cmd *cobra.Command, err error) error {
		if bad, ok := errors.AsType[*pflag.InvalidValueError](err); ok {
			return fmt.Errorf("--%s: %q is not valid; it takes %s", bad.GetFlag().Name, bad.GetValue(), config.Example(bad.GetFlag()))
		}
		return fmt.Errorf("%w; see `%s --help`", err, cmd.CommandPath())
	})
	root.AddCommand(
		serveCommand(),
		group("user", "Manage people", userCreate(), userList(), userUpdate(), userDelete(), userSetActive(false), userSetActive(true), userUnlock(), userImport(),
			userResetPassword(), userResetFactors(), userResetAccess(), userRelease()),
		group("directory", "Manage the company's directory", directorySync()),
		group("session", "Manage sessions", sessionEndAll()),
		group("secret", "Manage the secret key and the signing key", secretReset(), secretRotateSigningKey()),
		group("key", "Manage API keys", keyCreate(), keyList(), keyDelete()),
		group("group", "Manage groups", groupCreate(), groupList(), groupRename(), groupDelete()),
		group("app", "Manage guarded apps", appCreate(), appList(), appUpdate(), appDelete()),
		exportCommand(), applyCommand(), schemaCommand(),
		backupCommand(), restoreCommand(), doctorCommand(), healthCommand(),
		loginCommand(), tokenCommand(), logoutCommand(), gitCredentialCommand(),
		&cobra.Command{
			Use: "version", Short: "Print the version", Args: takes(),
			Run: func(cmd *cobra.Command, _ []string) {
				say(cmd, "stagedoor %s (%s, %s/%s)", fullVersion(), runtime.Version(), runtime.GOOS, runtime.GOARCH)
			},
		},
	)
	return root
}

// takes checks the number of arguments. It does not repeat extra ones, which are often passwords.
func takes(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		switch {
		case len(args) < len(names):
			return fmt.Errorf("missing %s; see `%s --help`", names[len(args)], cmd.CommandPath())
		case len(args) > len(names):
			return fmt.Errorf("too many arguments (a switch takes its value as --name=false); see `%s --help`", cmd.CommandPath())
		}
		return nil
	}
}

// afterOptional is takes for a command that may have one more argument before these.
func afterOptional(names ...string) cobra.PositionalArgs {
	return func(cmd *cobra.Command, args []string) error {
		if len(args) > len(names) {
			args = args[1:]
		}
		return takes(names...)(cmd, args)
	}
}

// say writes a result to standard output.
func say(cmd *cobra.Command, format string, args ...any) {
	_, _ = fmt.Fprintf(cmd.OutOrStdout(), format+"\n", args...)
}

// remark writes to standard error, so that standard output can be piped.
func remark(cmd *cobra.Command, format string, args ...any) { cmd.PrintErrf(format+"\n", args...) }
