package cli

import (
	"cmp"
	"context"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func groupList() *cobra.Command {
	cmd := &cobra.Command{Use: "list", Short: "List groups", Example: "  stagedoor group list\n  stagedoor group list --json"}
	usedBy := map[string][]string{}
	fetch := func(ctx context.Context, r run) (groups []api.Group, err error) {
		apps, err := r.Apps.Stored(ctx)
		if err != nil {
			return nil, err
		}
		for _, app := range apps {
			for _, list := range app.GroupLists() {
				for _, name := range *list {
					usedBy[name] = slices.Compact(append(usedBy[name], app.Name))
				}
			}
		}
		stored, err := r.Accounts.Groups(ctx)
		for _, g := range stored {
			groups = append(groups, reply.Group(g))
		}
		return groups, err
	}
	return listing(cmd, "NAME\tMEMBERS\tAPPS\tSOURCE\tID", fetch, func(g api.Group) []string {
		return []string{g.Name, strconv.Itoa(g.MemberCount), cmp.Or(strings.Join(usedBy[g.Name], ","), "-"), g.Source, g.ID}
	})
}

func groupCreate() *cobra.Command {
	cmd := &cobra.Command{Use: "create NAME", Short: "Make an empty group", Example: "  stagedoor group create finance", Args: takes("a name for the group")}
	return onDatabase(cmd, mustExist, func(ctx context.Context, r run) error {
		g, err := r.Accounts.CreateGroup(ctx, r.args[0])
		if err == nil {
			remark(cmd, "Added the group %s.", g.Name)
		}
		return err
	})
}

func groupRename() *cobra.Command {
	cmd := &cobra.Command{
		Use: "rename NAME NEW", Short: "Rename a group, keeping its members and its apps", Example: "  stagedoor group rename finance accounts", Args: takes("a group's name", "its new name"),
	}
	return onGroup(cmd, "Renamed", func(ctx context.Context, r run, id string) error { return r.Accounts.RenameGroup(ctx, id, r.args[1]) })
}

func groupDelete() *cobra.Command {
	cmd := &cobra.Command{Use: "delete NAME", Short: "Delete a group that no app names", Example: "  stagedoor group delete finance", Args: takes("a group's name")}
	return onGroup(cmd, "Deleted", func(ctx context.Context, r run, id string) error { return r.Accounts.DeleteGroup(ctx, id) })
}

func onGroup(cmd *cobra.Command, done string, change func(ctx context.Context, r run, id string) error) *cobra.Command {
	return onDatabase(cmd, mustExist, func(ctx context.Context, r run) error {
		g, err := r.Accounts.FindGroup(ctx, r.args[0])
		if err != nil {
			return err
		}
		if err = change(ctx, r, g.ID); err == nil {
			remark(cmd, "%s the group %s.", done, g.Name)
		}
		return err
	})
}

// nameNewGroups returns a function that names those made since, so that a slip in --groups shows.
func (r run) nameNewGroups(ctx context.Context, cmd *cobra.Command) func() {
	before, err := r.Accounts.Groups(ctx)
	return func() {
		if err != nil || !cmd.Flags().Changed("groups") {
			return
		}
		after, _ := r.Accounts.Groups(ctx)
		for _, g := range after {
			if !slices.ContainsFunc(before, func(old account.Group) bool { return old.ID == g.ID }) {
				remark(cmd, "There was no group called %s, so it was made.", g.Name)
			}
		}
	}
}
