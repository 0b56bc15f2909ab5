package boot

import (
	"context"
	"net"
	"net/http"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/checkup"
)

func (s *Server) newCheckup(core *Core, unapplied error) *checkup.Service {
	return checkup.New(checkup.Deps{
		Store: core.Store, Accounts: core.Accounts, Apps: core.Apps, Directory: core.Directory, Now: s.env.Now, Unapplied: unapplied,
		Transport: &http.Transport{DialContext: s.dialPortal, DisableKeepAlives: true},
		Portal:    s.flags.Portal, Base: s.config.Base(), PortalUnset: s.config.PublicURL == nil, Unguarded: !s.config.AuthEnabled,
	})
}

// dialPortal takes names under localhost for this machine, as browsers do.
func (s *Server) dialPortal(ctx context.Context, network, address string) (net.Conn, error) {
	host, port, err := net.SplitHostPort(address)
	switch {
	case err != nil:
		return nil, err
	case origin.IsLoopback(host) && net.ParseIP(host) == nil:
		address = net.JoinHostPort("localhost", port)
	case s.env.Network.Dial != nil && !origin.IsLoopback(host):
		return s.env.Network.Dial(ctx, network, address)
	}
	return new(net.Dialer).DialContext(ctx, network, address)
}
