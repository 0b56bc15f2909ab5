package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/edit"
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
	app, err := h.Apps.Save(ctx, id, h.Site.Host(callOf(ctx).r), edit.App(b, id == ""))
	return h.appView(app), err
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
