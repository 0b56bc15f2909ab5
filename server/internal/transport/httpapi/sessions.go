package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) ListSessions(ctx context.Context, _ api.ListSessionsRequestObject) (api.ListSessionsResponseObject, error) {
	view, err := h.sessions(ctx, callOf(ctx).User.ID)
	return api.ListSessions200JSONResponse(view), err
}

func (h handlers) sessions(ctx context.Context, userID string) (api.SessionList, error) {
	c := callOf(ctx)
	sessions, err := h.Credentials.Sessions(ctx, userID)
	return api.SessionList{Sessions: each(sessions, func(k credential.Key) api.Session {
		return api.Session{
			ID: k.ID, IPAddress: k.IPAddress, UserAgent: k.UserAgent, Provider: k.Provider, IsCurrent: k.ID == c.Session.ID,
			CreatedAt: reply.Time(k.CreatedAt), LastActivityAt: reply.Time(*k.LastUsedAt), ExpiresAt: reply.Time(*k.ExpiresAt),
		}
	})}, err
}

func (h handlers) EndSessions(ctx context.Context, req api.EndSessionsRequestObject) (api.EndSessionsResponseObject, error) {
	c, keep := callOf(ctx), ""
	if value(req.Params.KeepCurrent) {
		keep = c.Session.ID
	}
	err := h.Accounts.SignOut(ctx, c.User.ID, keep, false)
	if err == nil && keep == "" {
		h.clearCookie(ctx)
	}
	return api.EndSessions204Response{}, err
}

func (h handlers) EndSession(ctx context.Context, req api.EndSessionRequestObject) (api.EndSessionResponseObject, error) {
	return api.EndSession204Response{}, h.Credentials.EndSession(ctx, &callOf(ctx).User.User, req.ID)
}

func (h handlers) EndEveryonesSessions(ctx context.Context, _ api.EndEveryonesSessionsRequestObject) (api.EndEveryonesSessionsResponseObject, error) {
	return api.EndEveryonesSessions204Response{}, h.Credentials.EndEveryonesSessions(ctx, callOf(ctx).Session.ID)
}
