package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/cli/device"
)

func loginCommand() *cobra.Command {
	var req device.Request
	var noBrowser bool
	cmd := &cobra.Command{
		Use: "login URL", Short: "Sign this terminal in to a guarded app",
		Long:    "Show a code to approve in any browser, and keep the key that it gives in your configuration folder.",
		Example: "  stagedoor login https://git.example.com",
	}
	cmd.Flags().BoolVar(&req.ReadOnly, "read-only", false, "ask for a key that can only read")
	cmd.Flags().StringVar(&req.DeviceName, "name", "", "what to call the key (default this computer's name)")
	cmd.Flags().BoolVar(&noBrowser, "no-browser", false, "print the link without opening it")
	return onKeptKey(cmd, func(ctx context.Context, keys device.Keys, app device.App) error {
		// Before anyone is asked to approve a key that could not be kept.
		if err := keys.Prepare(); err != nil {
			return err
		}
		if req.App = app; req.DeviceName == "" {
			req.DeviceName, _ = os.Hostname()
		}
		client := device.NewClient(device.SystemClock{})
		key, err := askPerson(cmd, client, req, !noBrowser)
		if err != nil && ctx.Err() != nil {
			return errors.New("stopped before signing in; run the command again for a new code")
		} else if err != nil {
			return err
		}
		// The key now exists, so Ctrl-C must not leave it neither kept nor revoked.
		ctx = context.WithoutCancel(ctx)
		old, err := keys.Replace(ctx, app, key)
		if err != nil {
			return errors.Join(err, client.Revoke(ctx, key))
		}
		if old.Token != "" && !old.Expired(time.Now()) {
			if err := client.Revoke(ctx, old); err != nil {
				remark(cmd, "The key that this one replaces was not revoked: %v. Delete it on Stagedoor's API keys page.", err)
			}
		}
		explainUse(cmd, key, keys.Path(app))
		return nil
	})
}

func askPerson(cmd *cobra.Command, client *device.Client, req device.Request, openBrowser bool) (device.Key, error) {
	signIn, err := client.Start(cmd.Context(), req)
	if err != nil {
		return device.Key{}, err
	}
	remark(cmd, "Open %s and enter this code:\n\n  %s\n\nWaiting for you to approve it. Ctrl-C stops.", signIn.Link, signIn.Code)
	if openBrowser {
		signIn.OpenBrowser()
	}
	return client.Wait(cmd.Context(), signIn)
}

func explainUse(cmd *cobra.Command, key device.Key, path string) {
	until := ""
	if !key.ExpiresAt.IsZero() {
		until = " until " + key.ExpiresAt.Local().Format(time.DateOnly)
	}
	program, app := ownName(), shellWord(key.App)
	say(cmd, "Signed in to %s%s. The key is in %s.", key.App, until, path)
	say(cmd, "\nIn a script:\n  curl -H \"Authorization: Bearer $(%s token %s)\" %s", program, app, app)
	say(cmd, "\nFor git, once:\n  %s", strings.Join(gitSetup(program, key.App), "\n  "))
}

// onKeptKey completes a command whose one argument is an app's address.
func onKeptKey(cmd *cobra.Command, action func(context.Context, device.Keys, device.App) error) *cobra.Command {
	cmd.Args = takes("URL")
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		app, err := device.ParseApp(args[0])
		if err != nil {
			return err
		}
		keys, err := device.UserKeys()
		if err != nil {
			return err
		}
		return action(cmd.Context(), keys, app)
	}
	return cmd
}

func signInAgain(problem error, app device.App) error {
	return fmt.Errorf("%w; run `stagedoor login %s`", problem, app)
}
