package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) userView(u account.Listed) api.User { return reply.User(h.Site.Base, u) }

func (h handlers) ListUsers(ctx context.Context, req api.ListUsersRequestObject) (api.ListUsersResponseObject, error) {
	limit, err := pageSize(req.Params.Limit)
	if err != nil {
		return nil, err
	}
	p := req.Params
	q := account.Query{Text: value(p.Q), State: account.State(value(p.State)), Sort: string(value(p.Sort))}
	if value(p.Role) != "" {
		q.Roles = []role.Role{role.Role(*p.Role)}
	}
	if value(p.Group) != "" {
		g, err := h.Accounts.FindGroup(ctx, *p.Group)
		if err != nil {
			return nil, err
		}
		q.Groups = []string{g.Name}
	}
	page, next, err := h.Accounts.Search(ctx, q, value(p.Cursor), limit)
	return api.ListUsers200JSONResponse{Users: each(page, h.userView), NextCursor: optional(next)}, err
}

func (h handlers) CreateUser(ctx context.Context, req api.CreateUserRequestObject) (api.CreateUserResponseObject, error) {
	b := req.Body
	u, temporary, err := h.Accounts.Create(ctx, callOf(ctx).Actor(), account.Draft{
		Username: value(b.Username), Email: value(b.Email), DisplayName: value(b.DisplayName), Role: role.Role(b.Role), Groups: value(b.Groups), Service: value(b.Service),
		ExpiresAt: value(b.ExpiresAt),
	}, "")
	if err != nil {
		return nil, err
	}
	return api.CreateUser201JSONResponse{User: h.userView(account.Listed{User: *u}), TemporaryPassword: temporary}, nil
}

func (h handlers) GetUser(ctx context.Context, req api.GetUserRequestObject) (api.GetUserResponseObject, error) {
	u, err := h.Accounts.Describe(ctx, req.ID)
	return api.GetUser200JSONResponse(h.userView(u)), err
}

func (h handlers) UpdateUser(ctx context.Context, req api.UpdateUserRequestObject) (api.UpdateUserResponseObject, error) {
	b := req.Body
	patch := account.Patch{Email: b.Email, DisplayName: b.DisplayName, Role: (*role.Role)(b.Role), Active: b.Active, Groups: b.Groups}
	if b.ExpiresAt.Set {
		patch.ExpiresAt = &b.ExpiresAt.Time
	}
	if _, err := h.Accounts.Update(ctx, callOf(ctx).Actor(), req.ID, patch); err != nil {
		return nil, err
	}
	u, err := h.Accounts.Describe(ctx, req.ID)
	return api.UpdateUser200JSONResponse(h.userView(u)), err
}

func (h handlers) DeleteUser(ctx context.Context, req api.DeleteUserRequestObject) (api.DeleteUserResponseObject, error) {
	return api.DeleteUser204Response{}, h.Accounts.Delete(ctx, callOf(ctx).Actor(), req.ID)
}

func (h handlers) ResetPassword(ctx context.Context, req api.ResetPasswordRequestObject) (api.ResetPasswordResponseObject, error) {
	temporary, err := h.Accounts.ResetPassword(ctx, req.ID, "", value(value(req.Body).RevokeKeys))
	if err != nil {
		return nil, err
	}
	result, err := h.afterReset(ctx, req.ID, temporary)
	return api.ResetPassword200JSONResponse(result), err
}

func (h handlers) ResetAccess(ctx context.Context, req api.ResetAccessRequestObject) (api.ResetAccessResponseObject, error) {
	temporary, err := h.Accounts.ResetAccess(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	result, err := h.afterReset(ctx, req.ID, temporary)
	return api.ResetAccess200JSONResponse(result), err
}

func (h handlers) afterReset(ctx context.Context, id, temporary string) (api.TemporaryPassword, error) {
	ways, err := h.Accounts.RemainingWays(ctx, id)
	remaining := each(ways, func(way account.WayIn) api.WayIn { return api.WayIn{Kind: way.Kind, Description: way.Description} })
	return api.TemporaryPassword{TemporaryPassword: temporary, Remaining: &remaining}, err
}

func (h handlers) UnlockUser(ctx context.Context, req api.UnlockUserRequestObject) (api.UnlockUserResponseObject, error) {
	return api.UnlockUser204Response{}, h.Accounts.Unlock(ctx, req.ID)
}

func (h handlers) SignOutUser(ctx context.Context, req api.SignOutUserRequestObject) (api.SignOutUserResponseObject, error) {
	return api.SignOutUser204Response{}, h.Accounts.SignOut(ctx, req.ID, "", value(value(req.Body).RevokeKeys))
}

func (h handlers) ReleaseUser(ctx context.Context, req api.ReleaseUserRequestObject) (api.ReleaseUserResponseObject, error) {
	if err := h.Accounts.Release(ctx, callOf(ctx).Actor(), req.ID); err != nil {
		return nil, err
	}
	u, err := h.Accounts.Describe(ctx, req.ID)
	return api.ReleaseUser200JSONResponse(h.userView(u)), err
}
