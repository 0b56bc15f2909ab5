// Package request reads what every transport needs from a request: where it came from, and which key it carries.
package request

import (
	"cmp"
	"net/http"
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/internal/untrusted"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// OwnPath belongs to Stagedoor on every host.
const OwnPath = "/_stagedoor"

// Site is how this installation is reached.
type Site struct {
	// Portal is --public-url.
	Portal *url.URL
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

// First returns a header's first value. The name must be canonical, which spares the request path a conversion.
func First(h http.Header, name string) string {
	if values := h[name]; len(values) > 0 {
		return values[0]
	}
	return ""
}

// Peer returns the address at the other end of the connection.
func Peer(r *http.Request) netip.Addr {
	peer, _ := netip.ParseAddrPort(r.RemoteAddr)
	return peer.Addr().Unmap().WithZone("")
}

func (s *Site) trusts(ip netip.Addr) bool {
	return slices.ContainsFunc(s.TrustedProxies, func(p netip.Prefix) bool { return p.Contains(ip) })
}

// Proxied reports whether the request came from a trusted proxy.
func (s *Site) Proxied(r *http.Request) bool { return len(s.TrustedProxies) > 0 && s.trusts(Peer(r)) }

// ClientIP returns the nearest address that is not a trusted proxy's. A client could have forged the entries before it.
func (s *Site) ClientIP(r *http.Request) netip.Addr {
	client := Peer(r)
	if !s.trusts(client) {
		return client
	}
	for _, hop := range slices.Backward(strings.Split(strings.Join(r.Header["X-Forwarded-For"], ","), ",")) {
		hop = strings.TrimSpace(hop)
		ip, err := netip.ParseAddr(hop)
		if withPort, portErr := netip.ParseAddrPort(hop); portErr == nil {
			ip, err = withPort.Addr(), nil
		}
		if err != nil {
			break
		}
		if client = ip.Unmap().WithZone(""); !s.trusts(client) {
			break
		}
	}
	return client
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

// Direct reports whether a request shows no sign of having come from anywhere but this machine.
// The host counts too, as a web page can point a name of its own at loopback.
func Direct(r *http.Request) bool {
	for name := range r.Header {
		if strings.HasPrefix(name, "X-Forwarded-") || name == "Forwarded" || name == "Via" || name == "X-Real-Ip" || name == "X-Original-Url" {
			return false
		}
	}
	return Peer(r).IsLoopback() && origin.IsLoopback((&url.URL{Host: r.Host}).Hostname())
}

// PageLoad reports whether a person is waiting for a page, and so should get one in place of JSON.
func PageLoad(h http.Header) bool {
	if HeaderKey(h) != "" {
		return false
	}
	if mode := First(h, "Sec-Fetch-Mode"); mode != "" {
		return mode == "navigate"
	}
	return strings.Contains(First(h, "Accept"), "text/html")
}
