package boot

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"net/http"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/checkup"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/factor"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/mail"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/backchannel"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/httpapi"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/live"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/oauthhttp"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/proxy"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/webui"
	"github.com/stagedoor-auth/stagedoor/web"
)

// Service is everything that needs the database, ready to answer requests.
type Service struct {
	*Core
	SignIn     *signin.Service
	Portal     *httpapi.Portal
	Front      *proxy.Front
	Site       *request.Site
	Provider   *oauth.Provider
	live       *live.Server
	checkup    *checkup.Service
	identities *oauth.Identities
	logouts    *backchannel.Sender
}

func (s *Server) site(installation string) *request.Site {
	return &request.Site{
		Portal: s.flags.Portal, PortalUnset: s.config.PublicURL == nil, Base: s.config.Base(), Cookies: request.CookieNames{Installation: installation},
		TrustedProxies: s.config.TrustedProxies, PassHeaders: s.config.PassHeaders, AllowedOrigins: s.config.AllowedOrigins,
	}
}

func (s *Server) openService(ctx context.Context) (*Service, error) {
	core, err := OpenCore(ctx, s.config.Storage, s.env, CoreOptions{
		Create: true, Flags: s.flags, Dev: s.config.Dev, Limits: credential.Limits{Idle: s.config.SessionIdle, Max: s.config.SessionMax},
	})
	if err != nil {
		return nil, err
	}
	service, err := s.wire(ctx, core)
	if err != nil {
		return nil, errors.Join(err, core.Close(ctx))
	}
	return service, nil
}

func (s *Server) wire(ctx context.Context, core *Core) (*Service, error) {
	env, cfg := s.env, s.config
	key, installation, err := core.loadSecretKey(ctx, cfg.Storage)
	if err != nil {
		return nil, err
	}
	core.Apps.UseKey(key)
	core.Directory.UseKey(key)
	if err := core.Apps.Start(ctx); err != nil {
		return nil, err
	}
	unapplied, err := s.applyFile(ctx, core, key)
	if err != nil {
		return nil, err
	}
	var dev *credential.Owner
	if cfg.Dev {
		u, err := core.Accounts.EnsureDev(audit.WithActor(ctx, audit.Actor{Type: audit.ByCLI}))
		if err != nil {
			return nil, fmt.Errorf("--dev needs the username dev; use another --data-dir: %w", err)
		}
		dev = credential.NewOwner(u)
	}
	site := s.site(installation)
	files, err := fs.Sub(web.Dist, "dist")
	if err != nil {
		return nil, err
	}
	pages, err := webui.New(files, site.Base)
	if err != nil {
		return nil, err
	}

	service := &Service{Core: core, Site: site, live: live.New(site, core.Credentials, env.Now), checkup: s.newCheckup(core, unapplied)}
	service.SignIn = s.newSignIn(core, site, key)
	service.wireProvider(env, key)
	provider := oauthhttp.New(oauthhttp.Deps{Site: site, Provider: service.Provider, Credentials: core.Credentials, Log: env.Log})
	handoffs := gate.NewHandoffs(core.Store, env.Now)
	service.Portal, err = httpapi.New(httpapi.Deps{
		Site: site, Accounts: core.Accounts, Credentials: core.Credentials, SignIn: service.SignIn, Settings: core.Settings,
		Apps: core.Apps, Handoffs: handoffs, Audit: core.Audit, Ping: core.Store.Ping, Pages: provider.BeforeScreens(pages), Sockets: service.live,
		Provider: service.Provider, SignIns: core.SignIns, OAuth: provider, Checkup: service.checkup, Now: env.Now, Version: env.Version,
		Log: env.Log, OwnURL: s.URL(), Dev: cfg.Dev, Unguarded: !cfg.AuthEnabled,
	})
	service.Front = proxy.New(proxy.Deps{
		Site: site, Portal: service.Portal, Directory: core.Apps.Directory, Apps: core.Apps, Credentials: core.Credentials,
		Handoffs: handoffs, Links: gate.NewLinks(core.Store, env.Now), Identities: service.identities, Audit: core.Audit, Log: env.Log, Dev: dev, Unguarded: !cfg.AuthEnabled,
	})
	core.Hasher.YieldTo(service.Front.Counts.Allowed.Load)
	return service, err
}

func (s *Server) newSignIn(core *Core, site *request.Site, key *secret.Key) *signin.Service {
	now, log := s.env.Now, s.env.Log
	return signin.New(signin.Deps{
		Store: core.Store, Accounts: core.Accounts, Credentials: core.Credentials, Settings: core.Settings, Audit: core.Audit,
		Directory: core.Directory, Hasher: core.Hasher, Secret: key, Now: now, Log: log, Link: site.URL, OpenSetup: s.config.OpenSetup,
		Factors: factor.New(factor.Deps{
			Store: core.Store, Accounts: core.Accounts, Settings: core.Settings, Audit: core.Audit, Secret: key, Now: now, Portal: site.Portal,
			AppsAskForFactor: core.Apps.AsksForFactor,
		}),
		Providers: federation.New(federation.Deps{
			Store: core.Store, Accounts: core.Accounts, Audit: core.Audit, Secret: key, Now: now, CallbackURL: site.URL("/api/auth/callback"),
		}),
		Mail: mail.New(mail.Deps{Store: core.Store, Settings: core.Settings, Audit: core.Audit, Secret: key, Log: log, Hostname: site.Portal.Hostname()}),
	})
}

// frontWithoutDatabase serves --auth-enabled=false while the database cannot be opened. It knows only the --upstream app.
func (s *Server) frontWithoutDatabase() *proxy.Front {
	apps := gate.NewDirectory([]gate.App{gate.FlagApp()}, s.flags)
	down := apperr.New(apperr.Unavailable, "Stagedoor has not been able to open its database. Its log has the cause.")
	site := s.site("")
	return proxy.New(proxy.Deps{
		Site: site, Log: s.env.Log, Unguarded: true,
		Directory: func(context.Context) (*gate.Directory, error) { return apps, down },
		Portal: http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			if r.URL.Path != site.Base+"/health" {
				reply.Error(w, down)
				return
			}
			w.Header().Set("Content-Type", "application/json")
			_ = json.NewEncoder(w).Encode(api.Status{Status: "ok"})
		}),
	})
}
