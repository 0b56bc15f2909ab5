package gate

import (
	"cmp"
	"net/url"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// HasResources reports whether programs may ask for any app.
func (d *Directory) HasResources() bool {
	return slices.ContainsFunc(d.Apps, func(a *App) bool { return a.OAuthAccess })
}

// ByResource returns the app that has a URL's origin, or nil. The --upstream app answers to any name, but does
// not stand for any here: a stranger's server could otherwise have its own clients fetch it a token for that app.
func (d *Directory) ByResource(resource string) *App {
	u, err := url.Parse(resource)
	if err != nil || u.User != nil || strings.Contains(resource, "#") {
		return nil
	}
	site, err := origin.Parse(u.Scheme + "://" + u.Host)
	if err != nil {
		return nil
	}
	if app := cmp.Or(d.ByHost(site.Host), d.Fallback); app != nil && app.IsAt(site.String()) {
		return app
	}
	return nil
}

// IsAt reports whether an origin is the app's. The --upstream app has both of loopback's usual names, as people paste either.
func (a *App) IsAt(address string) bool {
	site, err := origin.Parse(address)
	if err != nil {
		return false
	}
	local := func(u *url.URL) bool { return u.Hostname() == "localhost" || u.Hostname() == "127.0.0.1" }
	return site.Scheme == a.origin.Scheme && (site.Host == a.origin.Host || a.FromFlags && local(site) && local(a.origin) && site.Port() == a.origin.Port())
}

// overridden is what is stored in the fields that --oauth-access sets. A run without the flag goes back to it.
type overridden struct {
	oauthAccess  bool
	upstreamHost string
}

// holdOAuthAccess also sets the Host, as the official MCP servers refuse a foreign one on loopback.
func (a *App) holdOAuthAccess() {
	if a.belowFlag == nil {
		a.belowFlag = &overridden{a.OAuthAccess, cmp.Or(a.UpstreamHost, PublicHost)}
	}
	a.OAuthAccess, a.UpstreamHost = true, OwnHost
}

// OAuthAccessByFlag reports whether --oauth-access applies to the app.
func (a *App) OAuthAccessByFlag() bool { return a.belowFlag != nil }

func (a *App) checkOAuthFlag() error {
	switch {
	case a.belowFlag == nil:
	case !a.OAuthAccess:
		return apperr.Invalid("oauth_access", "--oauth-access keeps this on. Start Stagedoor without that flag to turn it off.")
	case a.UpstreamHost != OwnHost:
		return apperr.Invalid("upstream_host", "--oauth-access sends the app its own Host. To choose, start Stagedoor without that flag, and turn on access for programs on the app's screen.")
	}
	return nil
}

// row returns the app as it is to be stored.
func (a *App) row() *App {
	stored := *a
	if a.belowFlag != nil {
		stored.OAuthAccess, stored.UpstreamHost = a.belowFlag.oauthAccess, a.belowFlag.upstreamHost
	}
	return &stored
}
