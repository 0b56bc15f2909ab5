package reply

import (
	"slices"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// list is a copy that is never null in JSON.
func list(items []string) []string { return append([]string{}, items...) }

// App describes an app, to the API and to the CLI's --json alike. It has no secret, sealed or not.
func App(app *gate.App, flags gate.Flags) api.App {
	view := api.App{
		ID: app.ID, Name: app.Name, URL: app.URL, Upstream: app.Upstream, Mode: api.Mode(app.Mode), MinRole: api.Role(app.MinRole),
		Groups: list(app.Groups), PublicPaths: list(app.PublicPaths), Rules: []api.Rule{},
		PassPreflight: app.PassPreflight, AuditWrites: app.AuditWrites, FromFlags: app.FromFlags, FlagPublicPaths: []string{},
		CreatedAt: Time(app.CreatedAt), CreatedBy: app.CreatedBy, Preset: app.Preset, SignedIdentity: app.SignedIdentity,
		ReadMethods: list(app.ReadMethods), ReadPaths: list(app.ReadPaths), Networks: list(app.Networks), SecondFactor: app.SecondFactor,
		UpstreamHost: api.UpstreamHost(app.UpstreamHost), UpstreamFingerprint: app.UpstreamFingerprint, UpstreamCa: app.UpstreamCA,
		OauthAccess: app.OAuthAccess, FlagOauthAccess: app.OAuthAccessByFlag(),
		Exemptions: []api.Exemption{}, Headers: Headers(app.Headers, app.LostSecrets()), Routes: []api.Route{},
	}
	for _, rule := range app.Rules {
		shown := api.Rule{Path: rule.Path, Methods: new(list(rule.Methods)), Groups: new(list(rule.Groups)), Networks: new(list(rule.Networks)), SecondFactor: new(rule.SecondFactor)}
		if rule.MinRole != "" {
			shown.MinRole = new(api.Role(rule.MinRole))
		}
		view.Rules = append(view.Rules, shown)
	}
	for _, e := range app.Exemptions {
		view.Exemptions = append(view.Exemptions, api.Exemption{Path: e.Path, Methods: new(list(e.Methods)), Networks: list(e.Networks)})
	}
	for _, r := range app.Routes {
		view.Routes = append(view.Routes, api.Route{Path: r.Path, Upstream: r.Upstream, StripPrefix: new(r.StripPrefix)})
	}
	if app.UpstreamUsername != "" {
		view.UpstreamAuth = &api.UpstreamAuth{Username: new(app.UpstreamUsername), Stored: new(!slices.Contains(app.LostSecrets(), gate.UpstreamPassword))}
	}
	if app.IsClient() {
		view.Oidc = &api.OpenIDClient{
			RedirectUris: list(app.RedirectURIs), PostLogoutRedirectUris: list(app.PostLogoutRedirectURIs), BackchannelLogoutURI: app.BackchannelLogoutURI,
			Public: app.PublicClient, Device: app.DeviceGrant, Preset: app.ClientPreset, HasSecret: app.ClientSecretHash != "",
		}
	}
	if app.FromFlags {
		for _, pattern := range flags.PublicPaths {
			view.FlagPublicPaths = append(view.FlagPublicPaths, pattern.Text)
		}
	}
	return view
}

// Headers describes an app's or a preset's headers. lost names the secrets that have to be entered again.
func Headers(all []gate.Header, lost []string) []api.Header {
	views := []api.Header{}
	for _, h := range all {
		view := api.Header{Name: h.Name, Secret: new(h.Secret)}
		if h.Secret {
			view.Stored = new(!slices.Contains(lost, h.Name))
		} else {
			view.Value = new(h.Value)
		}
		views = append(views, view)
	}
	return views
}
