package apptest

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"io"
	"log"
	"net"
	"net/http"
	"net/http/httptest"
	"net/netip"
	"sync"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
)

// Internet stands in for the one that programs' documents are on. Whatever address it is asked for, it dials only its own servers on loopback.
type Internet struct {
	mu      sync.Mutex
	names   map[string][]netip.Addr
	servers map[string]string
	dialled []string
	roots   *x509.CertPool
}

func newInternet() *Internet {
	return &Internet{names: map[string][]netip.Addr{}, servers: map[string]string{}, roots: x509.NewCertPool()}
}

// Serve gives a name some addresses, and answers https at each. Unless trusted, its certificate is unknown.
func (in *Internet) Serve(t testing.TB, name string, trusted bool, handler http.HandlerFunc, addresses ...string) {
	certificate, server := NewCertificate(t, name, time.Hour, nil), httptest.NewUnstartedServer(handler)
	server.TLS, server.Config.ErrorLog = &tls.Config{Certificates: []tls.Certificate{certificate.Certificate}}, log.New(io.Discard, "", 0)
	server.StartTLS()
	t.Cleanup(server.Close)
	in.mu.Lock()
	defer in.mu.Unlock()
	if trusted {
		in.roots.AddCert(certificate.Leaf)
	}
	for _, address := range addresses {
		ip := netip.MustParseAddr(address)
		in.names[name], in.servers[net.JoinHostPort(ip.Unmap().String(), "443")] = append(in.names[name], ip), server.Listener.Addr().String()
	}
}

// Dialled returns the addresses that were asked for since it was last called.
func (in *Internet) Dialled() (addresses []string) {
	in.mu.Lock()
	defer in.mu.Unlock()
	addresses, in.dialled = in.dialled, nil
	return addresses
}

func (in *Internet) network() program.Network {
	return program.Network{Roots: in.roots, Lookup: in.lookup, Dial: in.dial}
}

func (in *Internet) lookup(_ context.Context, _, host string) ([]netip.Addr, error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if ip, err := netip.ParseAddr(host); err == nil {
		return []netip.Addr{ip}, nil
	}
	return in.names[host], nil
}

func (in *Internet) dial(ctx context.Context, network, address string) (net.Conn, error) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if in.dialled = append(in.dialled, address); in.servers[address] == "" {
		return nil, errors.New("nothing is there")
	}
	return new(net.Dialer).DialContext(ctx, network, in.servers[address])
}
