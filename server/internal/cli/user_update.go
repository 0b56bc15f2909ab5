package cli

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

func userUpdate() *cobra.Command {
	var patch account.Patch
	var expiry *string
	cmd := &cobra.Command{
		Use: "update NAME", Short: "Change a person's email, name, role, groups or expiry",
		Example: "  stagedoor user update name@example.com --role admin --groups editors,finance\n  stagedoor user update name@example.com --expires-at 2030-06-30",
	}
	flags := newChanges(cmd)
	textChange(flags, &patch.Email, "email", "email `address`")
	textChange(flags, &patch.DisplayName, "name", "display `name`")
	textChange(flags, &patch.Role, "role", "`role`: readonly, user, admin or superadmin", roleNames()...)
	textChange(flags, &expiry, "expires-at", expiryUsage)
	flags.list(&patch.Groups, "groups", `all their `+"`groups`"+`, made on first use; "" for none`)
	return onPerson(cmd, func(ctx context.Context, r run, was *account.User) error {
		if err := flags.read(); err != nil {
			return err
		}
		if expiry != nil {
			at, err := parseExpiry(*expiry)
			if err != nil {
				return err
			}
			patch.ExpiresAt = &at
		}
		defer r.nameNewGroups(ctx, cmd)()
		u, err := r.Accounts.Update(ctx, account.SystemActor(), was.ID, patch)
		if err != nil {
			return err
		}
		if diff := account.Changes(was, u); len(diff) > 0 {
			remark(cmd, "Updated %s: %s.", u.Username, diff.String())
		} else {
			remark(cmd, "%s is unchanged.", u.Username)
		}
		return nil
	})
}

const expiryUsage = "`when` their access stops: a last day, an RFC 3339 time, or never"

// parseExpiry returns the zero time for never.
func parseExpiry(text string) (time.Time, error) {
	if strings.EqualFold(text, "never") {
		return time.Time{}, nil
	}
	// A date is their last day, as on the screen.
	if day, err := time.ParseInLocation(time.DateOnly, text, time.Local); err == nil && day.Year() > 1 {
		return day.AddDate(0, 0, 1), nil
	}
	if at, err := time.Parse(time.RFC3339, text); err == nil && !at.IsZero() {
		return at, nil
	}
	return time.Time{}, fmt.Errorf("--expires-at: %q is not a time; write it like 2030-06-30 or 2030-06-30T18:00:00+02:00, or never", text)
}

func userDelete() *cobra.Command {
	cmd := &cobra.Command{Use: "delete NAME", Short: "Delete a person with their sessions and keys", Example: "  stagedoor user delete name@example.com"}
	return onPerson(cmd, func(ctx context.Context, r run, u *account.User) error {
		if err := r.Accounts.Delete(ctx, account.SystemActor(), u.ID); err != nil {
			return err
		}
		remark(cmd, "Deleted %s.", u.Username)
		if u.Source() != account.Local {
			remark(cmd, "They came from %s, which can make them a new account. Remove them there too.", u.Source())
		}
		return nil
	})
}
