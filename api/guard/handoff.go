package guard

import (
	"context"
	"net/http"
	"net/http/httputil"
	"path"
	"strings"
)

// Path belongs to Stagedoor on the app's host. A link to Path + "logout" signs out everywhere.
const Path = "/_stagedoor/"

// Handoff serves Path, where a browser gets its cookie for this app. Middleware around a whole
// router does so by itself; an app that wraps single routes must mount this too.
func (g *Guard) Handoff() http.Handler {
	proxy := &httputil.ReverseProxy{
		Transport: g.transport,
		Rewrite: func(r *httputil.ProxyRequest) {
			r.SetURL(g.stagedoor)
			r.Out.Host = g.app.Host
			g.setForwarded(r.Out.Header, r.In)
		},
		ErrorHandler: g.unavailable,
	}
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		// Checks are for the app to make, not for its pages.
		if clean := path.Clean(r.URL.Path) + "/"; !strings.HasPrefix(clean, Path) || strings.HasPrefix(clean, Path+"api/") || strings.HasPrefix(r.URL.Path, Path+"api/") {
			http.NotFound(w, r)
			return
		}
		ctx, cancel := context.WithTimeout(r.Context(), g.timeout)
		defer cancel()
		proxy.ServeHTTP(w, r.WithContext(ctx))
	})
}
