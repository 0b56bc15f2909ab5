package httpapi

import (
	"net/http"
	"net/netip"
	"net/url"
	"path"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// isForPrograms reports whether a path below the base is the API's or a probe's, which answer under any host name.
func isForPrograms(route string) bool {
	return route == "health" || route == "ready" || strings.HasPrefix(route, "api/") || strings.HasPrefix(route, "socket.io/")
}

// isStrayVisit reports whether a browser has come by a name that is neither an app's nor the portal's.
func (p *Portal) isStrayVisit(r *http.Request) bool {
	if p.Site.PortalUnset || !request.PageLoad(r.Header) {
		return false
	}
	// Behind a proxy that changes Host, these two may still say where the browser is. Believing them only shows the portal.
	// Our pages send a Referer to their own origin alone, so the link on the page below is a way in.
	portal := p.Site.Portal.Hostname()
	forwarded, _, _ := strings.Cut(request.First(r.Header, "X-Forwarded-Host"), ",")
	referrer, err := url.Parse(r.Referer())
	if name, _ := origin.Hostname(strings.TrimSpace(forwarded)); name == portal || err == nil && referrer.Hostname() == portal {
		return false
	}
	name, _ := origin.Hostname(p.Site.Host(r))
	_, notIP := netip.ParseAddr(name)
	return notIP != nil && name != portal && !isMachineName(name, portal)
}

// isMachineName reports whether a name is localhost, or what a proxy that does not pass Host on would call this server.
func isMachineName(name, portal string) bool {
	suffix := path.Ext(name)
	return suffix == "" || suffix != path.Ext(portal) && slices.Contains([]string{".internal", ".local", ".svc", ".consul"}, suffix)
}

func (p *Portal) serveNoApp(w http.ResponseWriter, r *http.Request) {
	const text = "Nothing has the address %.200s. Check its spelling, or pick the app from your list. If that is not what you typed, a proxy in front has to pass the Host header on."
	reply.Page(w, apperr.New(apperr.NotFound, text, p.Site.Host(r)), "No app is here", reply.Link{Text: "Your apps", URL: p.Site.URL("/")})
}
