package cli

import (
	"context"
	"errors"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/edit"
)

const otherAppFields = "Rules, routes, headers, secrets and OpenID Connect are set on the app's screen, or by `stagedoor apply`."

// appChanges names the flags after the API's fields.
func appChanges(cmd *cobra.Command, b *api.UpdateAppRequest) *changes {
	// serve has --public-path, so that spelling works too.
	cmd.Flags().SetNormalizeFunc(func(_ *pflag.FlagSet, name string) pflag.NormalizedName {
		if name == "public-path" {
			return "public-paths"
		}
		return pflag.NormalizedName(name)
	})
	c := newChanges(cmd)
	textChange(c, &b.URL, "url", "the `URL` where people reach it")
	textChange(c, &b.Upstream, "upstream", "the `URL` where the built-in proxy reaches it")
	textChange(c, &b.Preset, "preset", "the `kind` of app, such as grafana")
	textChange(c, &b.Mode, "mode", "`mode`: enforce, or observe to let everyone in and list who would be refused", gate.Enforce, gate.Observe)
	textChange(c, &b.MinRole, "min-role", "the lowest `role` that may enter", roleNames()...)
	textChange(c, &b.UpstreamHost, "upstream-host", "which `Host` it gets: public or upstream", gate.PublicHost, gate.OwnHost)
	textChange(c, &b.UpstreamFingerprint, "upstream-fingerprint", "the `SHA-256` of the upstream's certificate")
	c.list(&b.Groups, "groups", "admit only these `groups`, made on first use")
	c.list(&b.Networks, "networks", "admit only these `CIDRs`")
	c.list(&b.PublicPaths, "public-paths", "`paths` that need no sign-in, such as /health or /static/*")
	c.list(&b.ReadMethods, "read-methods", "further `methods` that only read")
	c.list(&b.ReadPaths, "read-paths", "`paths` where a POST only reads")
	c.toggle(&b.SecondFactor, "second-factor", "ask for a second factor")
	c.toggle(&b.PassPreflight, "pass-preflight", "let CORS preflights through with no sign-in")
	c.toggle(&b.AuditWrites, "audit-writes", "record requests that write in the audit log")
	c.toggle(&b.SignedIdentity, "signed-identity", "send Remote-Token")
	c.toggle(&b.OauthAccess, "oauth-access", "let programs such as MCP clients ask a person for access")
	return c
}

// savingApp is onDatabase with what is known of the server's addresses. prepare fills in the request.
func savingApp(cmd *cobra.Command, b *api.UpdateAppRequest, prepare func(args []string) error, do func(context.Context, run) error) *cobra.Command {
	var cfg config.Addresses
	configure(cmd, &cfg)
	cmd.ValidArgsFunction = cobra.NoFileCompletions
	cmd.RunE = func(cmd *cobra.Command, args []string) error {
		if err := prepare(args); err != nil {
			return err
		}
		if err := edit.NewValidator().Check(b); err != nil {
			return err
		}
		return withCore(cmd, args, cfg.Storage, boot.CoreOptions{Flags: cfg.Flags()}, func(ctx context.Context, r run) error {
			defer r.nameNewGroups(ctx, cmd)()
			return do(ctx, r)
		})
	}
	return cmd
}

func appCreate() *cobra.Command {
	var b api.UpdateAppRequest
	cmd := &cobra.Command{
		Use: "create NAME", Short: "Add an app, and print its id", Long: "Add an app, and print its id.\n\n" + otherAppFields, Args: takes("a name for the app"),
		Example: "  stagedoor app create Wiki --url https://wiki.example.com --upstream http://127.0.0.1:3000 --groups editors",
	}
	flags := appChanges(cmd, &b)
	prepare := func(args []string) error {
		if b.Name = &args[0]; !flags.Changed("url") {
			return errors.New("missing --url, the address where people reach the app, as in --url https://wiki.example.com")
		}
		return flags.read()
	}
	return savingApp(cmd, &b, prepare, func(ctx context.Context, r run) error {
		app, err := r.Apps.Save(ctx, "", "", edit.App(b, true))
		if err != nil {
			return err
		}
		remark(cmd, "Added %s at %s.", app.Name, app.URL)
		say(cmd, "%s", app.ID)
		return nil
	})
}

func appUpdate() *cobra.Command {
	var b api.UpdateAppRequest
	cmd := &cobra.Command{
		Use: "update APP", Short: "Change an app by id, name or address", Args: takes("an app's id, name or address"),
		Long:    "Change the fields that are given. A list replaces the stored one, and \"\" empties it.\n\n" + otherAppFields,
		Example: "  stagedoor app update Wiki --groups editors,finance --mode enforce\n  stagedoor app update Wiki --public-paths \"\" --second-factor=false",
	}
	flags := appChanges(cmd, &b)
	textChange(flags, &b.Name, "name", "a new `name`")
	return savingApp(cmd, &b, func([]string) error { return flags.read() }, func(ctx context.Context, r run) error {
		found, err := r.findApp(ctx, r.args[0])
		if err != nil {
			return err
		}
		was, err := r.Apps.Reread(ctx, found.ID)
		if err != nil {
			return err
		}
		if found.FromFlags {
			_, err = r.Apps.SaveFlagApp(ctx, edit.App(b, false))
		} else {
			_, err = r.Apps.Save(ctx, found.ID, "", edit.App(b, false))
		}
		if err != nil {
			return err
		}
		app, err := r.Apps.Reread(ctx, found.ID)
		if was == nil || app == nil {
			return err
		}
		if changes := gate.Changes(was, app); changes != "" {
			remark(cmd, "Updated %s: %s.", app.Name, changes)
		} else {
			remark(cmd, "%s is unchanged.", app.Name)
		}
		return nil
	})
}
