package httpapi

import (
	"cmp"
	"context"
	"net/netip"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

func (h handlers) TestApp(ctx context.Context, req api.TestAppRequestObject) (api.TestAppResponseObject, error) {
	app, err := h.Apps.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	trial, err := h.try(ctx, app, req.Body)
	if err != nil {
		return nil, err
	}
	view := api.TestApp200JSONResponse{Allowed: trial.Allowed(), Reason: string(trial.Reason), Message: trial.Explain(app), Cure: cureView(trial.Cure)}
	if trial.Rule > 0 {
		view.Rule = new(trial.Rule - 1)
	}
	return view, nil
}

func (h handlers) try(ctx context.Context, app *gate.App, b *api.TestAppRequest) (gate.Trial, error) {
	address, err := netip.ParseAddr(value(b.Address))
	if err != nil && value(b.Address) != "" {
		return gate.Trial{}, apperr.Invalid("address", "Write one IP address, such as 192.168.1.20, or leave it out.")
	}
	asked := gate.Request{Method: b.Method, Path: b.Path, Address: address.Unmap().WithZone("")}
	id, name := value(b.UserID), value(b.Username)
	switch {
	case id == "" && name == "":
		return h.Apps.Try(ctx, app, asked, gate.Caller{Role: role.Role(value(b.Role)), Groups: value(b.Groups), SecondFactor: value(b.SecondFactor)})
	case b.Role != nil || len(value(b.Groups)) > 0 || id != "" && name != "":
		return gate.Trial{}, apperr.Invalid("user_id", "Send one of user_id, username, or role with groups.")
	case name != "":
		u, err := h.Accounts.Find(ctx, name)
		// Not by email, which an admin is not shown.
		if u == nil || account.Fold(u.Username) != account.Fold(name) {
			return gate.Trial{}, cmp.Or(err, error(apperr.Field(apperr.NotFound, "username", "Nobody has that username.")))
		}
		id = u.ID
	}
	person, err := h.Accounts.Describe(ctx, text.Force(id, 100))
	return gate.TryPerson(app, asked, &person, b.SecondFactor), err
}
