package boot

import (
	"net/http"
	"net/url"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// redirect sends a plain http request to the same path at the https site with its host name.
// The target comes from our own list and never from the request, so this leads to nobody else's site.
func (s *Server) redirect(w http.ResponseWriter, r *http.Request) {
	var target *url.URL
	for _, site := range s.sitesNamed(r.Context(), (&url.URL{Host: origin.Address(r.Host)}).Hostname()) {
		// Of several sites under one name, a visitor who gave no port means the one on 443.
		if site.Scheme == "https" && (target == nil || site.Port() == "") {
			target = site
		}
	}
	if target == nil {
		http.Error(w, "No https site here has that name.", http.StatusNotFound)
		return
	}
	path := r.URL.RequestURI()
	if !strings.HasPrefix(path, "/") {
		path = "/"
	}
	// A browser would otherwise remember it after the app has moved.
	w.Header().Set("Cache-Control", "no-store")
	w.Header().Set("Location", "https://"+target.Host+path)
	w.WriteHeader(http.StatusPermanentRedirect)
}
