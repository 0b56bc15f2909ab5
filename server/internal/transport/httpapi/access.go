package httpapi

import (
	"cmp"
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func cureView(c *gate.Cure) *api.Cure {
	if c == nil {
		return nil
	}
	view := &api.Cure{Message: c.Message, MinRole: optional(api.Role(c.MinRole))}
	if len(c.Groups) > 0 {
		view.Groups = &c.Groups
	}
	if c.Rule > 0 {
		view.Rule = new(c.Rule - 1)
	}
	return view
}

func (h handlers) GetUserAccess(ctx context.Context, req api.GetUserAccessRequestObject) (api.GetUserAccessResponseObject, error) {
	u, err := h.Accounts.Describe(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	access, err := h.Apps.AccessOf(ctx, &u)
	return api.GetUserAccess200JSONResponse{Apps: each(access, func(a gate.Access) api.Access {
		view := api.Access{
			ID: a.App.ID, Name: a.App.Name, Admitted: a.Allowed(), Reason: string(a.Reason), Message: a.Explain(), Cure: cureView(a.Cure),
			Observing: a.App.Mode == gate.Observe && a.App.HasSite(),
		}
		if len(a.Limits) > 0 {
			view.Limits = &a.Limits
		}
		return view
	})}, err
}

func (h handlers) ListAppPeople(ctx context.Context, req api.ListAppPeopleRequestObject) (api.ListAppPeopleResponseObject, error) {
	app, err := h.Apps.Get(ctx, req.ID)
	limit, limitErr := pageSize(req.Params.Limit)
	if err = cmp.Or(err, limitErr); err != nil {
		return nil, err
	}
	namesOnly := !callOf(ctx).User.Role.AtLeast(role.Superadmin)
	page, next, err := h.Apps.People(ctx, app, value(req.Params.Q), namesOnly, value(req.Params.Cursor), limit)
	return api.ListAppPeople200JSONResponse{NextCursor: optional(next), Users: each(page, func(u account.Listed) api.AppPerson {
		view := api.AppPerson{ID: u.ID, Username: u.Username, DisplayName: u.DisplayName}
		if !namesOnly {
			view.Role, view.Groups, view.Service, view.HasSecondFactor = new(api.Role(u.Role)), &u.Groups, &u.Service, &u.HasFactor
			view.ExpiresAt = reply.OptionalTime(u.ExpiresAt)
		}
		return view
	})}, err
}

func refusalView(r gate.ReviewedRefusal) api.Refusal {
	return api.Refusal{
		AppID: r.AppID, AppName: r.App.Name, UserID: r.UserID, Username: r.Person.Username, DisplayName: r.Person.DisplayName,
		KeyName: optional(r.KeyName), IPAddress: optional(r.IPAddress), Method: r.Method, Path: r.Path,
		Reason: string(r.Reason), Message: r.Message, Cure: cureView(r.Cure), Cured: r.Cured, Count: r.Count, LastSeenAt: reply.Time(r.LastSeenAt),
	}
}

func (h handlers) ListRefusals(ctx context.Context, req api.ListRefusalsRequestObject) (api.ListRefusalsResponseObject, error) {
	refused, err := h.Apps.AppRefusals(ctx, req.ID)
	return api.ListRefusals200JSONResponse{Refusals: each(refused, refusalView)}, err
}

func (h handlers) ListUserRefusals(ctx context.Context, req api.ListUserRefusalsRequestObject) (api.ListUserRefusalsResponseObject, error) {
	refused, err := h.Apps.UserRefusals(ctx, req.ID)
	return api.ListUserRefusals200JSONResponse{Refusals: each(refused, refusalView)}, err
}
