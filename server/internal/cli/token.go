package cli

import (
	"context"
	"errors"
	"fmt"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/cli/device"
)

func tokenCommand() *cobra.Command {
	cmd := &cobra.Command{
		Use: "token URL", Short: "Print the key that login kept for an app",
		Example: `  curl -H "Authorization: Bearer $(stagedoor token https://wiki.example.com)" https://wiki.example.com`,
	}
	return onKeptKey(cmd, func(_ context.Context, keys device.Keys, app device.App) error {
		key, err := usableKey(keys, app)
		if err == nil {
			say(cmd, "%s", key.Token)
		}
		return err
	})
}

// usableKey does not ask the server, so it cannot tell that a key was revoked there.
func usableKey(keys device.Keys, app device.App) (device.Key, error) {
	key, err := keys.Get(app)
	switch {
	case errors.Is(err, device.ErrNoKey) || errors.Is(err, device.ErrDamaged):
		return device.Key{}, signInAgain(err, app)
	case key.Expired(time.Now()):
		return device.Key{}, signInAgain(fmt.Errorf("the key for %s expired on %s", app, key.ExpiresAt.Local().Format(time.DateOnly)), app)
	}
	return key, err
}
