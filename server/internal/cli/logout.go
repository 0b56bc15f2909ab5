package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/cli/device"
)

func logoutCommand() *cobra.Command {
	cmd := &cobra.Command{Use: "logout URL", Short: "Revoke the key that login kept for an app, and remove it"}
	return onKeptKey(cmd, func(ctx context.Context, keys device.Keys, app device.App) error {
		key, err := keys.Get(app)
		switch {
		case errors.Is(err, device.ErrNoKey):
			return fmt.Errorf("%w; give the address that you signed in to, with its scheme and port", err)
		case errors.Is(err, device.ErrDamaged):
			if err := keys.Remove(ctx, app, key); err != nil {
				return err
			}
			return fmt.Errorf("%s was damaged, so it is removed but its key is not revoked; delete that on Stagedoor's API keys page", keys.Path(app))
		case err != nil:
			return err
		}
		// An expired key opens nothing, so it can go even if its server has.
		if err := device.NewClient(device.SystemClock{}).Revoke(ctx, key); err != nil && !key.Expired(time.Now()) {
			return fmt.Errorf("the key is not revoked, and is still kept: %w.\nTry again, or delete it on Stagedoor's API keys page and remove %s", err, keys.Path(app))
		}
		if err := keys.Remove(ctx, app, key); err != nil {
			return err
		}
		say(cmd, "Signed out of %s.", app)
		return nil
	})
}
