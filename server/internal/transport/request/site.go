// Package request reads what every transport needs from a request: where it came from, and which key it carries.
package request

import (
	"cmp"
	"net/http"
	"net/netip"
	"net/url"
	"strings"

	"github.com/stagedoor-auth/stagedoor/internal/untrusted"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// OwnPath belongs to Stagedoor on every host.
const OwnPath = "/_stagedoor"

// Site is how this installation is reached.
type Site struct {
	// Portal is --public-url, or a guess if PortalUnset.
	Portal      *url.URL
	PortalUnset bool
	// Base is the path of Stagedoor's own pages and API, with no final slash.
	Base           string
	TrustedProxies []netip.Prefix
	PassHeaders    untrusted.Passed
	AllowedOrigins []string
	Cookies        CookieNames
}

// URL returns the absolute URL of one of Stagedoor's own paths.
func (s *Site) URL(path string) string {
	return s.Portal.Scheme + "://" + s.Portal.Host + s.Base + path
}

// LoginPath returns the login screen's path, from which the browser goes on to next.
func (s *Site) LoginPath(next string) string { return s.Base + "/login?next=" + url.QueryEscape(next) }

// ProviderPath returns a path's rest below the issuer, and reports whether it is the OpenID provider's.
// With a base path, RFC 8414 also has clients look for the metadata at the host's root.
func (s *Site) ProviderPath(path string) (string, bool) {
	if s.IsRootMetadata(path) {
		return strings.TrimSuffix(path, s.Base), true
	}
	rest, inside := strings.CutPrefix(path, s.Base)
	return rest, inside && (strings.HasPrefix(rest, "/oauth/") || strings.HasPrefix(rest, "/.well-known/"))
}

// IsRootMetadata reports whether a path is one of the two outside the base path that are Stagedoor's.
func (s *Site) IsRootMetadata(path string) bool {
	name, ok := strings.CutSuffix(path, s.Base)
	return ok && (name == "/.well-known/openid-configuration" || name == "/.well-known/oauth-authorization-server")
}

// First returns a header's first value. The name must be canonical, which spares the request path a conversion.
func First(h http.Header, name string) string {
	if values := h[name]; len(values) > 0 {
		return values[0]
	}
	return ""
}

func (s *Site) forwarded(r *http.Request, name string) string {
	value := First(r.Header, name)
	if value == "" || !s.Proxied(r) {
		return ""
	}
	value, _, _ = strings.Cut(value, ",")
	return strings.TrimSpace(value)
}

// Host returns the host that the browser asked for.
func (s *Site) Host(r *http.Request) string {
	return cmp.Or(s.forwarded(r, "X-Forwarded-Host"), r.Host)
}

// Secure reports whether the browser used https.
func (s *Site) Secure(r *http.Request) bool {
	if s.Portal.Scheme == "https" && origin.Address(s.Host(r)) == origin.Address(s.Portal.Host) {
		return true
	}
	if proto := s.forwarded(r, "X-Forwarded-Proto"); proto != "" {
		return proto == "https" || proto == "wss"
	}
	return r.TLS != nil
}
