package boot

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"net"
	"net/netip"
	"slices"
	"strconv"
	"syscall"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

func (s *Server) bind(ctx context.Context, flag, address string) (net.Listener, error) {
	l, err := new(net.ListenConfig).Listen(ctx, "tcp", address)
	switch {
	case errors.Is(err, syscall.EADDRINUSE):
		return nil, fmt.Errorf("--%s: %s is already in use; stop what is using it, or choose another port, as in --%[1]s 127.0.0.1:8081", flag, address)
	case errors.Is(err, fs.ErrPermission):
		return nil, fmt.Errorf("--%s: this user may not listen on %s; choose a port above 1023, as in --%[1]s 127.0.0.1:8080", flag, address)
	case err != nil:
		return nil, fmt.Errorf("--%s: %w; use an address of this machine, as in --%[1]s 127.0.0.1:8080", flag, err)
	}
	return l, nil
}

// listen binds every port that systemd has not handed over, and then knows the addresses that depend on them.
func (s *Server) listen(ctx context.Context) (err error) {
	cfg := s.config
	s.flags = gate.Flags{Upstream: cfg.Upstream, PublicPaths: cfg.PublicPaths, OAuthAccess: cfg.OAuthAccess, SocketDirs: cfg.SocketDirs}
	if s.listeners, err = inheritedListeners(); err != nil {
		return err
	}
	s.metrics, s.plain = s.takeListener(cfg.MetricsListen), s.takeListener(cfg.RedirectListen)
	if len(s.listeners) == 0 {
		for _, address := range cfg.Listen {
			l, err := s.bind(ctx, "listen", address)
			if err != nil {
				return err
			}
			s.listeners = append(s.listeners, l)
		}
	}
	for _, l := range s.listeners {
		s.noteAddress(l)
	}
	s.flags.Portal = cfg.Portal(strconv.Itoa(int(s.flags.Listen[0].Port())))
	if cfg.MetricsListen != "" && s.metrics == nil {
		if s.metrics, err = s.bind(ctx, "metrics-listen", cfg.MetricsListen); err != nil {
			return err
		}
	}
	if cfg.RedirectListen != "" && s.plain == nil {
		if s.plain, err = s.bind(ctx, "redirect-listen", cfg.RedirectListen); err != nil {
			return err
		}
	}
	if s.plain != nil {
		s.noteAddress(s.plain)
	}
	if cfg.Dev && slices.ContainsFunc(s.flags.Listen[:len(s.listeners)], func(a netip.AddrPort) bool { return !a.Addr().IsLoopback() }) {
		return errors.New("--dev lets anyone in, so it can listen only on loopback; change the socket unit's ListenStream")
	}
	if cfg.Upstream != nil && s.flags.PointsBack(cfg.Upstream) {
		return errors.New("--upstream is Stagedoor's own address; give it the app's, and Stagedoor another port, as in --upstream http://127.0.0.1:8080 --listen 127.0.0.1:8081")
	}
	return nil
}

// noteAddress records an address of ours, which no upstream may have.
func (s *Server) noteAddress(l net.Listener) {
	bound := l.Addr().(*net.TCPAddr).AddrPort()
	s.flags.Listen = append(s.flags.Listen, netip.AddrPortFrom(bound.Addr().Unmap(), bound.Port()))
}

// URL returns where this machine reaches the first listener.
func (s *Server) URL() string {
	address := s.flags.Listen[0]
	if address.Addr().IsUnspecified() {
		address = netip.AddrPortFrom(netip.AddrFrom4([4]byte{127, 0, 0, 1}), address.Port())
	}
	return s.config.Scheme() + "://" + address.String()
}

func (s *Server) warn() {
	if !s.config.AuthEnabled {
		s.env.Log.Warn("AUTHENTICATION IS OFF: --auth-enabled=false lets everyone through to the apps")
	}
	if s.config.Dev {
		s.env.Log.Warn("DEV MODE: --dev lets anyone on this machine in as the dev user")
	}
}

// announce prints the link to open. The setup code is in its fragment, which browsers do not send.
func (s *Server) announce(ctx context.Context, service *Service) {
	s.env.Log.Info("listening", "addresses", fmt.Sprint(s.flags.Listen), "public_url", s.flags.Portal.String())
	if s.flags.OAuthAccess {
		s.env.Log.Info("programs such as MCP clients may ask people for access to the upstream")
	}
	home, out := s.flags.Portal.String()+"/", s.env.Stdout
	if a := s.flags.Listen[0].Addr(); s.config.PublicURL == nil && !a.IsUnspecified() && !a.IsLoopback() {
		s.env.Log.Warn("localhost does not reach this address, so links will be wrong; set --public-url", "suggestion", s.URL())
	}
	if s.flags.Upstream != nil {
		_, _ = fmt.Fprintf(out, "Stagedoor's own pages, for people, apps and settings, are at %s\n", service.Site.URL("/"))
	}
	switch done, err := service.Accounts.HasSuperadmin(ctx); {
	case done || err != nil:
		_, _ = fmt.Fprintf(out, "Stagedoor is ready. Open %s\n", home)
	case s.config.OpenSetup:
		_, _ = fmt.Fprintf(out, "Stagedoor is ready. Create the first account at %s\n", home)
	default:
		_, _ = fmt.Fprintf(out, "Stagedoor is ready. Create the first account at %s\n", service.Site.URL("/setup#code="+service.SignIn.SetupCode()))
	}
}
