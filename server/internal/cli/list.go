package cli

import (
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"strings"
	"text/tabwriter"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

// listing prints items as a table, or as JSON in the API's form.
func listing[T any](cmd *cobra.Command, heading string, fetch func(context.Context, run) ([]T, error), row func(T) []string) *cobra.Command {
	asJSON := cmd.Flags().Bool("json", false, "print JSON")
	if cmd.Args == nil {
		cmd.Args = takes()
	}
	return onDatabase(cmd, mustExist, func(ctx context.Context, r run) error {
		items, err := fetch(ctx, r)
		if err != nil {
			return err
		}
		if *asJSON {
			out := json.NewEncoder(cmd.OutOrStdout())
			out.SetIndent("", "  ")
			return out.Encode(append([]T{}, items...))
		}
		table := tabwriter.NewWriter(cmd.OutOrStdout(), 0, 0, 2, ' ', 0)
		_, _ = fmt.Fprintln(table, heading)
		for _, item := range items {
			_, _ = fmt.Fprintln(table, strings.Join(row(item), "\t"))
		}
		return table.Flush()
	})
}

func timeOrNever(t *time.Time) string {
	if t == nil {
		return "never"
	}
	return t.Format("2006-01-02 15:04 MST")
}

func userList() *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List people", Example: "  stagedoor user list\n  stagedoor user list --json"}
	fetch := func(ctx context.Context, r run) (users []api.User, err error) {
		for cursor, more := "", true; more && err == nil; more = cursor != "" {
			var page []account.Listed
			page, cursor, err = r.Accounts.List(ctx, "", cursor, 500)
			for _, u := range page {
				users = append(users, reply.User("", u))
			}
		}
		return users, err
	}
	return listing(cmd, "USERNAME\tEMAIL\tROLE\tGROUPS\tSTATE\tLAST SIGN-IN", fetch, func(u api.User) []string {
		state, last := "active", timeOrNever(u.LastLoginAt)
		if !u.Active {
			state = "disabled"
		} else if *u.Expired {
			state = "expired"
		} else if u.Paused {
			state = "paused"
		} else if u.Locked {
			state = "locked"
		}
		if u.Service {
			last = "(service account)"
		}
		return []string{u.Username, cmp.Or(u.Email, "-"), string(u.Role), cmp.Or(strings.Join(u.Groups, ","), "-"), state, last}
	})
}

func appList() *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List apps", Example: "  stagedoor app list\n  stagedoor app list --json"}
	damaged := map[string]bool{}
	fetch := func(ctx context.Context, r run) (apps []api.App, err error) {
		stored, err := r.Apps.Stored(ctx)
		for i := range stored {
			apps = append(apps, reply.App(&stored[i], gate.Flags{}))
			damaged[stored[i].ID] = stored[i].Damage() != nil
		}
		return apps, err
	}
	return listing(cmd, "NAME\tURL\tUPSTREAM\tMODE\tID", fetch, func(a api.App) []string {
		if a.FromFlags {
			a.URL, a.Upstream = "(--public-url)", "(--upstream)"
		}
		if damaged[a.ID] {
			a.Mode = "damaged"
		}
		return []string{a.Name, cmp.Or(a.URL, "-"), cmp.Or(a.Upstream, "-"), string(a.Mode), a.ID}
	})
}
