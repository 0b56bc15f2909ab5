package httpapi

import (
	"cmp"
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) ListGroups(ctx context.Context, _ api.ListGroupsRequestObject) (api.ListGroupsResponseObject, error) {
	groups, err := h.Accounts.Groups(ctx)
	return api.ListGroups200JSONResponse{Groups: each(groups, reply.Group)}, err
}

func (h handlers) CreateGroup(ctx context.Context, req api.CreateGroupRequestObject) (api.CreateGroupResponseObject, error) {
	g, err := h.Accounts.CreateGroup(ctx, req.Body.Name)
	return api.CreateGroup201JSONResponse(reply.Group(value(g))), err
}

func (h handlers) GetGroup(ctx context.Context, req api.GetGroupRequestObject) (api.GetGroupResponseObject, error) {
	g, err := h.Accounts.FindGroup(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	apps, err := h.Apps.Directory(ctx)
	err = cmp.Or(err, h.Accounts.CountMembers(ctx, g))
	return api.GetGroup200JSONResponse{Group: reply.Group(*g), Apps: each(apps.UsesOfGroup(g.Name), func(use gate.GroupUse) api.GroupApp {
		return api.GroupApp{ID: use.App.ID, Name: use.App.Name, Entry: use.Entry, Paths: orEmpty(use.Paths)}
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
