package httpapi

import (
	"net/http"
	"net/netip"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// isForPrograms reports whether a path below the base is the API's or a probe's, which answer under any host name.
func isForPrograms(path string) bool {
	return path == "health" || path == "ready" || strings.HasPrefix(path, "api/") || strings.HasPrefix(path, "socket.io/")
}

// isStrayVisit reports whether a browser has come by a name that is neither an app's nor the portal's.
func (p *Portal) isStrayVisit(r *http.Request) bool {
	if p.Site.PortalUnset || !request.PageLoad(r.Header) {
		return false
	}
	// A proxy that is not in --trusted-proxies may still say where the browser is. Believing that only shows the portal.
	forwarded, _, _ := strings.Cut(request.First(r.Header, "X-Forwarded-Host"), ",")
	if name, _ := origin.Hostname(strings.TrimSpace(forwarded)); name == p.Site.Portal.Hostname() {
		return false
	}
	name, _ := origin.Hostname(p.Site.Host(r))
	_, notIP := netip.ParseAddr(name)
	// A name with no dot is localhost, or what a proxy that does not pass Host on calls this server.
	return notIP != nil && strings.Contains(name, ".") && name != p.Site.Portal.Hostname()
}

func (p *Portal) serveNoApp(w http.ResponseWriter, r *http.Request) {
	reply.Page(w, apperr.New(apperr.NotFound, "Nothing has the address %.200s. Check its spelling, or pick the app from your list.", p.Site.Host(r)),
		"No app is here", reply.Link{Text: "Your apps", URL: p.Site.URL("/")})
}
