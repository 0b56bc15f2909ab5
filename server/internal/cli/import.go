package cli

import (
	"context"
	"fmt"
	"io"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account/roster"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

func userImport() *cobra.Command {
	cmd := &cobra.Command{
		Use: "import FILE", Short: "Add people from a CSV, .xlsx, htpasswd or Authelia file", Args: takes("a file"),
		Long: "Add people from a CSV or .xlsx file with any of the columns username, email, name, role, groups and\n" +
			"status, from another system's export, from an htpasswd file, or from Authelia's users_database.yml.\n" +
			"Suspended people are added disabled. If any row is bad, nothing is imported without --skip-bad-rows.\n" +
			"Temporary passwords are printed once, as CSV.\n\n" +
			"--column takes the fields username, email, name, first_name, last_name, role, groups, status,\n" +
			"enabled, disabled, account_control and ignore.",
		Example: "  stagedoor user import team.csv --dry-run\n  stagedoor user import team.csv > passwords.csv\n" +
			"  stagedoor user import staff.csv --column username=Badge --encoding windows-1251\n  stagedoor user import /etc/nginx/.htpasswd",
	}
	var opts account.ImportOptions
	dryRun := cmd.Flags().Bool("dry-run", false, "show what would happen and change nothing")
	cmd.Flags().StringArrayVar(&opts.Columns, "column", nil, "say what a column holds, as `FIELD=HEADING` or FIELD=#NUMBER; repeat for each")
	cmd.Flags().StringVar(&opts.Encoding, "encoding", "", "the file's encoding, such as windows-1251, gb18030, shift_jis or euc-kr")
	cmd.Flags().BoolVar(&opts.SkipBadRows, "skip-bad-rows", false, "import the other rows, and list those left out")
	var data []byte
	onDatabase(cmd, mayCreate, func(ctx context.Context, r run) error {
		plan, err := r.Accounts.PlanImport(ctx, account.SystemActor(), data, opts)
		if err != nil {
			return err
		}
		describeReading(cmd, plan)
		if err := plan.Err(); err != nil {
			return err
		}
		describeRows(cmd, plan)
		if *dryRun {
			for _, row := range plan.New {
				say(cmd, "%s\t%s\t%s\t%s\t%s", row.Username, row.Email, row.DisplayName, row.Role, strings.Join(row.Groups, ","))
			}
			remark(cmd, "Would add %s Nothing was changed.", importTotals(plan))
			return nil
		}
		passwords, err := r.Accounts.Import(ctx, plan, progress(cmd))
		if err != nil {
			return err
		}
		remark(cmd, "Added %s", importTotals(plan))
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

// describeReading says how the file was read or, if it could not be, what there is to choose from.
func describeReading(cmd *cobra.Command, plan *account.ImportPlan) {
	for _, note := range plan.Notes {
		remark(cmd, "%s", note)
	}
	switch {
	case plan.Question == nil:
		var used []string
		for _, c := range plan.Columns {
			if c.Used() {
				used = append(used, fmt.Sprintf("%s=%q", c.Field, c.Heading))
			}
		}
		if used != nil {
			remark(cmd, "Columns: %s. Change them with --column.", strings.Join(used, ", "))
		}
	case plan.Question.Option == roster.AskEncoding:
		remark(cmd, "The file reads as follows with each --encoding:")
		for _, e := range plan.Encodings {
			remark(cmd, "  %-13s %-26s %q", e.Name, e.Label, e.Sample)
		}
	default:
		remark(cmd, "Choose among these with --column FIELD=HEADING, such as --column email=#2 or --column ignore=#3:")
		for _, c := range plan.Columns {
			remark(cmd, "  #%-3d %-11s %q %q", c.Number, c.Field, c.Heading, c.Samples)
		}
	}
}

// describeRows names every row that does not simply become an active user.
func describeRows(cmd *cobra.Command, plan *account.ImportPlan) {
	for _, problem := range plan.Problems {
		remark(cmd, "Line %d is skipped: %s", problem.Line, problem.Message)
	}
	for _, row := range plan.Existing {
		remark(cmd, "Line %d: %s already exists and is left alone.", row.Line, row.Username)
	}
	for _, row := range plan.New {
		if !row.Active {
			remark(cmd, "Line %d: %s is disabled.", row.Line, row.Username)
		}
		if row.Role.AtLeast(role.Admin) {
			remark(cmd, "Line %d: %s gets the role %s.", row.Line, row.Username, row.Role)
		}
	}
}

func importTotals(plan *account.ImportPlan) string {
	totals := fmt.Sprintf("%d; %d already there.", len(plan.New), len(plan.Existing))
	if n := plan.Disabled(); n > 0 {
		totals += fmt.Sprintf(" Disabled: %d.", n)
	}
	if n := len(plan.Problems); n > 0 {
		totals += fmt.Sprintf(" Skipped: %d.", n)
	}
	return totals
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
