package httpapi

import (
	"cmp"
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/snippet"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (h handlers) GetSnippet(ctx context.Context, req api.GetSnippetRequestObject) (api.GetSnippetResponseObject, error) {
	app, err := h.Apps.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	if damage := app.Damage(); damage != nil {
		return nil, apperr.New(apperr.Conflict, "%v", damage)
	}
	if !app.HasSite() {
		return nil, apperr.New(apperr.Conflict, "%s has no address for a proxy to serve. Give it one first.", app.Name)
	}
	params := snippet.Params{
		AppName: app.Name, AppURL: app.Origin(), PassHeaders: h.Site.PassHeaders, GRPC: app.SpeaksHTTP2(),
		// Other apps that want their own Host also need Origin translated, which only the built-in proxy does.
		OAuthAccess: app.OAuthAccess, OwnHost: app.OAuthAccess && app.UpstreamHost == gate.OwnHost,
	}
	if params.Gate, err = origin.Parse(cmp.Or(value(req.Params.Gate), h.OwnURL)); err != nil {
		return nil, apperr.Invalid("gate", "Stagedoor's address %v, as in http://127.0.0.1:8080.", err)
	}
	render := snippet.Render
	switch style := cmp.Or(value(req.Params.Style), api.GetSnippetParamsStyleForwardAuth); {
	case !style.Valid():
		return nil, apperr.Invalid("style", "The style is forward_auth or pass.")
	case style == api.GetSnippetParamsStylePass && app.Upstream == "":
		return nil, apperr.New(apperr.Conflict, "With this style Stagedoor passes requests on by itself, so give the app an upstream first.")
	case style == api.GetSnippetParamsStylePass:
		render = snippet.RenderPass
	case app.FromFlags:
		return nil, apperr.New(apperr.Conflict, "The --upstream app is served by the built-in proxy only. Use style=pass, or add an app with an address of its own to use forward-auth.")
	default:
		if params.Backend, err = origin.Parse(cmp.Or(value(req.Params.Backend), app.Upstream, "http://127.0.0.1:3000")); err != nil {
			return nil, apperr.Invalid("backend", "The app's own address %v, as in http://127.0.0.1:3000. For a socket or gRPC, use style=pass.", err)
		}
	}
	text, err := render(string(req.Params.Proxy), params)
	return api.GetSnippet200TextResponse(text), err
}

func (h handlers) CheckApp(ctx context.Context, req api.CheckAppRequestObject) (api.CheckAppResponseObject, error) {
	app, err := h.Apps.Get(ctx, req.ID)
	if err != nil {
		return nil, err
	}
	view := api.CheckApp200JSONResponse{UpstreamChecked: app.Upstream != "" || app.Damage() != nil}
	if view.UpstreamChecked {
		main, routes := gate.Probe(ctx, app)
		view.UpstreamOk, view.UpstreamMessage = main.OK, main.Message
		view.UpstreamProblem, view.UpstreamFingerprint = optional(string(main.Problem)), optional(main.Fingerprint)
		view.Routes = new(each(routes, func(r gate.RouteFinding) api.RouteConnection {
			return api.RouteConnection{Path: r.Path, Ok: r.OK, Message: r.Message, Problem: optional(string(r.Problem)), Fingerprint: optional(r.Fingerprint)}
		}))
	}
	contact, err := h.Apps.LastContact(ctx, app.ID)
	if contact != nil {
		view.Proxy, view.ProxySeenAt = contact.Proxy, reply.OptionalTime(&contact.SeenAt)
	}
	return view, err
}

func (h handlers) ListObservations(ctx context.Context, req api.ListObservationsRequestObject) (api.ListObservationsResponseObject, error) {
	seen, err := h.Apps.Observations(ctx, req.ID)
	return api.ListObservations200JSONResponse{Observations: each(seen, func(o gate.ReviewedObservation) api.Observation {
		view := api.Observation{
			Method: o.Method, Path: o.Path, Caller: o.Caller, Reason: o.Reason, Message: &o.Message, Cure: cureView(o.Cure), Cured: &o.Cured,
			IPAddress: optional(o.IPAddress), AddressKnown: new(o.AddressKnown && !o.CrossSite), UserAgent: optional(o.UserAgent), Count: o.Count, LastSeenAt: reply.Time(o.LastSeenAt),
		}
		if o.Person != nil {
			view.UserID = &o.Person.ID
		}
		return view
	})}, err
}

func (h handlers) ClearObservations(ctx context.Context, req api.ClearObservationsRequestObject) (api.ClearObservationsResponseObject, error) {
	return api.ClearObservations204Response{}, h.Apps.ClearObservations(ctx, req.ID)
}
