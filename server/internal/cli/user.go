package cli

import (
	"context"
	"errors"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

func userCreate() *cobra.Command {
	var draft account.Draft
	var source passwordSource
	cmd := &cobra.Command{
		Use: "create NAME", Short: "Add a person or a service account", Args: takes("a username or email"), ValidArgsFunction: cobra.NoFileCompletions,
		Example: `  stagedoor user create owner --role superadmin
  stagedoor user create name@example.com --groups editors --temporary
  stagedoor user create editor --password-stdin < password.txt
  stagedoor user create backups --service --role readonly`,
	}
	cmd.Flags().StringVar(&draft.Email, "email", "", "email `address`")
	cmd.Flags().StringVar(&draft.DisplayName, "name", "", "display `name`")
	cmd.Flags().StringVar((*string)(&draft.Role), "role", string(role.User), "`role`: readonly, user, admin or superadmin")
	cmd.Flags().StringSliceVar(&draft.Groups, "groups", nil, "`groups`, made on first use")
	_ = cmd.RegisterFlagCompletionFunc("role", cobra.FixedCompletions(roleNames(), cobra.ShellCompDirectiveNoFileComp))
	cmd.Flags().BoolVar(&draft.Service, "service", false, "make a service account, which has API keys and cannot sign in")
	expiry := cmd.Flags().String("expires-at", "never", expiryUsage)
	source.bind(cmd)
	return onDatabase(cmd, mayCreate, func(ctx context.Context, r run) (err error) {
		if draft.ExpiresAt, err = parseExpiry(*expiry); err != nil {
			return err
		}
		defer r.nameNewGroups(ctx, cmd)()
		draft.Username = r.args[0]
		if email, err := account.CleanEmail(draft.Username); err == nil && draft.Email == "" {
			draft.Email = email
		}
		// Checked before asking for a password that would then be thrown away.
		if _, err := r.Accounts.Prepare(ctx, account.SystemActor(), draft); err != nil {
			return err
		}
		if draft.Service {
			return createService(ctx, cmd, r, draft)
		}
		chosen, err := source.read(cmd)
		if err != nil {
			return err
		}
		u, temporary, err := r.Accounts.Create(ctx, account.SystemActor(), draft, chosen)
		if err != nil {
			return err
		}
		remark(cmd, "Added %s as %s.", u.Username, u.Role)
		sayTemporary(cmd, temporary)
		return nil
	})
}

func createService(ctx context.Context, cmd *cobra.Command, r run, draft account.Draft) error {
	if cmd.Flags().Changed("temporary") || cmd.Flags().Changed("password-stdin") {
		return errors.New("a service account has no password; leave out --temporary and --password-stdin")
	}
	u, _, err := r.Accounts.Create(ctx, account.SystemActor(), draft, "")
	if err == nil {
		remark(cmd, "Added the service account %[1]s as %[2]s. Make it a key with `stagedoor key create %[1]s`.", u.Username, u.Role)
	}
	return err
}

func userSetActive(active bool) *cobra.Command {
	verb, short := "disable", "End a person's sessions and stop their sign-ins and keys"
	if active {
		verb, short = "enable", "Let a disabled person back in"
	}
	cmd := &cobra.Command{Use: verb + " NAME", Short: short, Example: "  stagedoor user " + verb + " name@example.com"}
	return onPerson(cmd, func(ctx context.Context, r run, u *account.User) error {
		if _, err := r.Accounts.Update(ctx, account.SystemActor(), u.ID, account.Patch{Active: &active}); err != nil {
			return err
		}
		remark(cmd, "%s is %sd.", u.Username, verb)
		if active {
			remarkOnExpiry(cmd, u)
		}
		return nil
	})
}

func remarkOnExpiry(cmd *cobra.Command, u *account.User) {
	if u.Expired(time.Now()) {
		remark(cmd, "Their account has expired, so nothing of theirs works until `stagedoor user update %s --expires-at never`, or a later date.", u.Username)
	}
}

func userUnlock() *cobra.Command {
	cmd := &cobra.Command{Use: "unlock NAME", Short: "Clear a lock caused by wrong passwords", Example: "  stagedoor user unlock owner"}
	return onPerson(cmd, func(ctx context.Context, r run, u *account.User) error {
		if err := r.Accounts.Unlock(ctx, u.ID); err != nil {
			return err
		}
		remark(cmd, "%s is unlocked.", u.Username)
		return nil
	})
}
