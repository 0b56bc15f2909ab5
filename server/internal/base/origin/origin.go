// Package origin parses and compares the addresses of sites.
package origin

import (
	"cmp"
	"errors"
	"net/netip"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"unicode"

	"golang.org/x/net/idna"
)

// Address returns the form of a Host header by which sites are told apart:
// lower case, with no default port, as a proxy in front may hide the scheme.
func Address(host string) string {
	if bare, ok := strings.CutSuffix(host, ":80"); ok {
		host = bare
	} else {
		host = strings.TrimSuffix(host, ":443")
	}
	host = strings.Replace(strings.TrimSuffix(host, "."), ".:", ":", 1)
	// Lower-casing shortens the two letters that it would turn into ASCII ones: İ and the Kelvin sign.
	if lower := strings.ToLower(host); len(lower) == len(host) {
		return lower
	}
	return host
}

var hostName = regexp.MustCompile(`^[a-z0-9_]([a-z0-9_-]*[a-z0-9_])?(\.[a-z0-9_]([a-z0-9_-]*[a-z0-9_])?)*$`)

// Hostname returns the name or IP address in a Host header, in lower case and with no final dot.
// It refuses anything that servers could split differently, such as a path, a username or a padded port.
func Hostname(host string) (name string, ok bool) {
	if i := strings.LastIndexByte(host, ':'); i > strings.LastIndexByte(host, ']') {
		if _, err := strconv.ParseUint(host[i+1:], 10, 16); err != nil || host[i+1] == '0' {
			return "", false
		}
		host = host[:i]
	}
	if inner, bracketed := strings.CutPrefix(host, "["); bracketed {
		inner, closed := strings.CutSuffix(inner, "]")
		ip, err := netip.ParseAddr(inner)
		return strings.ToLower(inner), closed && err == nil && ip.Is6() && ip.Zone() == ""
	}
	name = strings.TrimSuffix(host, ".")
	for label := range strings.SplitSeq(name, ".") {
		if label == "" || strings.ContainsFunc(label, notInLabel) {
			return "", false
		}
	}
	return strings.ToLower(name), true
}

func notInLabel(c rune) bool {
	return (c < 'a' || c > 'z') && (c < 'A' || c > 'Z') && (c < '0' || c > '9') && c != '-' && c != '_'
}

// ParseURL accepts an http or https URL with at most a path, and spells it as
// browsers do. Its errors never repeat the input, which may hold a password.
func ParseURL(raw string) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSpace(raw))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Hostname() == "" || len(raw) > 500 {
		return nil, errors.New("must be a URL that starts with http:// or https://")
	}
	if u.User != nil || u.RawQuery != "" || u.Fragment != "" {
		return nil, errors.New("cannot have a username, a query or a fragment")
	}
	host := strings.TrimSuffix(u.Hostname(), ".")
	if ip, err := netip.ParseAddr(host); err == nil && ip.Zone() == "" {
		if host = ip.Unmap().String(); ip.Unmap().Is6() {
			host = "[" + host + "]"
		}
	} else if host, err = toASCII(host); err != nil || !hostName.MatchString(host) {
		return nil, errors.New("must have a host name or an IP address")
	}
	if u.Port() != "" {
		port, err := strconv.ParseUint(u.Port(), 10, 16)
		if err != nil || port == 0 {
			return nil, errors.New("must have a port from 1 to 65535")
		}
		if text := strconv.FormatUint(port, 10); text != defaultPort(u.Scheme) {
			host += ":" + text
		}
	}
	return &url.URL{Scheme: u.Scheme, Host: host, Path: strings.TrimRight(u.Path, "/")}, nil
}

// asBrowsers maps a name as browsers do, for whom an İ is no i.
var asBrowsers = idna.New(idna.MapForLookup(), idna.StrictDomainName(false), idna.CheckHyphens(false))

func toASCII(name string) (string, error) {
	if strings.ContainsFunc(name, func(c rune) bool { return c > unicode.MaxASCII }) {
		return asBrowsers.ToASCII(name)
	}
	return idna.ToASCII(strings.ToLower(name))
}

// Parse is ParseURL for an origin, which has no path.
func Parse(raw string) (*url.URL, error) {
	u, err := ParseURL(raw)
	if err == nil && u.Path != "" {
		return nil, errors.New("must be only a scheme, host and port, with no path")
	}
	return u, err
}

// Port returns the URL's port, written or implied.
func Port(u *url.URL) string { return cmp.Or(u.Port(), defaultPort(u.Scheme)) }

func defaultPort(scheme string) string {
	if scheme == "https" {
		return "443"
	}
	return "80"
}

// IsLoopback reports whether a host name, without its port, can only mean this machine.
func IsLoopback(name string) bool {
	ip, _ := netip.ParseAddr(name)
	return ip.IsLoopback() || name == "localhost" || strings.HasSuffix(name, ".localhost")
}
