package proxy

import (
	"encoding/json"
	"net/http"
	"strings"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// metadataPath is where RFC 9728 has clients ask who guards an app. The resource's own path follows it.
const metadataPath = "/.well-known/oauth-protected-resource"

// asksForMetadata returns the resource's path. Under /_stagedoor every app has the metadata, so that a device can find its Stagedoor.
func asksForMetadata(r *http.Request, app *gate.App) (string, bool) {
	path, own := strings.CutPrefix(r.URL.Path, request.OwnPath)
	if _, ok := under(path, metadataPath); !ok || !own && (app == nil || !app.OAuthAccess) {
		return "", false
	}
	return under(strings.TrimPrefix(r.URL.EscapedPath(), request.OwnPath), metadataPath)
}

// resourceOrigin is the app's address, in the client's own spelling if that is one of the app's.
func resourceOrigin(app *gate.App, host string) string {
	if asked := app.Origin().Scheme + "://" + strings.ToLower(host); app.FromFlags && app.IsAt(asked) {
		return asked
	}
	return app.URL
}

func (f *Front) serveMetadata(w http.ResponseWriter, r *http.Request, app *gate.App, path string, dbErr error) {
	h := w.Header()
	h.Set("Access-Control-Allow-Origin", "*")
	switch {
	case r.Method == http.MethodOptions:
		h.Set("Access-Control-Allow-Headers", "*")
		w.WriteHeader(http.StatusNoContent)
	case r.Method != http.MethodGet && r.Method != http.MethodHead:
		h.Set("Allow", "GET, HEAD")
		reply.Error(w, apperr.New(apperr.MethodNotAllowed, "This route takes GET."))
	case app == nil && dbErr == nil:
		reply.Error(w, apperr.New(apperr.NotFound, "This address is not that of an app that Stagedoor guards. Use the app's own."))
	case dbErr != nil:
		reply.Error(w, reply.Public(dbErr))
	case app.Damage() != nil:
		reply.Error(w, reply.Public(app.Damage()))
	default:
		reply.DescribeBody(h, "application/json")
		_ = json.NewEncoder(w).Encode(api.ResourceMetadata{
			Resource: resourceOrigin(app, f.Site.Host(r)) + path, AuthorizationServers: []string{f.Site.URL("")}, BearerMethodsSupported: []string{"header"},
		})
	}
}

// redirectToMetadata answers a check about the metadata itself, which comes from api/guard, or from a snippet
// that was made before the app had oauth_access. Both pass /_stagedoor on. It reports whether it answered.
func redirectToMetadata(w http.ResponseWriter, v *appRequest, shown bool) bool {
	if _, ok := under(v.Path, metadataPath); !ok || !v.app.OAuthAccess || v.Method != http.MethodGet {
		return false
	}
	if shown {
		w.Header().Set("Access-Control-Allow-Origin", "*")
		reply.Redirect(w, v.app.URL+request.OwnPath+gate.EscapeUnsafe(v.Path))
	} else {
		// nginx then asks again, for the whole reply.
		w.WriteHeader(http.StatusForbidden)
	}
	return true
}

// maxChallengePath keeps the header within what proxies buffer.
const maxChallengePath = 1000

// resourceChallenge tells a program where to learn how to get a token.
func resourceChallenge(v *appRequest) string {
	path := gate.EscapeUnsafe(v.Path)
	if path == "/" || !strings.HasPrefix(path, "/") || len(path) > maxChallengePath || strings.ContainsAny(path, `"\`) {
		path = ""
	}
	challenge := `Bearer resource_metadata="` + resourceOrigin(v.app, v.host) + metadataPath + path + `", realm="Stagedoor"`
	if request.HeaderKey(v.header) != "" {
		challenge += `, error="invalid_token"`
	}
	return challenge
}
