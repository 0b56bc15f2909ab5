package boot

import (
	"context"
	"errors"
	"log/slog"
	"net"
	"net/http"
	"sync"
	"sync/atomic"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/proxy"
)

const (
	pruneEvery    = 15 * time.Minute
	expiriesEvery = 15 * time.Second
	reopenEvery   = 2 * time.Second
	// drainTime is how long requests may take to finish at a stop; streams are then cut.
	drainTime = 10 * time.Second
)

// Server is a running Stagedoor.
type Server struct {
	config     *config.Serve
	env        Env
	flags      gate.Flags
	file       *configfile.File // nil without --apply
	listeners  []net.Listener
	metrics    net.Listener // nil without --metrics-listen
	plain      net.Listener // nil without --redirect-listen
	http       *http.Server
	front      atomic.Pointer[proxy.Front]
	service    atomic.Pointer[Service]
	failed     chan error
	stop       context.CancelFunc
	background sync.WaitGroup
}

// Start binds the ports, opens the database and serves. The Server must be closed.
func Start(ctx context.Context, cfg *config.Serve, env Env) (_ *Server, err error) {
	s := &Server{config: cfg, env: env, failed: make(chan error, 1)}
	defer func() {
		if err != nil {
			for _, l := range append(s.listeners, s.metrics, s.plain) {
				if l != nil {
					_ = l.Close()
				}
			}
		}
	}()
	if err := s.readFile(); err != nil {
		return nil, err
	}
	if err := s.listen(ctx); err != nil {
		return nil, err
	}
	secured, redirects, err := s.tlsConfig()
	if err != nil {
		return nil, err
	}
	s.warn()
	if err := s.open(ctx); err != nil {
		if _, badFile := errors.AsType[*configfile.Error](err); cfg.AuthEnabled || badFile {
			return nil, err
		}
		env.Log.Error("serving without the database until it can be opened", "error", err)
		s.front.Store(s.frontWithoutDatabase())
	}

	ctx, s.stop = context.WithCancel(context.WithoutCancel(ctx))
	s.http = &http.Server{
		Handler:           http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) { s.front.Load().ServeHTTP(w, r) }),
		ReadHeaderTimeout: 10 * time.Second,
		TLSConfig:         secured,
		Protocols:         new(http.Protocols),
		IdleTimeout:       2 * time.Minute,
		// net/http allows 4 KiB more than it is told.
		MaxHeaderBytes: 60 << 10,
		ErrorLog:       slog.NewLogLogger(env.Log.Handler(), slog.LevelWarn),
		// Ending this context also closes WebSockets, which Shutdown does not know of.
		BaseContext: func(net.Listener) context.Context { return ctx },
	}
	s.http.Protocols.SetHTTP1(true)
	s.http.Protocols.SetHTTP2(true)
	// For gRPC without TLS. This is HTTP/2 from the first byte, and no upgrade: each request on it is checked like any other.
	s.http.Protocols.SetUnencryptedHTTP2(secured == nil)
	for _, l := range s.listeners {
		if secured == nil {
			go s.serve(func() error { return s.http.Serve(l) })
		} else {
			go s.serve(func() error { return s.http.ServeTLS(l, "", "") })
		}
	}
	if s.metrics != nil {
		s.serveAside(ctx, s.metrics, s.metricsHandler())
	}
	if s.plain != nil {
		s.serveAside(ctx, s.plain, redirects)
	}
	s.background.Go(func() { s.maintain(ctx) })
	return s, nil
}

// serveAside serves a port whose requests are all short, until ctx ends.
func (s *Server) serveAside(ctx context.Context, l net.Listener, handler http.Handler) {
	server := &http.Server{
		Handler: handler, ReadTimeout: 10 * time.Second, ReadHeaderTimeout: 10 * time.Second, WriteTimeout: 30 * time.Second,
		IdleTimeout: s.http.IdleTimeout, MaxHeaderBytes: s.http.MaxHeaderBytes, ErrorLog: s.http.ErrorLog,
	}
	s.background.Go(func() { s.serve(func() error { return server.Serve(l) }) })
	context.AfterFunc(ctx, func() { _ = server.Close() })
}

func (s *Server) serve(run func() error) {
	if err := run(); !errors.Is(err, http.ErrServerClosed) {
		select {
		case s.failed <- err:
		default:
		}
	}
}

// Service returns nil only while --auth-enabled=false is serving without its database.
func (s *Server) Service() *Service { return s.service.Load() }

// Failed delivers the error of a listener that has broken.
func (s *Server) Failed() <-chan error { return s.failed }

func (s *Server) open(ctx context.Context) error {
	service, err := s.openService(ctx)
	if err != nil {
		return err
	}
	s.service.Store(service)
	s.front.Store(service.Front)
	s.announce(ctx, service)
	return nil
}

func (s *Server) maintain(ctx context.Context) {
	sleep := func(d time.Duration) bool {
		select {
		case <-ctx.Done():
			return false
		case <-time.After(d):
			return true
		}
	}
	for s.Service() == nil && sleep(reopenEvery) {
		err := s.open(ctx)
		if _, badFile := errors.AsType[*configfile.Error](err); badFile {
			s.serve(func() error { return err })
			return
		} else if err != nil {
			s.env.Log.Debug("the database still cannot be opened", "error", err)
		}
	}
	if service := s.Service(); service != nil {
		s.background.Go(func() { service.logouts.Run(ctx) })
		s.background.Go(func() {
			for sleep(directory.LookEvery) {
				service.Directory.SyncIfDue(ctx)
			}
		})
		s.background.Go(func() {
			for sleep(expiriesEvery) {
				if err := service.NoteExpiries(ctx); err != nil && ctx.Err() == nil {
					s.env.Log.Warn("the apps could not be told who has expired", "error", err)
				}
			}
		})
	}
	// The first round comes early, so that a server that is restarted often still prunes.
	for wait := time.Minute; sleep(wait); wait = pruneEvery {
		s.warn()
		if err := s.Service().Prune(ctx, s.env.Now()); err != nil && ctx.Err() == nil {
			s.env.Log.Warn("pruning failed", "error", err)
		}
	}
}

// Close lets requests finish, cuts the streams that remain, and writes what is pending.
func (s *Server) Close() error {
	if service := s.Service(); service != nil {
		service.live.Close()
	}
	ctx, cancel := context.WithTimeout(context.Background(), drainTime)
	defer cancel()
	_ = s.http.Shutdown(ctx)
	s.stop()
	_ = s.http.Close()
	s.background.Wait()
	s.front.Load().Close()
	if service := s.Service(); service != nil {
		service.checkup.Close()
		service.SignIn.Mail.Close()
		service.Provider.Failures.Close(context.Background())
		return service.Close(context.Background())
	}
	return nil
}
