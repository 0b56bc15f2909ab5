package httpapi

import (
	"cmp"
	"context"
	"os"
	"strings"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) ListPresets(context.Context, api.ListPresetsRequestObject) (api.ListPresetsResponseObject, error) {
	return api.ListPresets200JSONResponse{Presets: each(gate.Presets(), func(p gate.Preset) api.Preset {
		return api.Preset{
			ID: p.ID, Name: p.Name, Upstream: p.Upstream, NeedsUpstream: p.NeedsUpstream(), UpstreamHost: api.UpstreamHost(cmp.Or(p.UpstreamHost, gate.PublicHost)),
			ReadMethods: orEmpty(p.ReadMethods), ReadPaths: orEmpty(p.ReadPaths), Headers: reply.Headers(p.Headers, nil), OauthAccess: p.OAuthAccess, Setup: p.Setup, Config: p.Config,
		}
	})}, nil
}

func (h handlers) ReviewNetworks(ctx context.Context, req api.ReviewNetworksRequestObject) (api.ReviewNetworksResponseObject, error) {
	this := callOf(ctx)
	known := h.Site.KnownAddress(this.r)
	networks := strings.FieldsFunc(value(req.Params.Networks), func(r rune) bool { return r == ',' })
	inside, warnings, err := gate.ReviewNetworks(networks, known, gate.DefaultGateways(os.DirFS("/proc/net")))
	return api.ReviewNetworks200JSONResponse{Address: this.ip.String(), Known: known.IsValid(), Inside: inside, Warnings: orEmpty(warnings)}, err
}
