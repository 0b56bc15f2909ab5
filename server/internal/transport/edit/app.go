package edit

import (
	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// App returns the change for gate.Service.Save. isNew says that the app is being created.
func App(b api.UpdateAppRequest, isNew bool) func(*gate.App) {
	return func(app *gate.App) {
		if b.Preset != nil {
			app.SetPreset(*b.Preset)
		}
		assign(&app.Name, b.Name)
		assign(&app.URL, b.URL)
		assign(&app.Mode, (*string)(b.Mode))
		assign(&app.PassPreflight, b.PassPreflight)
		assign(&app.AuditWrites, b.AuditWrites)
		assign(&app.SignedIdentity, b.SignedIdentity)
		assign(&app.OAuthAccess, b.OauthAccess)
		if c := b.Oidc; c != nil {
			if isNew {
				// The gate is not there to keep a read-only person from writing.
				app.MinRole = role.User
			}
			app.EditClient(gate.ClientPatch{
				Preset: c.Preset, RedirectURIs: c.RedirectUris, PostLogoutRedirectURIs: c.PostLogoutRedirectUris, BackchannelLogoutURI: c.BackchannelLogoutURI,
				Public: c.Public, Device: c.Device,
			})
		}
		editAccess(app, b)
		editUpstream(app, b)
	}
}

func editAccess(app *gate.App, b api.UpdateAppRequest) {
	assign(&app.MinRole, (*role.Role)(b.MinRole))
	assign(&app.Groups, b.Groups)
	assign(&app.Networks, b.Networks)
	assign(&app.SecondFactor, b.SecondFactor)
	assign(&app.PublicPaths, b.PublicPaths)
	assign(&app.ReadMethods, b.ReadMethods)
	assign(&app.ReadPaths, b.ReadPaths)
	if b.Rules != nil {
		app.SetRules(each(*b.Rules, func(r api.Rule) gate.SentRule {
			return gate.SentRule{HasNetworks: r.Networks != nil, HasSecondFactor: r.SecondFactor != nil, Rule: gate.Rule{
				Path: r.Path, Methods: value(r.Methods), MinRole: role.Role(value(r.MinRole)), Groups: value(r.Groups), Networks: value(r.Networks), SecondFactor: value(r.SecondFactor),
			}}
		}))
	}
	if b.Exemptions != nil {
		app.Exemptions = each(*b.Exemptions, func(e api.Exemption) gate.Exemption {
			return gate.Exemption{Path: e.Path, Methods: value(e.Methods), Networks: e.Networks}
		})
	}
}

func editUpstream(app *gate.App, b api.UpdateAppRequest) {
	assign(&app.Upstream, b.Upstream)
	assign(&app.UpstreamHost, (*string)(b.UpstreamHost))
	assign(&app.UpstreamFingerprint, b.UpstreamFingerprint)
	assign(&app.UpstreamCA, b.UpstreamCa)
	if b.UpstreamAuth != nil {
		app.SetUpstreamAuth(value(b.UpstreamAuth.Username), value(b.UpstreamAuth.Password))
	}
	if b.Headers != nil {
		app.SetHeaders(each(*b.Headers, func(h api.Header) gate.Header {
			return gate.Header{Name: h.Name, Value: value(h.Value), Secret: value(h.Secret)}
		}))
	}
	if b.Routes != nil {
		app.Routes = each(*b.Routes, func(r api.Route) gate.Route {
			return gate.Route{Path: r.Path, Upstream: r.Upstream, StripPrefix: value(r.StripPrefix)}
		})
	}
}
