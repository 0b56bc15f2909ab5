package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/edit"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) GetSettings(ctx context.Context, _ api.GetSettingsRequestObject) (api.GetSettingsResponseObject, error) {
	current, err := h.Settings.Get(ctx)
	if err != nil {
		return nil, err
	}
	return api.GetSettings200JSONResponse(reply.Settings(current)), nil
}

func (h handlers) UpdateSettings(ctx context.Context, req api.UpdateSettingsRequestObject) (api.UpdateSettingsResponseObject, error) {
	saved, err := h.Settings.Update(ctx, edit.Settings(*req.Body))
	return api.UpdateSettings200JSONResponse(reply.Settings(saved)), err
}
