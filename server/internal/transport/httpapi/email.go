package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/edit"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) GetEmailSettings(ctx context.Context, _ api.GetEmailSettingsRequestObject) (api.GetEmailSettingsResponseObject, error) {
	current, err := h.SignIn.Mail.Get(ctx)
	return api.GetEmailSettings200JSONResponse(reply.Email(current)), err
}

func (h handlers) UpdateEmailSettings(ctx context.Context, req api.UpdateEmailSettingsRequestObject) (api.UpdateEmailSettingsResponseObject, error) {
	saved, err := h.SignIn.Mail.Update(ctx, req.Body.Password, edit.Email(*req.Body))
	return api.UpdateEmailSettings200JSONResponse(reply.Email(saved)), err
}

func (h handlers) DeleteEmailSettings(ctx context.Context, _ api.DeleteEmailSettingsRequestObject) (api.DeleteEmailSettingsResponseObject, error) {
	return api.DeleteEmailSettings204Response{}, h.SignIn.Mail.TurnOff(ctx)
}

func (h handlers) TestEmail(ctx context.Context, req api.TestEmailRequestObject) (api.TestEmailResponseObject, error) {
	return api.TestEmail204Response{}, h.SignIn.Mail.Test(ctx, req.Body.To)
}

func (h handlers) RequestPasswordReset(ctx context.Context, req api.RequestPasswordResetRequestObject) (api.RequestPasswordResetResponseObject, error) {
	return api.RequestPasswordReset202Response{}, h.SignIn.RequestReset(ctx, h.client(ctx), req.Body.Username, value(req.Body.Next))
}

func (h handlers) CheckPasswordReset(ctx context.Context, req api.CheckPasswordResetRequestObject) (api.CheckPasswordResetResponseObject, error) {
	u, err := h.SignIn.ResetLinkOwner(ctx, req.Body.Token)
	return api.CheckPasswordReset200JSONResponse{Username: value(u).Username}, err
}

func (h handlers) ConfirmPasswordReset(ctx context.Context, req api.ConfirmPasswordResetRequestObject) (api.ConfirmPasswordResetResponseObject, error) {
	result, err := h.signIn(ctx, req.Body.Transport, nil, func(client signin.Client) (*signin.Opened, error) {
		if c := callOf(ctx); client.Kind != credential.Bearer {
			client.Browser = h.Site.Cookies.BindBrowser(c.w, c.r.Header, h.Site.Secure(c.r))
		}
		return h.SignIn.ConfirmReset(ctx, client, req.Body.Token, req.Body.NewPassword)
	})
	return api.ConfirmPasswordReset200JSONResponse(result), err
}

func (h handlers) InviteUser(ctx context.Context, req api.InviteUserRequestObject) (api.InviteUserResponseObject, error) {
	return api.InviteUser204Response{}, h.SignIn.Invite(ctx, req.ID)
}

func (h handlers) SendEmailConfirmation(ctx context.Context, _ api.SendEmailConfirmationRequestObject) (api.SendEmailConfirmationResponseObject, error) {
	return api.SendEmailConfirmation204Response{}, h.SignIn.SendConfirmation(ctx, &callOf(ctx).User.User)
}

func (h handlers) ConfirmEmail(ctx context.Context, req api.ConfirmEmailRequestObject) (api.ConfirmEmailResponseObject, error) {
	me, err := h.meAfter(ctx, h.SignIn.ConfirmEmail(ctx, callOf(ctx).User.ID, req.Body.Token))
	return api.ConfirmEmail200JSONResponse(me), err
}
