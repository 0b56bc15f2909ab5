package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) appView(app *gate.App) api.App { return reply.App(app, h.Apps.Flags) }

func (h handlers) ListApps(ctx context.Context, _ api.ListAppsRequestObject) (api.ListAppsResponseObject, error) {
	apps, err := h.Apps.Directory(ctx)
	if err != nil {
		return nil, err
	}
	return api.ListApps200JSONResponse{Apps: each(apps.Apps, h.appView)}, nil
}

func (h handlers) GetApp(ctx context.Context, req api.GetAppRequestObject) (api.GetAppResponseObject, error) {
	app, err := h.Apps.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	return api.GetApp200JSONResponse(h.appView(app)), nil
}

func (h handlers) saveApp(ctx context.Context, id string, b api.UpdateAppRequest) (api.App, error) {
	app, err := h.Apps.Save(ctx, id, h.Site.Host(callOf(ctx).r), func(app *gate.App) {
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
			if id == "" {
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
	})
	return h.appView(app), err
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

func (h handlers) CreateApp(ctx context.Context, req api.CreateAppRequestObject) (api.CreateAppResponseObject, error) {
	b := req.Body
	app, err := h.saveApp(ctx, "", api.UpdateAppRequest{
		Name: &b.Name, URL: &b.URL, Upstream: b.Upstream, Mode: b.Mode, MinRole: b.MinRole, Groups: b.Groups,
		PublicPaths: b.PublicPaths, Rules: b.Rules, PassPreflight: b.PassPreflight, AuditWrites: b.AuditWrites, Preset: b.Preset,
		ReadMethods: b.ReadMethods, ReadPaths: b.ReadPaths, Networks: b.Networks, Exemptions: b.Exemptions, SecondFactor: b.SecondFactor,
		UpstreamHost: b.UpstreamHost, UpstreamFingerprint: b.UpstreamFingerprint, UpstreamCa: b.UpstreamCa, UpstreamAuth: b.UpstreamAuth, Headers: b.Headers, Routes: b.Routes,
		Oidc: b.Oidc, SignedIdentity: b.SignedIdentity, OauthAccess: b.OauthAccess,
	})
	return api.CreateApp201JSONResponse(app), err
}

func (h handlers) UpdateApp(ctx context.Context, req api.UpdateAppRequestObject) (api.UpdateAppResponseObject, error) {
	app, err := h.saveApp(ctx, req.ID, *req.Body)
	return api.UpdateApp200JSONResponse(app), err
}

func (h handlers) DeleteApp(ctx context.Context, req api.DeleteAppRequestObject) (api.DeleteAppResponseObject, error) {
	return api.DeleteApp204Response{}, h.Apps.Delete(ctx, req.ID)
}
