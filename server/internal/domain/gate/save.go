package gate

import (
	"cmp"
	"context"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/upstream"
)

// Save applies edit to the app with this id, or to a new app if id is empty.
// here is the host by which the administrator reached the portal, which no app may take.
func (s *Service) Save(ctx context.Context, id, here string, edit func(*App)) (*App, error) {
	var app App
	var was *App
	err := s.store.Atomic(ctx, func(ctx context.Context) error {
		d, err := s.load(ctx)
		if err != nil {
			return err
		}
		action := audit.AppUpdate
		if was = d.ByID(id); id == "" {
			was, action = &App{ID: uuid.NewString(), CreatedAt: s.now(), CreatedBy: audit.Creator(ctx)}, audit.AppCreate
		} else if was == nil {
			return errNoApp()
		}
		app = *was
		app.damage, app.clientProblem = nil, nil
		edit(&app)
		if err := s.check(ctx, d, was, &app, here); err != nil {
			return err
		}
		if err := app.sealSecrets(s.key, was); err != nil {
			return err
		}
		if err := s.store.SaveApp(ctx, app.row()); err != nil {
			return err
		}
		if app.URL != was.URL {
			// What came for the old address says nothing of the new.
			s.tallyOf(app.ID).contacted.Store(0)
			if err := s.store.DeleteContact(ctx, app.ID); err != nil {
				return err
			}
		}
		return s.audit.Record(ctx, action, Changes(was, &app), app.Target())
	})
	if err == nil && id != "" && (was.IsClient() || was.OAuthAccess || app.OAuthAccess) {
		err = s.signIns.ReviewApp(context.WithoutCancel(ctx), was, &app)
	}
	return &app, err
}

func (s *Service) check(ctx context.Context, d *Directory, was, app *App, here string) (err error) {
	if app.FromFlags && (app.URL != was.URL || app.Upstream != was.Upstream) {
		return apperr.Invalid("upstream", "This app's address and upstream come from --public-url and --upstream. Change them there.")
	}
	if err := app.checkOAuthFlag(); err != nil {
		return err
	}
	if err := s.Flags.compile(app); err != nil {
		return err
	}
	for _, groups := range app.GroupLists() {
		if *groups, err = s.accounts.EnsureGroups(ctx, *groups); err != nil {
			return err
		}
	}
	if !app.FromFlags && app.HasSite() {
		if err := s.checkAddress(d, app, here); err != nil {
			return err
		}
	}
	for _, backend := range app.backends {
		if backend.IsRoute() {
			err = s.Flags.checkUpstream(was, app, backend.Address, "routes")
		} else if !app.FromFlags {
			err = s.Flags.checkUpstream(was, app, backend.Address, "upstream")
		}
		if err != nil {
			return err
		}
	}
	return app.checkPreset(was)
}

func (s *Service) checkAddress(d *Directory, app *App, here string) error {
	// People also reach the portal by its IP address.
	byAddress := s.Flags.PointsBack(app.origin) && origin.Port(app.origin) == origin.Port(s.Flags.Portal) && !strings.HasSuffix(app.origin.Hostname(), ".localhost")
	if byAddress || s.Flags.isPortal(app.origin.Host) || origin.Address(here) == origin.Address(app.origin.Host) {
		if d.Fallback != nil && app.IsClient() {
			return apperr.Invalid("url", "%s has that address. Open it under Apps and, under Details, turn on OpenID Connect.", d.Fallback.Name)
		}
		return apperr.Invalid("url", "That is Stagedoor's own address, where the app's scripts could act as whoever is signed in. Give the app another host name or port.")
	}
	if other := d.ByHost(app.origin.Host); other != nil && other.ID != app.ID {
		return apperr.Field(apperr.Conflict, "url", "%s already has that address. Give this app another host name or port.", other.Name)
	}
	return nil
}

// checkUpstream refuses what no app can be at. field is the one to blame.
func (f Flags) checkUpstream(was, app *App, target *url.URL, field string) error {
	if target.Scheme == upstream.Unix {
		// A socket that an earlier run allowed must not stand in the way of other changes. It is checked again at each connection.
		unchanged := slices.ContainsFunc(was.backends, func(b Backend) bool { return *b.Address == *target })
		if !unchanged && !f.sockets().Allow(target.Path) {
			return apperr.Invalid(field, "That socket is not in a folder that Stagedoor may use. Whoever runs the server can add its folder with --socket-dir.")
		}
		return nil
	}
	if f.PointsBack(target) || f.isPortal(target.Host) || origin.Address(target.Host) == origin.Address(app.origin.Host) {
		return apperr.Invalid(field, "That upstream points back at Stagedoor, so requests would go round in a circle. Enter the address that the app itself listens on.")
	}
	if ip, _ := netip.ParseAddr(target.Hostname()); ip.IsLinkLocalUnicast() {
		return apperr.Invalid(field, "Link-local addresses hold a cloud's credentials, not apps. Enter the address that the app listens on.")
	}
	return nil
}

// Changes lists how two states of an app differ, with no secret.
func Changes(was, app *App) string {
	var diff audit.Diff
	diff.Note("name", was.Name, app.Name)
	diff.Note("url", was.URL, app.URL)
	diff.Note("upstream", was.Upstream, app.Upstream)
	diff.Note("mode", was.Mode, app.Mode)
	diff.Note("min_role", was.MinRole, app.MinRole)
	diff.Note("groups", was.Groups, app.Groups)
	diff.Note("public_paths", was.PublicPaths, app.PublicPaths)
	diff.Note("pass_preflight", was.PassPreflight, app.PassPreflight)
	diff.Note("audit_writes", was.AuditWrites, app.AuditWrites)
	diff.Note("rules", was.Rules, app.Rules)
	diff.Note("preset", was.Preset, app.Preset)
	diff.Note("read_methods", was.ReadMethods, app.ReadMethods)
	diff.Note("read_paths", was.ReadPaths, app.ReadPaths)
	diff.Note("networks", was.Networks, app.Networks)
	diff.Note("exemptions", was.Exemptions, app.Exemptions)
	diff.Note("second_factor", was.SecondFactor, app.SecondFactor)
	diff.Note("upstream_host", cmp.Or(was.UpstreamHost, PublicHost), app.UpstreamHost)
	diff.Note("upstream_fingerprint", was.UpstreamFingerprint, app.UpstreamFingerprint)
	diff.Note("upstream_ca", digest(was.UpstreamCA), digest(app.UpstreamCA))
	diff.Note("upstream_auth.username", was.UpstreamUsername, app.UpstreamUsername)
	diff.Note("upstream_auth.password", digest(was.SealedUpstreamPassword), digest(app.SealedUpstreamPassword))
	diff.Note("headers", was.Headers, app.Headers)
	diff.Note("routes", was.Routes, app.Routes)
	diff.Note("signed_identity", was.SignedIdentity, app.SignedIdentity)
	diff.Note("oauth_access", was.OAuthAccess, app.OAuthAccess)
	app.noteChanges(&diff, &was.Client)
	return diff.String()
}

// digest shows that a long or sealed value has changed. Sealing is random, so it says nothing of a secret.
func digest(value string) string {
	if value == "" {
		return ""
	}
	return "#" + secret.Hash(value)[:8]
}
