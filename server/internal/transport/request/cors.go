package request

import (
	"net/http"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// SameHost reports whether an Origin header names this host and port.
func SameHost(from, host string) bool {
	_, fromHost, ok := strings.Cut(from, "://")
	return ok && origin.Address(fromHost) == origin.Address(host)
}

// AllowsCookiesFrom reports whether --allowed-origins lists an origin that identifies a site.
// Any page can make itself "null", and every local file is "file://".
func (s *Site) AllowsCookiesFrom(from string) bool {
	return strings.HasPrefix(from, "http") && slices.Contains(s.AllowedOrigins, from)
}

// OwnOrigin reports whether a request's Origin is absent, ours or allowed.
func (s *Site) OwnOrigin(r *http.Request) bool {
	from := First(r.Header, "Origin")
	if from == "" || s.AllowsCookiesFrom(from) {
		return true
	}
	if strings.HasPrefix(from, "http:") && s.Secure(r) {
		return false
	}
	return SameHost(from, s.Host(r)) || from == s.Portal.Scheme+"://"+s.Portal.Host
}

// IsPreflight reports whether a browser is asking permission for a cross-origin request.
func IsPreflight(method string, h http.Header) bool {
	return method == http.MethodOptions && First(h, "Origin") != "" && First(h, "Access-Control-Request-Method") != ""
}

// AddCORS adds to a reply the headers that let an allowed origin read it, and reports whether the origin is allowed.
func (s *Site) AddCORS(reply, request http.Header) bool {
	if len(s.AllowedOrigins) == 0 {
		return false
	}
	reply.Add("Vary", "Origin")
	from := First(request, "Origin")
	if !slices.Contains(s.AllowedOrigins, from) {
		return false
	}
	reply.Set("Access-Control-Allow-Origin", from)
	reply.Add("Access-Control-Expose-Headers", "Retry-After, Content-Disposition, WWW-Authenticate")
	reply.Del("Access-Control-Allow-Credentials")
	if s.AllowsCookiesFrom(from) {
		reply.Set("Access-Control-Allow-Credentials", "true")
	}
	return true
}

// AnswerPreflight answers a preflight from an allowed origin, and reports whether it did.
func (s *Site) AnswerPreflight(w http.ResponseWriter, r *http.Request) bool {
	if !IsPreflight(r.Method, r.Header) || !slices.Contains(s.AllowedOrigins, First(r.Header, "Origin")) {
		return false
	}
	h := w.Header()
	s.AddCORS(h, r.Header)
	h.Set("Access-Control-Allow-Methods", First(r.Header, "Access-Control-Request-Method"))
	h.Set("Access-Control-Allow-Headers", strings.Join(r.Header["Access-Control-Request-Headers"], ", "))
	h.Set("Access-Control-Max-Age", "600")
	w.WriteHeader(http.StatusNoContent)
	return true
}
