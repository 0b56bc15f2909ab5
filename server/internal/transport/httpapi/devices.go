package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) FindDevice(ctx context.Context, req api.FindDeviceRequestObject) (api.FindDeviceResponseObject, error) {
	v := h.visitor(ctx)
	r, err := h.Provider.FindDevice(ctx, v, req.Body.UserCode)
	if err != nil {
		return nil, err
	}
	known := r.AddressKnown && v.Address.IsValid()
	return api.FindDevice200JSONResponse{
		AppName: r.App.Name, AppURL: r.App.URL, OauthAccess: r.App.OAuthAccess, DeviceName: r.Name, IPAddress: r.IPAddress,
		AddressKnown: known, SameAddress: known && r.IPAddress == v.IP.String(),
		AskedAt: reply.Time(r.AskedAt), GetsKey: r.GetsKey(), ReadOnly: r.ReadOnly,
	}, nil
}

func (h handlers) ApproveDevice(ctx context.Context, req api.ApproveDeviceRequestObject) (api.ApproveDeviceResponseObject, error) {
	return api.ApproveDevice204Response{}, h.Provider.AnswerDevice(ctx, h.visitor(ctx), req.Body.UserCode, true)
}

func (h handlers) DenyDevice(ctx context.Context, req api.DenyDeviceRequestObject) (api.DenyDeviceResponseObject, error) {
	return api.DenyDevice204Response{}, h.Provider.AnswerDevice(ctx, h.visitor(ctx), req.Body.UserCode, false)
}
