package cli

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/cli/device"
)

func gitCredentialCommand() *cobra.Command {
	return &cobra.Command{
		Use: "git-credential get|store|erase", Short: "Give git the keys that login kept", Args: takes("get, store or erase"),
		Long:    "A git credential helper. It answers for the apps that you have signed in to, and is silent about others.",
		Example: "  " + strings.Join(gitSetup("stagedoor", "https://git.example.com"), "\n  "),
		RunE: func(cmd *cobra.Command, args []string) error {
			// Only login stores a key, and git asks helpers to ignore operations that they do not know.
			if args[0] != "get" && args[0] != "erase" {
				return nil
			}
			asked := readGitRequest(cmd.InOrStdin())
			app, ok := appInGitRequest(asked)
			keys, err := device.UserKeys()
			if !ok || err != nil {
				return nil
			}
			key, err := usableKey(keys, app)
			switch {
			case errors.Is(err, device.ErrNoKey):
			case args[0] == "erase":
				// The key stays for logout to revoke: the 401 may have been the app's own.
				if err == nil && asked["password"] == key.Token {
					remark(cmd, "stagedoor: %v", signInAgain(fmt.Errorf("%s refused the key", app), app))
				}
			case err != nil:
				return err
			default:
				if asked["username"] == "" {
					say(cmd, "username=stagedoor")
				}
				say(cmd, "password=%s", key.Token)
			}
			return nil
		},
	}
}

// readGitRequest returns nothing for a request that it could not read whole.
func readGitRequest(in io.Reader) map[string]string {
	asked, lines := map[string]string{}, bufio.NewScanner(in)
	for lines.Scan() && lines.Text() != "" {
		switch name, value, _ := strings.Cut(lines.Text(), "="); name {
		case "protocol", "host", "username", "password":
			asked[name] = value
		}
	}
	if lines.Err() != nil {
		return nil
	}
	return asked
}

// appInGitRequest refuses a host that is more than a name and a port, of which ParseApp would keep only a part.
func appInGitRequest(asked map[string]string) (device.App, bool) {
	protocol, host := asked["protocol"], asked["host"]
	app, err := device.ParseApp(protocol + "://" + host)
	return app, err == nil && (protocol == "http" || protocol == "https") && !strings.ContainsAny(host, "/@?#% \t\r")
}

// gitSetup returns the commands that make a program git's only helper for an app.
// The empty helper turns off the system's keychain, which would copy the key and offer it once it is stale.
func gitSetup(program, app string) []string {
	setting := shellWord("credential." + app + ".helper")
	return []string{
		fmt.Sprintf("git config --global --replace-all %s %s", setting, shellWord("")),
		fmt.Sprintf("git config --global --add %s %s", setting, shellWord("!"+program+" git-credential")),
	}
}
