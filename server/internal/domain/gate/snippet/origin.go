package snippet

import (
	"net"
	"net/netip"
	"net/url"
	"regexp"
	"strconv"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

var hostName = regexp.MustCompile(`^[a-z0-9_][a-z0-9_-]{0,62}(\.[a-z0-9_][a-z0-9_-]{0,62})*$`)

// origin holds only characters that mean nothing special to any of the proxies.
type origin struct {
	Scheme   string
	Hostname string
	Port     int
}

func newOrigin(field string, u *url.URL) (origin, error) {
	refuse := func(why string) (origin, error) {
		return origin{}, apperr.Invalid(field, "The %s %s, as in http://127.0.0.1:3000.", field, why)
	}
	if u == nil || (u.Scheme != "http" && u.Scheme != "https") {
		return refuse("must start with http:// or https://")
	}
	if u.User != nil || (u.Path != "" && u.Path != "/") || u.RawQuery != "" || u.Fragment != "" {
		return refuse("must have nothing but a host and a port")
	}
	o := origin{Scheme: u.Scheme, Hostname: strings.ToLower(u.Hostname())}
	if ip, err := netip.ParseAddr(o.Hostname); (err != nil || ip.Zone() != "") && !hostName.MatchString(o.Hostname) {
		return refuse("must have an IP address or an ASCII host name")
	}
	o.Port = o.defaultPort()
	if u.Port() != "" {
		port, err := strconv.ParseUint(u.Port(), 10, 16)
		if err != nil || port == 0 {
			return refuse("must have a port from 1 to 65535")
		}
		o.Port = int(port)
	}
	return o, nil
}

func (o origin) defaultPort() int {
	if o.TLS() {
		return 443
	}
	return 80
}

func (o origin) TLS() bool  { return o.Scheme == "https" }
func (o origin) IPv6() bool { return strings.Contains(o.Hostname, ":") }

// Loopback reports whether the host is a loopback address, which a proxy can
// always bind to. Any other address may belong to a router in front of it.
func (o origin) Loopback() bool {
	ip, err := netip.ParseAddr(o.Hostname)
	return err == nil && ip.IsLoopback()
}

// Address is the host and the port.
func (o origin) Address() string { return net.JoinHostPort(o.Hostname, strconv.Itoa(o.Port)) }

// Host is the Host header that a browser would send.
func (o origin) Host() string {
	return strings.TrimSuffix(o.Address(), ":"+strconv.Itoa(o.defaultPort()))
}

// ID is a name for this origin in a namespace that all apps share.
func (o origin) ID() string {
	return strings.NewReplacer(".", "_", ":", "_").Replace(o.Hostname) + "-" + strconv.Itoa(o.Port)
}

func (o origin) String() string { return o.Scheme + "://" + o.Host() }
