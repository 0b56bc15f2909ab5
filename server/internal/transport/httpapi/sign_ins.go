package httpapi

import (
	"context"
	"slices"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) ListSignIns(ctx context.Context, _ api.ListSignInsRequestObject) (api.ListSignInsResponseObject, error) {
	view, err := h.signIns(ctx, callOf(ctx).User.ID)
	return api.ListSignIns200JSONResponse(view), err
}

func (h handlers) signIns(ctx context.Context, userID string) (api.SignInList, error) {
	apps, err := h.Apps.Directory(ctx)
	if err != nil {
		return api.SignInList{}, err
	}
	signIns, err := h.SignIns.List(ctx, userID)
	views := []api.SignIn{}
	for _, app := range apps.Apps {
		if i := slices.IndexFunc(signIns, func(in oauth.SignIn) bool { return in.AppID == app.ID }); i >= 0 {
			views = append(views, api.SignIn{
				AppID: app.ID, Name: app.Name, URL: app.URL, SignedInAt: reply.Time(signIns[i].SignedInAt), Offline: signIns[i].Offline, BackchannelLogout: app.BackchannelLogoutURI != "",
			})
		}
	}
	return api.SignInList{SignIns: views}, err
}

func (h handlers) EndSignIn(ctx context.Context, req api.EndSignInRequestObject) (api.EndSignInResponseObject, error) {
	return api.EndSignIn204Response{}, h.SignIns.End(ctx, &callOf(ctx).User.User, req.ID)
}

// GetClientName is public, as whoever knows a client's id is shown its name by the authorization endpoint too.
func (h handlers) GetClientName(ctx context.Context, req api.GetClientNameRequestObject) (api.GetClientNameResponseObject, error) {
	app, err := h.Provider.ClientApp(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	if app == nil {
		return nil, apperr.New(apperr.NotFound, "No app has that client ID.")
	}
	return api.GetClientName200JSONResponse{Name: app.Name}, nil
}
