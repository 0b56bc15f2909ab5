package load

import (
	"context"
	"fmt"
	"net"
	"net/netip"
)

// Loopback returns a host and port as an address of this machine, or refuses it.
// No name is looked up, so none can lead elsewhere.
func Loopback(address string) (string, error) {
	host, port, err := net.SplitHostPort(address)
	if host == "localhost" {
		host = "127.0.0.1"
	}
	if ip, _ := netip.ParseAddr(host); err != nil || !ip.IsLoopback() {
		return "", fmt.Errorf("%q is not a loopback address; load goes only to this machine, as in 127.0.0.1:3000", address)
	}
	return net.JoinHostPort(host, port), nil
}

// Dial connects to loopback and nowhere else.
func Dial(ctx context.Context, network, address string) (net.Conn, error) {
	address, err := Loopback(address)
	if err != nil {
		return nil, err
	}
	return new(net.Dialer).DialContext(ctx, network, address)
}
