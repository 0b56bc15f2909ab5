package httpapi

import (
	"cmp"
	"context"
	"errors"
	"strings"

	"github.com/stagedoor-auth/stagedoor"
	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
)

func (h handlers) GetHealth(context.Context, api.GetHealthRequestObject) (api.GetHealthResponseObject, error) {
	return api.GetHealth200JSONResponse{Status: "ok"}, nil
}

func (h handlers) GetReady(ctx context.Context, _ api.GetReadyRequestObject) (api.GetReadyResponseObject, error) {
	return api.GetReady200JSONResponse{Status: "ok"}, h.Ping(ctx)
}

func (h handlers) GetContract(context.Context, api.GetContractRequestObject) (api.GetContractResponseObject, error) {
	return api.GetContract200ApplicationYamlResponse{Body: strings.NewReader(stagedoor.Contract)}, nil
}

func (h handlers) GetVersion(context.Context, api.GetVersionRequestObject) (api.GetVersionResponseObject, error) {
	return api.GetVersion200JSONResponse{Version: cmp.Or(h.Version, "dev")}, nil
}

func (h handlers) GetSetupRequired(ctx context.Context, _ api.GetSetupRequiredRequestObject) (api.GetSetupRequiredResponseObject, error) {
	done, err := h.Accounts.HasSuperadmin(ctx)
	return api.GetSetupRequired200JSONResponse{Required: !done}, err
}

func (h handlers) GetOptions(ctx context.Context, _ api.GetOptionsRequestObject) (api.GetOptionsResponseObject, error) {
	current, err := h.Settings.Get(ctx)
	if err != nil {
		return nil, err
	}
	providers, err := h.SignIn.Providers.Enabled(ctx)
	if err != nil {
		return nil, err
	}
	directory, directoryErr := h.SignIn.Directory.Get(ctx)
	smtp, err := h.SignIn.Mail.Get(ctx)
	noPasskeys := h.SignIn.Factors.PasskeysUnavailable()
	return api.GetOptions200JSONResponse{
		KeyLogin: current.KeyLogin, Email: smtp.Host != "", Passkeys: noPasskeys == "", PasskeysUnavailable: noPasskeys,
		// With no provider to use in its place, hiding the form would only look like a lock-out.
		HidePasswordForm: current.HidePasswordForm && len(providers) > 0, Directory: directory.Configured(),
		Providers: each(providers, func(p federation.Provider) api.ProviderLink {
			return api.ProviderLink{Name: p.Name, Label: p.Label, Kind: api.ProviderKind(p.Kind)}
		}),
		Name: current.Name, Theme: api.Theme(current.Theme), MinPasswordLength: current.MinPasswordLength,
		PublicURL: h.Site.Portal.String(), PublicURLUnset: &h.Site.PortalUnset, UpstreamMode: h.Apps.Flags.Upstream != nil,
		SetupCodeRequired: !h.SignIn.OpenSetup, DevLogin: h.Dev, AuthEnabled: !h.Unguarded,
	}, errors.Join(directoryErr, err)
}
