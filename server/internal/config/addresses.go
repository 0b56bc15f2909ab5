package config

import (
	"net"
	"net/netip"
	"strconv"

	"github.com/spf13/pflag"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// Addresses is Storage, and those of the server's flags that an app is checked against when a command saves it.
// They have no defaults, as a wrong guess at where the server is would refuse a good app.
type Addresses struct {
	Storage
	// WithUpstream adds --upstream, for a command that has no flag of that name itself.
	WithUpstream bool
	serve        Serve
}

// Bind declares the flags.
func (a *Addresses) Bind(flags *pflag.FlagSet) {
	a.Storage.Bind(flags)
	flags.StringVar(&a.serve.publicURL, "public-url", "", "the server's public `URL`, which no app may take")
	flags.StringSliceVar(&a.serve.Listen, "listen", nil, "the server's `address`, which no upstream may have; repeatable")
	flags.StringSliceVar(&a.serve.SocketDirs, "socket-dir", nil, "a `folder` whose unix sockets the server may use; repeatable")
	if a.WithUpstream {
		flags.StringVar(&a.serve.upstream, "upstream", "", "the server's upstream `URL`, which that app's secrets are tied to")
	}
}

// Check completes and checks the values.
func (a *Addresses) Check(getenv func(string) string) error {
	checks := []func() error{func() error { return a.Storage.Check(getenv) }, a.serve.checkURLs, a.serve.checkSocketDirs}
	if len(a.serve.Listen) > 0 {
		checks = append(checks, a.serve.checkListen)
	}
	for _, check := range checks {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// Flags returns what is known of the server's run.
func (a *Addresses) Flags() gate.Flags {
	flags := gate.Flags{Portal: a.serve.PublicURL, Upstream: a.serve.Upstream, SocketDirs: a.serve.SocketDirs}
	for _, address := range a.serve.Listen {
		host, port, _ := net.SplitHostPort(address)
		if flags.Portal == nil {
			flags.Portal = a.serve.Portal(port)
		}
		ip, err := netip.ParseAddr(host)
		switch {
		case host == "":
			ip = netip.IPv4Unspecified()
		case host == "localhost":
			ip = netip.AddrFrom4([4]byte{127, 0, 0, 1})
		case err != nil:
			continue
		}
		number, _ := strconv.ParseUint(port, 10, 16)
		flags.Listen = append(flags.Listen, netip.AddrPortFrom(ip.Unmap(), uint16(number)))
	}
	if flags.Portal == nil && flags.Upstream != nil {
		flags.Portal = a.serve.Portal("8080")
	}
	return flags
}
