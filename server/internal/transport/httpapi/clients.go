package httpapi

import (
	"context"
	"errors"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/oauthhttp"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) ListClientPresets(context.Context, api.ListClientPresetsRequestObject) (api.ListClientPresetsResponseObject, error) {
	return api.ListClientPresets200JSONResponse{Presets: each(gate.ClientPresets(), func(p gate.ClientPreset) api.ClientPreset {
		return api.ClientPreset{
			ID: p.ID, Name: p.Name, RedirectUris: p.RedirectURIs, PostLogoutRedirectUris: orEmpty(p.PostLogoutRedirectURIs),
			BackchannelLogoutURI: p.BackchannelLogoutURI, Public: p.Public, Run: p.Run, Setup: p.Setup, Config: p.Config,
		}
	})}, nil
}

func (h handlers) GetClientStatus(ctx context.Context, req api.GetClientStatusRequestObject) (api.GetClientStatusResponseObject, error) {
	app, err := h.Provider.ManagedClient(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	withoutEmail, more, emailErr := h.Provider.WithoutEmail(ctx, app)
	pending, pendingErr := h.Provider.PendingLogouts(ctx, app)
	failures, err := h.Provider.Failures.Recent(ctx, app.ID)
	return api.GetClientStatus200JSONResponse{
		ClientID: app.ID, Issuer: h.Provider.Issuer, DiscoveryURL: h.Site.URL(oauthhttp.DiscoveryPath),
		AuthorizationEndpoint: h.Site.URL(oauthhttp.AuthorizePath), TokenEndpoint: h.Site.URL(oauthhttp.TokenPath), UserinfoEndpoint: h.Site.URL(oauthhttp.UserinfoPath),
		JwksURI: h.Site.URL(oauthhttp.KeysPath), EndSessionEndpoint: h.Site.URL(oauthhttp.LogoutPath),
		RevocationEndpoint: h.Site.URL(oauthhttp.RevokePath), IntrospectionEndpoint: h.Site.URL(oauthhttp.IntrospectPath),
		WithoutEmail: orEmpty(withoutEmail), MoreWithoutEmail: more, PendingLogouts: int(pending),
		Failures: each(failures, func(f oauth.Failure) api.ClientFailure {
			e := f.Explain(app)
			return api.ClientFailure{Kind: string(f.Kind), Message: e.Message, URI: e.URI, CanAdd: e.CanAdd, Count: f.Count, LastSeenAt: reply.Time(f.LastSeenAt)}
		}),
	}, errors.Join(emailErr, pendingErr, err)
}

func (h handlers) DeleteClient(ctx context.Context, req api.DeleteClientRequestObject) (api.DeleteClientResponseObject, error) {
	return api.DeleteClient204Response{}, h.Provider.RemoveClient(ctx, req.ID, h.Site.Host(callOf(ctx).r))
}

func (h handlers) RenewClientSecret(ctx context.Context, req api.RenewClientSecretRequestObject) (api.RenewClientSecretResponseObject, error) {
	secret, err := h.Provider.RenewSecret(ctx, req.ID, h.Site.Host(callOf(ctx).r))
	return api.RenewClientSecret200JSONResponse{ClientSecret: secret}, err
}

func (h handlers) PreviewClaims(ctx context.Context, req api.PreviewClaimsRequestObject) (api.PreviewClaimsResponseObject, error) {
	app, err := h.Provider.ManagedClient(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	u, err := h.Accounts.Find(ctx, req.Params.Username)
	if err != nil {
		return nil, err
	}
	if u == nil {
		return nil, apperr.Field(apperr.NotFound, "username", "Nobody has that username or email.")
	}
	c := oauth.ClaimsOf(u, oauth.AllScopes)
	view := api.PreviewClaims200JSONResponse{Claims: api.Claims{
		Sub: c.Subject, PreferredUsername: &c.PreferredUsername, Name: &c.Name, GivenName: &c.GivenName, FamilyName: optional(c.FamilyName),
		Role: new(string(c.Role)), Groups: c.Groups, Email: optional(c.Email), EmailVerified: optional(c.EmailVerified),
	}}
	view.Admitted, view.Message = h.Provider.Preview(app, u)
	return view, nil
}
