package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) ListUserSessions(ctx context.Context, req api.ListUserSessionsRequestObject) (api.ListUserSessionsResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	view, err := h.sessions(ctx, u.ID)
	return api.ListUserSessions200JSONResponse(view), err
}

func (h handlers) EndUserSession(ctx context.Context, req api.EndUserSessionRequestObject) (api.EndUserSessionResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	return api.EndUserSession204Response{}, h.Credentials.EndSession(ctx, u, req.Session)
}

func (h handlers) GetUserMethods(ctx context.Context, req api.GetUserMethodsRequestObject) (api.GetUserMethodsResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	view, err := h.methods(ctx, u)
	return api.GetUserMethods200JSONResponse(view), err
}

func (h handlers) DeleteUserTOTP(ctx context.Context, req api.DeleteUserTOTPRequestObject) (api.DeleteUserTOTPResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	return api.DeleteUserTOTP204Response{}, h.SignIn.Factors.RevokeAuthenticator(ctx, callOf(ctx).Actor(), u)
}

func (h handlers) DeleteUserPasskey(ctx context.Context, req api.DeleteUserPasskeyRequestObject) (api.DeleteUserPasskeyResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	return api.DeleteUserPasskey204Response{}, h.SignIn.Factors.RevokePasskey(ctx, callOf(ctx).Actor(), u, req.Passkey)
}

func (h handlers) UnlinkUserIdentity(ctx context.Context, req api.UnlinkUserIdentityRequestObject) (api.UnlinkUserIdentityResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	return api.UnlinkUserIdentity204Response{}, h.SignIn.Providers.Revoke(ctx, callOf(ctx).Actor(), u, req.Identity)
}

func (h handlers) ListUserSignIns(ctx context.Context, req api.ListUserSignInsRequestObject) (api.ListUserSignInsResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	view, err := h.signIns(ctx, u.ID)
	return api.ListUserSignIns200JSONResponse(view), err
}

func (h handlers) EndUserSignIn(ctx context.Context, req api.EndUserSignInRequestObject) (api.EndUserSignInResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	return api.EndUserSignIn204Response{}, h.SignIns.End(ctx, u, req.App)
}

func (h handlers) ListUserPrograms(ctx context.Context, req api.ListUserProgramsRequestObject) (api.ListUserProgramsResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	all, _, err := h.SignIns.Connections(ctx, oauth.ConnectionFilter{UserID: u.ID}, oauth.MaxConnections)
	return api.ListUserPrograms200JSONResponse{Programs: each(all, programView)}, err
}

func (h handlers) DisconnectUserProgram(ctx context.Context, req api.DisconnectUserProgramRequestObject) (api.DisconnectUserProgramResponseObject, error) {
	u, err := h.Accounts.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	return api.DisconnectUserProgram204Response{}, h.SignIns.Disconnect(ctx, oauth.ConnectionFilter{ID: req.Program, UserID: u.ID})
}

func (h handlers) CreateInvitation(ctx context.Context, req api.CreateInvitationRequestObject) (api.CreateInvitationResponseObject, error) {
	made, err := h.SignIn.InviteByLink(ctx, req.ID)
	return api.CreateInvitation201JSONResponse{URL: made.URL, Message: made.Message, ExpiresAt: reply.Time(made.ExpiresAt)}, err
}
