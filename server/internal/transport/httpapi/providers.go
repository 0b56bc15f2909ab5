package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

func providerView(p federation.Provider) api.Provider {
	return api.Provider{
		ID: p.ID, Name: p.Name, Kind: api.ProviderKind(p.Kind), Label: p.Label, ClientID: p.ClientID, HasSecret: p.SealedSecret != "",
		BaseURL: p.BaseURL, Enabled: p.Enabled, AllowedDomains: orEmpty(p.AllowedDomains), AllowedOrgs: orEmpty(p.AllowedOrgs),
		Role: api.Role(p.Role), Groups: orEmpty(p.Groups), LinkedCount: p.LinkedCount,
		Tenant: idp.Tenant(p.BaseURL), AllowGuests: p.AllowGuests, TrustEmail: p.TrustEmail, GroupsClaim: p.GroupsClaim, RecheckDays: p.RecheckDays,
	}
}

func editProvider(p *federation.Provider, b api.UpdateProviderRequest) {
	assign(&p.Label, b.Label)
	assign(&p.ClientID, b.ClientID)
	assign(&p.BaseURL, b.BaseURL)
	assign(&p.Enabled, b.Enabled)
	assign(&p.AllowedDomains, b.AllowedDomains)
	assign(&p.AllowedOrgs, b.AllowedOrgs)
	assign(&p.Role, (*role.Role)(b.Role))
	assign(&p.Groups, b.Groups)
	assign(&p.AllowGuests, b.AllowGuests)
	assign(&p.TrustEmail, b.TrustEmail)
	assign(&p.GroupsClaim, b.GroupsClaim)
	assign(&p.RecheckDays, b.RecheckDays)
	p.SetTenant(value(b.Tenant))
}

func (h handlers) ListProviders(ctx context.Context, _ api.ListProvidersRequestObject) (api.ListProvidersResponseObject, error) {
	all, err := h.SignIn.Providers.List(ctx)
	return api.ListProviders200JSONResponse{Providers: each(all, providerView), CallbackURL: h.SignIn.Providers.CallbackURL}, err
}

func (h handlers) CreateProvider(ctx context.Context, req api.CreateProviderRequestObject) (api.CreateProviderResponseObject, error) {
	b := req.Body
	saved, err := h.SignIn.Providers.Save(ctx, callOf(ctx).Actor(), "", b.ClientSecret, func(p *federation.Provider) {
		p.Kind, p.Name = string(b.Kind), value(b.Name)
		editProvider(p, api.UpdateProviderRequest{
			Label: b.Label, ClientID: &b.ClientID, BaseURL: b.BaseURL, Enabled: b.Enabled,
			AllowedDomains: b.AllowedDomains, AllowedOrgs: b.AllowedOrgs, Role: b.Role, Groups: b.Groups,
			Tenant: b.Tenant, AllowGuests: b.AllowGuests, TrustEmail: b.TrustEmail, GroupsClaim: b.GroupsClaim, RecheckDays: b.RecheckDays,
		})
	})
	return api.CreateProvider201JSONResponse(providerView(*saved)), err
}

func (h handlers) UpdateProvider(ctx context.Context, req api.UpdateProviderRequestObject) (api.UpdateProviderResponseObject, error) {
	saved, err := h.SignIn.Providers.Save(ctx, callOf(ctx).Actor(), req.ID, value(req.Body.ClientSecret), func(p *federation.Provider) { editProvider(p, *req.Body) })
	return api.UpdateProvider200JSONResponse(providerView(*saved)), err
}

func (h handlers) DeleteProvider(ctx context.Context, req api.DeleteProviderRequestObject) (api.DeleteProviderResponseObject, error) {
	return api.DeleteProvider204Response{}, h.SignIn.Providers.Delete(ctx, callOf(ctx).Actor(), req.ID)
}
