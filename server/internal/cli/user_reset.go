package cli

import (
	"context"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

func userResetPassword() *cobra.Command {
	var source passwordSource
	var revokeKeys bool
	cmd := &cobra.Command{
		Use: "reset-password NAME", Short: "Set a person's password, end their sessions and clear their lock",
		Example: "  stagedoor user reset-password owner\n  stagedoor user reset-password name@example.com --temporary --revoke-keys",
	}
	cmd.Flags().BoolVar(&revokeKeys, "revoke-keys", false, "also delete their API keys")
	source.bind(cmd)
	return onPerson(cmd, func(ctx context.Context, r run, u *account.User) error {
		chosen, err := source.read(cmd)
		if err != nil {
			return err
		}
		temporary, err := r.Accounts.ResetPassword(ctx, u.ID, chosen, revokeKeys)
		if err != nil {
			return err
		}
		remark(cmd, "Reset the password of %s and ended their sessions.", u.Username)
		if !u.Active {
			remark(cmd, "They are still disabled; see `stagedoor user enable`.")
		}
		remarkOnExpiry(cmd, u)
		sayTemporary(cmd, temporary)
		remaining, err := r.Accounts.RemainingWays(ctx, u.ID)
		if len(remaining) > 0 {
			remark(cmd, "These still work:")
			for _, way := range remaining {
				remark(cmd, "  - %s", way.Description)
			}
			remark(cmd, "If someone else has held this account, use `stagedoor user reset-access`.")
		}
		return err
	})
}

func userResetFactors() *cobra.Command {
	cmd := &cobra.Command{
		Use: "reset-factors NAME", Short: "Clear a person's authenticator app and passkeys, and end their sessions",
		Example: "  stagedoor user reset-factors owner",
	}
	return onPerson(cmd, func(ctx context.Context, r run, u *account.User) error {
		if err := r.Accounts.ResetFactors(ctx, account.SystemActor(), u.ID); err != nil {
			return err
		}
		remark(cmd, "Cleared the authenticator app, recovery codes and passkeys of %s.", u.Username)
		if u.PasswordHash == "" && u.CheckTakesPassword() == nil {
			remark(cmd, "They have no password; `stagedoor user reset-password` gives them one.")
		}
		return nil
	})
}

func userResetAccess() *cobra.Command {
	cmd := &cobra.Command{
		Use: "reset-access NAME", Short: "Clear every way into an account, and print a temporary password",
		Long: "For an account that someone else may have held. This clears its password, second factors, passkeys, linked\n" +
			"accounts, mailed links, sessions and API keys, and its email if that was set from the account itself.",
		Example: "  stagedoor user reset-access name@example.com",
	}
	return onPerson(cmd, func(ctx context.Context, r run, u *account.User) error {
		temporary, err := r.Accounts.ResetAccess(ctx, u.ID)
		if err != nil {
			return err
		}
		remark(cmd, "Cleared every way into the account of %s.", u.Username)
		if !u.Active {
			remark(cmd, "They are still disabled; see `stagedoor user enable`.")
		}
		remarkOnExpiry(cmd, u)
		if u.InDirectory() {
			remark(cmd, "Their directory password still works. Reset it there.")
			return nil
		}
		sayTemporary(cmd, temporary)
		after, err := r.Accounts.Get(ctx, u.ID)
		if err == nil && after.Email != u.Email {
			remark(cmd, "The email %s may have been set by whoever held the account, so it was removed. They sign in as %s.", u.Email, u.Username)
		} else if err == nil && after.Email != "" {
			remark(cmd, "The email %s was set by someone else, so it stays and gets any reset link. Check that it is theirs.", u.Email)
		}
		remark(cmd, "The audit log shows what was done with this account.")
		return err
	})
}
