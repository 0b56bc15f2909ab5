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
		assign(&app.Name, b.Name)
		assign(&app.URL, b.URL)
		assign(&app.Upstream, b.Upstream)
		assign(&app.Mode, (*string)(b.Mode))
		assign(&app.MinRole, (*role.Role)(b.MinRole))
		assign(&app.Groups, b.Groups)
		assign(&app.PublicPaths, b.PublicPaths)
		assign(&app.PassPreflight, b.PassPreflight)
		assign(&app.AuditWrites, b.AuditWrites)
		if b.Rules != nil {
			app.Rules = each(*b.Rules, func(r api.Rule) gate.Rule {
				return gate.Rule{Path: r.Path, Methods: value(r.Methods), MinRole: role.Role(value(r.MinRole)), Groups: value(r.Groups)}
			})
		}
	})
	return h.appView(app), err
}

func (h handlers) CreateApp(ctx context.Context, req api.CreateAppRequestObject) (api.CreateAppResponseObject, error) {
	b := req.Body
	app, err := h.saveApp(ctx, "", api.UpdateAppRequest{
		Name: &b.Name, URL: &b.URL, Upstream: b.Upstream, Mode: b.Mode, MinRole: b.MinRole, Groups: b.Groups,
		PublicPaths: b.PublicPaths, Rules: b.Rules, PassPreflight: b.PassPreflight, AuditWrites: b.AuditWrites,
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
