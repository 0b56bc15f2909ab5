package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/checkup"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/upstream"
	"github.com/stagedoor-auth/stagedoor/server/internal/store"
)

// doctor prints findings and counts the problems among them.
type doctor struct {
	cmd      *cobra.Command
	problems int
	// base is the path of Stagedoor's own pages.
	base string
}

func (c *doctor) report(subject, fine string, problem error) {
	if problem == nil {
		say(c.cmd, "ok       %s: %s", subject, fine)
		return
	}
	c.problems++
	say(c.cmd, "PROBLEM  %s: %v", subject, problem)
}

func (c *doctor) show(findings ...checkup.Finding) {
	for _, f := range findings {
		switch f.Level {
		case checkup.Fine:
			c.report(f.Subject, f.Message, nil)
		case checkup.Note:
			say(c.cmd, "note     %s: %s", f.Subject, f.Message)
		case checkup.Problem:
			c.report(f.Subject, "", errors.New(f.Message))
		}
	}
}

func doctorCommand() *cobra.Command {
	var cfg config.Serve
	cmd := &cobra.Command{
		Use: "doctor", Short: "Check the database, the secret key, the public URL and each upstream", Args: takes(),
		Long:    "Check an installation and say how to mend what is wrong. Give it the same flags or variables as serve.",
		Example: "  stagedoor doctor --upstream http://127.0.0.1:3000",
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, port, _ := net.SplitHostPort(cfg.Listen[0])
			c, flags := &doctor{cmd: cmd, base: cfg.Base()}, gate.Flags{Portal: cfg.Portal(port), Upstream: cfg.Upstream, SocketDirs: cfg.SocketDirs, OAuthAccess: cfg.OAuthAccess}
			c.storage(cmd.Context(), cfg.Storage, flags)
			c.publicURL(cmd.Context(), flags.Portal, cfg.Base())
			if !cfg.AuthEnabled {
				c.show(checkup.Unguarded())
			}
			if c.problems > 0 {
				return fmt.Errorf("problems found: %d", c.problems)
			}
			return nil
		},
	}
	configure(cmd, &cfg)
	return cmd
}

func (c *doctor) storage(ctx context.Context, storage config.Storage, flags gate.Flags) {
	core, err := boot.OpenCore(ctx, storage, quietEnv(c.cmd), boot.CoreOptions{Flags: flags, KeepFormat: true})
	if err != nil {
		c.report("database", "", err)
		return
	}
	defer core.Close(ctx)
	c.report("database", "it answers", core.Store.CheckIntegrity(ctx))
	if format := core.Store.Format(); format < store.NewestFormat {
		say(c.cmd, "note     database: it has format %d; any command but backup and doctor saves a backup and upgrades it to %d, so stop older servers first", format, store.NewestFormat)
	}

	installation, err := core.Store.Installation(ctx)
	key, source, keyErr := boot.ReadKey(storage)
	switch err = cmp.Or(err, keyErr); {
	case err == nil && installation == nil:
		c.report("secret key", "the server makes one at its first start", nil)
	case err == nil:
		c.report("secret key", source+" matches the database", boot.MatchKey(installation, key, source))
	default:
		c.report("secret key", "", err)
	}

	core.Apps.UseKey(key)
	if core.Directory.UseKey(key); key != nil {
		c.directory(ctx, core)
	}

	done, err := core.Accounts.HasSuperadmin(ctx)
	if !done && err == nil {
		err = errors.New("there is none; open the link that serve prints, or run `stagedoor user create NAME --role superadmin`")
	}
	c.report("superadmin", "there is one", err)

	apps, err := core.Apps.Directory(ctx)
	if err != nil {
		c.report("apps", "", err)
		return
	}
	if apps.Fallback == nil && flags.Upstream != nil {
		// The server stores this app only when it first runs with --upstream.
		c.app(ctx, core, gate.NewDirectory([]gate.App{gate.FlagApp()}, flags).Fallback)
	}
	for _, a := range apps.Apps {
		c.app(ctx, core, a)
	}
}

func (c *doctor) app(ctx context.Context, core *boot.Core, a *gate.App) {
	portal := core.Apps.Flags.Portal
	for _, probe := range checkup.ProbeApp(ctx, a) {
		c.upstream(probe.Subject, probe.Finding, portal.Scheme+"://"+portal.Host+c.base+"/apps")
	}
	if contact, err := core.Apps.LastContact(ctx, a.ID); err != nil {
		c.report(a.Name, "", err)
	} else {
		c.show(checkup.App(a, contact)...)
	}
}

func (c *doctor) upstream(subject string, found upstream.Finding, screen string) {
	if found.OK {
		c.report(subject, found.Message, nil)
		return
	}
	c.report(subject, "", errors.New(found.Message))
	if found.Fingerprint != "" {
		say(c.cmd, "         its SHA-256 fingerprint, for upstream_fingerprint: %s", found.Fingerprint)
	}
	if found.Problem == upstream.HostRefused {
		say(c.cmd, "         for that, set upstream_host to upstream")
	}
	if found.Problem != "" {
		say(c.cmd, "         Connection offers the cure: open the app at %s", screen)
	}
}

func (c *doctor) publicURL(ctx context.Context, portal *url.URL, base string) {
	reached := checkup.ReachPortal(ctx, &http.Transport{}, portal, base)
	if reached.Level == checkup.Fine {
		c.show(checkup.PlainHTTP(portal)...)
	}
	c.show(reached)
}
