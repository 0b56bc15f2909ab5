package httpapi

import (
	"context"
	"strings"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) ListGroups(ctx context.Context, _ api.ListGroupsRequestObject) (api.ListGroupsResponseObject, error) {
	groups, err := h.Accounts.Groups(ctx)
	return api.ListGroups200JSONResponse{Groups: each(groups, func(g account.Group) api.Group {
		return api.Group{
			ID: g.ID, Name: g.Name, MemberCount: g.MemberCount, Source: g.Source, Sources: new(orEmpty(strings.Fields(g.Sources))),
			CreatedAt: reply.Time(g.CreatedAt), CreatedBy: g.CreatedBy,
		}
	})}, err
}

func (h handlers) RenameGroup(ctx context.Context, req api.RenameGroupRequestObject) (api.RenameGroupResponseObject, error) {
	return api.RenameGroup204Response{}, h.Accounts.RenameGroup(ctx, req.ID, req.Body.Name)
}

func (h handlers) DeleteGroup(ctx context.Context, req api.DeleteGroupRequestObject) (api.DeleteGroupResponseObject, error) {
	return api.DeleteGroup204Response{}, h.Accounts.DeleteGroup(ctx, req.ID)
}

func (h handlers) MapGroup(ctx context.Context, req api.MapGroupRequestObject) (api.MapGroupResponseObject, error) {
	known, err := h.SignIn.Providers.Sources(ctx)
	if err != nil {
		return nil, err
	}
	return api.MapGroup204Response{}, h.Accounts.MapGroup(ctx, req.ID, req.Body.Sources, known)
}
