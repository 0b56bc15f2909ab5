package program

import (
	"context"
	"crypto/x509"
	"errors"
	"net"
	"net/netip"
	"slices"
)

// Network is how documents are reached. Its zero value is the real one.
type Network struct {
	Lookup func(ctx context.Context, network, host string) ([]netip.Addr, error)
	Dial   func(ctx context.Context, network, address string) (net.Conn, error)
	Roots  *x509.CertPool
}

// errNotPublic does not tell a private name from one that does not exist.
var errNotPublic = errors.New("is not on a host with a public address")

// dialPublic dials the very addresses that it has checked, so a name cannot change its answer in between.
func (n Network) dialPublic(ctx context.Context, network, address string) (conn net.Conn, err error) {
	if n.Lookup == nil {
		n.Lookup = net.DefaultResolver.LookupNetIP
	}
	if n.Dial == nil {
		n.Dial = (&net.Dialer{Timeout: fetchTimeout / 2}).DialContext
	}
	ctx, cancel := context.WithTimeout(ctx, fetchTimeout)
	defer cancel()
	host, port, _ := net.SplitHostPort(address)
	addresses, _ := n.Lookup(ctx, "ip", host)
	err = errNotPublic
	for _, ip := range addresses {
		if !isPublic(ip) {
			continue
		}
		if conn, err = n.Dial(ctx, network, net.JoinHostPort(ip.Unmap().String(), port)); err == nil {
			break
		}
	}
	return conn, err
}

// notPublic has the special ranges that netip does not know, those that embed an IPv4 address, and Azure's host agent.
var notPublic = []string{
	"0.0.0.0/8", "100.64.0.0/10", "168.63.129.16/32", "192.0.0.0/24", "192.0.2.0/24", "192.88.99.0/24", "198.18.0.0/15", "198.51.100.0/24", "203.0.113.0/24", "240.0.0.0/4",
	"2001::/23", "2001:db8::/32", "2002::/16", "3fff::/20",
}

func isPublic(ip netip.Addr) bool {
	ip = ip.Unmap()
	within := func(prefix string) bool { return netip.MustParsePrefix(prefix).Contains(ip) }
	return ip.IsGlobalUnicast() && !ip.IsPrivate() && (ip.Is4() || within("2000::/3")) && !slices.ContainsFunc(notPublic, within)
}
