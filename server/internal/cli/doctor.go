package cli

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"net"
	"net/http"
	"net/url"
	"time"

	"github.com/spf13/cobra"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/upstream"
	"github.com/stagedoor-auth/stagedoor/server/internal/store"
)

// checkup prints findings and counts the problems among them.
type checkup struct {
	cmd      *cobra.Command
	problems int
	// base is the path of Stagedoor's own pages.
	base string
}

func (c *checkup) report(subject, fine string, problem error) {
	if problem == nil {
		say(c.cmd, "ok       %s: %s", subject, fine)
		return
	}
	c.problems++
	say(c.cmd, "PROBLEM  %s: %v", subject, problem)
}

func doctorCommand() *cobra.Command {
	var cfg config.Serve
	cmd := &cobra.Command{
		Use: "doctor", Short: "Check the database, the secret key, the public URL and each upstream", Args: takes(),
		Long:    "Check an installation and say how to mend what is wrong. Give it the same flags or variables as serve.",
		Example: "  stagedoor doctor --upstream http://127.0.0.1:3000",
		RunE: func(cmd *cobra.Command, _ []string) error {
			_, port, _ := net.SplitHostPort(cfg.Listen[0])
			c, flags := &checkup{cmd: cmd, base: cfg.Base()}, gate.Flags{Portal: cfg.Portal(port), Upstream: cfg.Upstream, SocketDirs: cfg.SocketDirs, OAuthAccess: cfg.OAuthAccess}
			c.storage(cmd.Context(), cfg.Storage, flags)
			c.publicURL(cmd.Context(), flags.Portal, cfg.Base())
			if !cfg.AuthEnabled {
				c.report("authentication", "", errors.New("--auth-enabled=false lets everyone through to the apps; remove it when you can"))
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

func (c *checkup) storage(ctx context.Context, storage config.Storage, flags gate.Flags) {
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

func (c *checkup) app(ctx context.Context, core *boot.Core, a *gate.App) {
	if damage := a.Damage(); damage != nil {
		c.report(a.Name, "", damage)
		return
	}
	if a.IsClient() {
		var problem error
		if !a.PublicClient && a.ClientSecretHash == "" {
			problem = errors.New("it has no client secret, so it cannot sign anyone in; make one on its screen")
		}
		c.report(a.Name, "it signs people in by OpenID Connect", problem)
	}
	if a.Upstream != "" {
		portal := core.Apps.Flags.Portal
		screen := portal.Scheme + "://" + portal.Host + c.base + "/apps"
		main, routes := gate.Probe(ctx, a)
		c.upstream(a.Name, main, screen)
		for _, route := range routes {
			c.upstream(a.Name+" "+route.Path, route.Finding, screen)
		}
	}
	switch contact, err := core.Apps.LastContact(ctx, a.ID); {
	case err != nil:
		c.report(a.Name, "", err)
	case contact == nil && a.Upstream == "" && !a.IsClient():
		c.report(a.Name, "", errors.New("it has no upstream and no proxy has asked about it; give it an upstream, or install its snippet and open it once"))
	case contact == nil && a.Upstream != "" && a.IsClient():
		c.report(a.Name, "", errors.New("no request for its address has reached Stagedoor, so people may be going round the gate; make the address lead here, and open it once"))
	case contact != nil && a.Upstream == "":
		c.report(a.Name, contact.Proxy+" last asked about it at "+contact.SeenAt.UTC().Format(time.RFC3339), nil)
	}
}

func (c *checkup) upstream(subject string, found upstream.Finding, screen string) {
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

func (c *checkup) publicURL(ctx context.Context, portal *url.URL, base string) {
	var options api.Options
	status, err := getJSON(ctx, &http.Transport{}, portal.Scheme+"://"+portal.Host+base+"/api/auth/options", &options)
	switch {
	case err != nil:
		err = fmt.Errorf("%s cannot be reached from here (%w); start the server, and check --public-url, DNS, the certificate and any proxy in front", portal, err)
	case status == http.StatusServiceUnavailable:
		err = fmt.Errorf("%s answers 503; the server is down behind its proxy, or cannot reach its database", portal)
	case options.PublicURL == "":
		err = fmt.Errorf("%s answers with status %d, but not as Stagedoor; pass serve's --upstream here too, and have any proxy pass the path on unstripped", portal, status)
	case options.PublicURL != portal.String():
		err = fmt.Errorf("the server at %s believes that it is at %s, so its links lead there; set its --public-url", portal, options.PublicURL)
	case portal.Scheme == "http" && !origin.IsLoopback(portal.Hostname()):
		say(c.cmd, "note     public URL: over plain http, passwords and cookies can be read on the network, and passkeys do not work")
	}
	c.report("public URL", portal.String()+" answers", err)
}
