package cli

import (
	"context"
	"errors"
	"os"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/store"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

func exportCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "export", Short: "Print the apps, groups and settings as YAML, without secrets", Args: takes(), Example: "  stagedoor export > stagedoor.yaml",
	}
	return onDatabase(cmd, mustExist, func(ctx context.Context, r run) error {
		text, err := r.Export(ctx, quietEnv(cmd))
		if err == nil {
			_, err = cmd.OutOrStdout().Write(text)
		}
		return err
	})
}

func schemaCommand() *cobra.Command {
	return &cobra.Command{
		Use: "schema", Short: "Print the JSON Schema of the file that apply reads", Args: takes(), Example: "  stagedoor schema > stagedoor.schema.json",
		RunE: func(cmd *cobra.Command, _ []string) error {
			text, err := schema.JSON()
			if err == nil {
				_, err = cmd.OutOrStdout().Write(text)
			}
			return err
		},
	}
}

func applyCommand() *cobra.Command {
	var options configfile.Options
	cfg := config.Addresses{WithUpstream: true}
	cmd := &cobra.Command{
		Use: "apply FILE", Short: "Make the apps, groups and settings match a file, all or nothing", Args: takes("a file, or - for standard input"),
		Example: "  stagedoor apply stagedoor.yaml --dry-run\n  stagedoor apply stagedoor.yaml --prune",
	}
	cmd.Flags().BoolVar(&options.DryRun, "dry-run", false, "only show the differences")
	cmd.Flags().BoolVar(&options.Prune, "prune", false, "delete the apps, groups and providers that the file does not list, in the sections that it has")
	configure(cmd, &cfg)
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		file, err := readConfigFile(cmd, args[0])
		if err != nil {
			return err
		}
		apply := func(ctx context.Context, r run) error {
			report, err := r.Apply(ctx, r.storage, quietEnv(cmd), file, options)
			if err == nil {
				sayReport(cmd, report, options.DryRun)
			}
			return err
		}
		err = withCore(cmd, args, cfg.Storage, boot.CoreOptions{Create: !options.DryRun, Flags: cfg.Flags()}, apply)
		if _, none := errors.AsType[store.NoDatabaseError](err); !none {
			return err
		}
		// A dry run makes no database, and can still check a file.
		remark(cmd, "There is no database yet, so the file is compared with an empty one.")
		scratch, err := os.MkdirTemp("", "stagedoor-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(scratch)
		return withCore(cmd, args, config.Storage{DataDir: scratch}, boot.CoreOptions{Create: true, Flags: cfg.Flags()}, apply)
	}
	return cmd
}

func readConfigFile(cmd *cobra.Command, path string) (*configfile.File, error) {
	if path == "-" {
		return configfile.Read(cmd.InOrStdin(), "standard input", ".", os.Getenv)
	}
	return configfile.Open(path, os.Getenv)
}

func sayReport(cmd *cobra.Command, report *configfile.Report, dryRun bool) {
	for _, line := range report.Differences {
		say(cmd, "%s", line)
	}
	for _, note := range report.Notes {
		remark(cmd, "Note: %s.", note)
	}
	switch {
	case len(report.Differences) == 0:
		remark(cmd, "No changes.")
	case dryRun:
		remark(cmd, "%s. This was a dry run, and nothing was changed.", report.Summary())
	default:
		remark(cmd, "%s.", report.Summary())
	}
}
