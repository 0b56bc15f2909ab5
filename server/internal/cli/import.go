package cli

import (
	"context"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account/roster"
)

func userImport() *cobra.Command {
	cmd := &cobra.Command{
		Use: "import FILE", Short: "Add people from a CSV or htpasswd file", Args: takes("a file"),
		Long: "Add people from a CSV with any of the columns username, email, name, role and groups, or from an\n" +
			"htpasswd file. If any row is bad, nothing is imported. Temporary passwords are printed once, as CSV.",
		Example: "  stagedoor user import team.csv --dry-run\n  stagedoor user import team.csv > passwords.csv\n  stagedoor user import /etc/nginx/.htpasswd",
	}
	dryRun := cmd.Flags().Bool("dry-run", false, "show what would happen and change nothing")
	var data []byte
	onDatabase(cmd, mayCreate, func(ctx context.Context, r run) error {
		plan, err := r.Accounts.PlanImport(ctx, account.SystemActor(), data)
		if err != nil {
			return err
		}
		for _, note := range plan.Notes {
			remark(cmd, "%s", note)
		}
		if err := plan.Err(); err != nil {
			return err
		}
		for _, row := range plan.Existing {
			remark(cmd, "Line %d: %s already exists and is left alone.", row.Line, row.Username)
		}
		if *dryRun {
			for _, row := range plan.New {
				say(cmd, "%s\t%s\t%s\t%s\t%s", row.Username, row.Email, row.DisplayName, row.Role, strings.Join(row.Groups, ","))
			}
			remark(cmd, "Would add %d; %d already there. Nothing was changed.", len(plan.New), len(plan.Existing))
			return nil
		}
		passwords, err := r.Accounts.Import(ctx, plan, progress(cmd))
		if err != nil {
			return err
		}
		remark(cmd, "Added %d; %d already there.", len(plan.New), len(plan.Existing))
		_, err = io.WriteString(cmd.OutOrStdout(), passwords)
		return err
	})
	return first(cmd, func(path string) error {
		file, err := os.Open(path)
		if err != nil {
			return err
		}
		defer file.Close()
		data, err = io.ReadAll(io.LimitReader(file, roster.MaxBytes+1))
		return err
	})
}

// progress reports every two seconds, so a short import says nothing.
func progress(cmd *cobra.Command) func(done, total int) {
	last := time.Now()
	return func(done, total int) {
		if time.Since(last) >= 2*time.Second {
			last = time.Now()
			remark(cmd, "Importing: %d%%", 100*done/total)
		}
	}
}
