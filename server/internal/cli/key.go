package cli

import (
	"context"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

func keyCreate() *cobra.Command {
	var draft credential.Draft
	var life time.Duration
	var apps []string
	cmd := &cobra.Command{
		Use: "create NAME", Short: "Create an API key for a person or a service account, and print it",
		Example: "  stagedoor key create owner --name backups --read-only --expires-in 720h",
	}
	cmd.Flags().StringVar(&draft.Name, "name", "Command line", "what the key is for")
	cmd.Flags().DurationVar(&life, "expires-in", 0, "how long it lasts (default for ever)")
	cmd.Flags().BoolVar(&draft.ReadOnly, "read-only", false, "allow only what reads: GET, HEAD, OPTIONS, and what an app counts as reading")
	cmd.Flags().BoolVar(&draft.Manage, "manage", false, "let it manage apps and people, within its owner's role")
	cmd.Flags().StringArrayVar(&apps, "app", nil, "open only this `app`, by id, name or address; repeatable")
	return onPerson(cmd, func(ctx context.Context, r run, u *account.User) error {
		if cmd.Flags().Changed("expires-in") {
			draft.ExpiresAt = new(time.Now().Add(life))
		}
		for _, name := range apps {
			found, err := r.findApp(ctx, name)
			if err != nil {
				return err
			}
			draft.AppIDs = append(draft.AppIDs, found.ID)
		}
		_, token, err := r.Credentials.CreateKey(ctx, u, draft)
		if err != nil {
			return err
		}
		remark(cmd, "This key for %s is shown once:", u.Username)
		say(cmd, "%s", token)
		if !u.Active {
			remark(cmd, "They are disabled, so it works only after `stagedoor user enable`.")
		}
		remarkOnExpiry(cmd, u)
		return nil
	})
}
