package oauth

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/redirect"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
)

// findResource returns the one app that a request's resource names (RFC 8707).
func findResource(apps *gate.Directory, params Parameters) (app *gate.App, refusal *Error) {
	if params["resource"] == nil {
		return nil, NewError(InvalidTarget, "resource is missing. Send the address of the app that the access is for.")
	}
	for _, resource := range params["resource"] {
		switch named := apps.ByResource(resource); {
		case named == nil:
			return nil, NewError(InvalidTarget, "resource is not an address of an app here. Use the app's address as it is under Apps in Stagedoor.")
		case app != nil && named != app:
			return nil, NewError(InvalidTarget, "A token is for one app. Send one resource.")
		default:
			app = named
		}
	}
	return app, nil
}

// checkResource refuses a token request that is for anything but what its grant is, or for what is no longer on offer.
func (p *Provider) checkResource(ctx context.Context, g *Grant, params Parameters) error {
	if !g.forResource() {
		if params["resource"] != nil {
			return NewError(InvalidTarget, "This grant is not for a resource. Send resource with the authorization request too.")
		}
		return nil
	}
	apps, err := p.Apps.Directory(ctx)
	if err != nil {
		return err
	}
	if app := apps.ByID(g.AppID); app == nil || !app.OAuthAccess {
		return NewError(InvalidGrant, "The app no longer gives tokens to programs.")
	}
	if named, _ := findResource(apps, params); params["resource"] != nil && (named == nil || named.ID != g.AppID) {
		return NewError(InvalidTarget, "resource is not the app that this grant is for.")
	}
	if allowed, err := p.allowsHost(ctx, g.ClientID, g.RedirectURI); err != nil {
		return err
	} else if !allowed {
		return NewError(InvalidGrant, "An admin no longer allows programs with this redirect URI.")
	}
	return nil
}

// allowsHost applies the setting that limits where programs may have people sent.
func (p *Provider) allowsHost(ctx context.Context, clientID, uri string) (bool, error) {
	current, err := p.Settings.Get(ctx)
	return err == nil && (!program.IsID(clientID) || redirect.AllowedBy(current.ProgramRedirectHosts, uri)), err
}
