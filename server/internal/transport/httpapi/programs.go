package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) visitor(ctx context.Context) oauth.Visitor {
	this := callOf(ctx)
	return oauth.Visitor{Caller: this.Caller, IP: this.ip, Address: h.Site.KnownAddress(this.r)}
}

func (h handlers) GetConsent(ctx context.Context, req api.GetConsentRequestObject) (api.GetConsentResponseObject, error) {
	c, err := h.Provider.Consent(ctx, h.visitor(ctx), req.Params.Code)
	if err != nil {
		return nil, err
	}
	return api.GetConsent200JSONResponse{
		AppName: c.App.Name, AppURL: c.App.URL, ProgramName: c.ProgramName, Verified: c.Verified, DocumentHost: c.DocumentHost,
		RedirectURI: c.RedirectURI, RedirectHost: c.RedirectHost, ReadOnly: c.ReadOnly,
	}, nil
}

func (h handlers) AnswerConsent(ctx context.Context, req api.AnswerConsentRequestObject) (api.AnswerConsentResponseObject, error) {
	uri, err := h.Provider.Answer(ctx, h.visitor(ctx), req.Body.Code, req.Body.Allow)
	return api.AnswerConsent200JSONResponse{RedirectTo: uri}, err
}

func programView(c oauth.Connection) api.Program {
	return api.Program{
		ID: c.ID, Name: c.ClientName, Verified: c.Verified(), RedirectHost: c.RedirectHost(), AppID: c.AppID, AppName: c.AppName, UserID: c.UserID, Username: c.Username,
		ConnectedAt: reply.Time(c.CreatedAt), LastUsedAt: reply.OptionalTime(c.LastUsedAt), ExpiresAt: reply.Time(c.ExpiresAt),
	}
}

func (h handlers) ListMyPrograms(ctx context.Context, _ api.ListMyProgramsRequestObject) (api.ListMyProgramsResponseObject, error) {
	all, _, err := h.SignIns.Connections(ctx, oauth.ConnectionFilter{UserID: callOf(ctx).User.ID}, oauth.MaxConnections)
	return api.ListMyPrograms200JSONResponse{Programs: each(all, programView)}, err
}

func (h handlers) DisconnectMyProgram(ctx context.Context, req api.DisconnectMyProgramRequestObject) (api.DisconnectMyProgramResponseObject, error) {
	return api.DisconnectMyProgram204Response{}, h.SignIns.Disconnect(ctx, oauth.ConnectionFilter{ID: req.ID, UserID: callOf(ctx).User.ID})
}

func (h handlers) ListAppPrograms(ctx context.Context, req api.ListAppProgramsRequestObject) (api.ListAppProgramsResponseObject, error) {
	app, err := h.Apps.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	limit, err := pageSize(req.Params.Limit)
	if err != nil {
		return nil, err
	}
	page, next, err := h.SignIns.Connections(ctx, oauth.ConnectionFilter{AppID: app.ID, Before: value(req.Params.Cursor)}, limit)
	return api.ListAppPrograms200JSONResponse{Programs: each(page, programView), NextCursor: optional(next)}, err
}

func (h handlers) DisconnectAppProgram(ctx context.Context, req api.DisconnectAppProgramRequestObject) (api.DisconnectAppProgramResponseObject, error) {
	app, err := h.Apps.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	return api.DisconnectAppProgram204Response{}, h.SignIns.Disconnect(ctx, oauth.ConnectionFilter{ID: req.Program, AppID: app.ID})
}
