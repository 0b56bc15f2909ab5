package httpapi

import (
	"cmp"
	"context"
	"encoding/base64"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/factor"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/signin"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func passkeyView(p factor.Passkey) api.Passkey {
	return api.Passkey{ID: p.ID, Name: p.Name, CreatedAt: reply.Time(p.CreatedAt), LastUsedAt: reply.OptionalTime(p.LastUsedAt)}
}

func (h handlers) GetMethods(ctx context.Context, _ api.GetMethodsRequestObject) (api.GetMethodsResponseObject, error) {
	view, err := h.methods(ctx, &callOf(ctx).User.User)
	needsFactor, needsErr := h.SignIn.NeedsFactorToReauthenticate(ctx, callOf(ctx).Caller)
	view.ReauthenticationNeedsFactor = &needsFactor
	return api.GetMethods200JSONResponse(view), cmp.Or(err, needsErr)
}

func (h handlers) methods(ctx context.Context, u *account.User) (api.Methods, error) {
	ways, waysErr := h.Accounts.Ways(ctx, u.ID)
	required, requiredErr := h.Accounts.FactorRequired(ctx, u.ID)
	left, leftErr := h.SignIn.Factors.RecoveryCodesLeft(ctx, u.ID)
	passkeys, passkeysErr := h.SignIn.Factors.Passkeys(ctx, u.ID)
	apps, appsErr := h.Apps.Directory(ctx)
	identities, err := h.SignIn.Providers.Identities(ctx, u.ID)
	return api.Methods{
		HasPassword: ways.Password, Totp: ways.Authenticator, RecoveryCodesLeft: left, FactorRequired: required, Passkeys: each(passkeys, passkeyView),
		AppsNeedFactor: new(apps.AsksForFactor()),
		Identities: each(identities, func(i federation.Identity) api.Identity {
			return api.Identity{
				ID: i.ID, Provider: i.ProviderName, ProviderLabel: i.ProviderLabel, Account: i.Account, Enabled: i.Enabled,
				Required: i.RequiredOf(u), CreatedAt: reply.Time(i.CreatedAt),
			}
		}),
	}, cmp.Or(waysErr, requiredErr, leftErr, passkeysErr, appsErr, err)
}

func (h handlers) BeginTOTP(ctx context.Context, _ api.BeginTOTPRequestObject) (api.BeginTOTPResponseObject, error) {
	e, err := h.SignIn.Factors.BeginAuthenticator(ctx, callOf(ctx).Caller)
	if err != nil {
		return nil, err
	}
	return api.BeginTOTP200JSONResponse{Secret: e.Secret, URI: e.URI, QrCode: "data:image/png;base64," + base64.StdEncoding.EncodeToString(e.QRCode)}, nil
}

func (h handlers) ConfirmTOTP(ctx context.Context, req api.ConfirmTOTPRequestObject) (api.ConfirmTOTPResponseObject, error) {
	codes, err := h.SignIn.Factors.ConfirmAuthenticator(ctx, callOf(ctx).Caller, req.Body.Code)
	return api.ConfirmTOTP200JSONResponse{RecoveryCodes: codes}, err
}

func (h handlers) DeleteTOTP(ctx context.Context, _ api.DeleteTOTPRequestObject) (api.DeleteTOTPResponseObject, error) {
	return api.DeleteTOTP204Response{}, h.SignIn.Factors.RemoveAuthenticator(ctx, callOf(ctx).Caller)
}

func (h handlers) RenewRecoveryCodes(ctx context.Context, _ api.RenewRecoveryCodesRequestObject) (api.RenewRecoveryCodesResponseObject, error) {
	codes, err := h.SignIn.Factors.RenewRecoveryCodes(ctx, callOf(ctx).Caller)
	return api.RenewRecoveryCodes200JSONResponse{RecoveryCodes: codes}, err
}

func (h handlers) LoginSecondFactor(ctx context.Context, req api.LoginSecondFactorRequestObject) (api.LoginSecondFactorResponseObject, error) {
	result, err := h.signIn(ctx, nil, nil, func(client signin.Client) (*signin.Opened, error) {
		return h.SignIn.SecondFactor(ctx, client, req.Body.Challenge, req.Body.Code, func(kind credential.Kind) error {
			if kind == credential.Bearer {
				return nil
			}
			return h.checkCSRF(callOf(ctx).r)
		})
	})
	return api.LoginSecondFactor200JSONResponse(result), err
}

func (h handlers) StepUp(ctx context.Context, req api.StepUpRequestObject) (api.StepUpResponseObject, error) {
	if req.Body.Passkey != nil {
		return api.StepUp204Response{}, h.SignIn.StepUpByPasskey(ctx, callOf(ctx).Caller, passkeyAnswer(*req.Body.Passkey))
	}
	return api.StepUp204Response{}, h.SignIn.StepUp(ctx, callOf(ctx).Caller, value(req.Body.Code))
}

func (h handlers) ResetFactors(ctx context.Context, req api.ResetFactorsRequestObject) (api.ResetFactorsResponseObject, error) {
	return api.ResetFactors204Response{}, h.Accounts.ResetFactors(ctx, callOf(ctx).Actor(), req.ID)
}
