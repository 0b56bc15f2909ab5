package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/edit"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) ListProviders(ctx context.Context, _ api.ListProvidersRequestObject) (api.ListProvidersResponseObject, error) {
	all, err := h.SignIn.Providers.List(ctx)
	return api.ListProviders200JSONResponse{Providers: each(all, reply.Provider), CallbackURL: h.SignIn.Providers.CallbackURL}, err
}

func (h handlers) CreateProvider(ctx context.Context, req api.CreateProviderRequestObject) (api.CreateProviderResponseObject, error) {
	saved, err := h.SignIn.Providers.Save(ctx, callOf(ctx).Actor(), "", req.Body.ClientSecret, edit.NewProvider(*req.Body))
	return api.CreateProvider201JSONResponse(reply.Provider(*saved)), err
}

func (h handlers) UpdateProvider(ctx context.Context, req api.UpdateProviderRequestObject) (api.UpdateProviderResponseObject, error) {
	saved, err := h.SignIn.Providers.Save(ctx, callOf(ctx).Actor(), req.ID, value(req.Body.ClientSecret), edit.Provider(*req.Body))
	return api.UpdateProvider200JSONResponse(reply.Provider(*saved)), err
}

func (h handlers) DeleteProvider(ctx context.Context, req api.DeleteProviderRequestObject) (api.DeleteProviderResponseObject, error) {
	return api.DeleteProvider204Response{}, h.SignIn.Providers.Delete(ctx, callOf(ctx).Actor(), req.ID)
}
