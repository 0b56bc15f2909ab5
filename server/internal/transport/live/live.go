// Package live tells open pages and panels, over Socket.IO, when their session is ending.
package live

import (
	"context"
	"net/http"
	"sync"
	"time"

	"github.com/zishang520/socket.io/parsers/socket/v3/parser"
	"github.com/zishang520/socket.io/servers/engine/v3"
	"github.com/zishang520/socket.io/servers/socket/v3"
	"github.com/zishang520/socket.io/v3/pkg/types"
	"golang.org/x/net/http/httpguts"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

const (
	// A connection keeps its handshake, in which each header and parameter takes many times its length.
	maxHeaders    = 100
	maxQueryBytes = 4 << 10
)

// Server is the Socket.IO endpoint. Nothing here counts as activity.
type Server struct {
	engine      http.Handler
	io          *socket.Server
	limiter     *limiter
	site        *request.Site
	credentials *credential.Service
	now         func() time.Time

	// Handshakes hold opening for reading, as the library cannot safely close one that is under way.
	opening sync.RWMutex
	closed  bool
}

// New returns a Server, which must be closed.
func New(site *request.Site, credentials *credential.Service, now func() time.Time) *Server {
	options := socket.DefaultServerOptions()
	options.SetServeClient(false)
	options.SetTransports(types.NewSet[engine.TransportCtor](engine.Polling, webSockets{engine.WebSocket}))
	options.SetMaxHttpBufferSize(maxPacketBytes)
	options.SetParser(boundedParser{parser.NewParser()})
	s := &Server{io: socket.NewServer(nil, options), limiter: newLimiter(), site: site, credentials: credentials, now: now}
	s.io.Use(s.authenticate)
	_ = s.io.On("connection", func(args ...any) { s.connected(args[0].(*socket.Socket)) })
	s.engine = s.io.ServeHandler(nil)
	_ = s.io.Engine().On("connection", func(args ...any) {
		conn := args[0].(engine.Socket)
		connectionOf(conn).attach(conn)
	})
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	if refusal := checkRequest(r); refusal != nil {
		reply.Error(w, refusal)
		return
	}
	ctx := r.Context()
	if r.URL.Query().Get("sid") == "" {
		s.opening.RLock()
		defer s.opening.RUnlock()
		if s.closed {
			reply.Error(w, apperr.New(apperr.Unavailable, "Stagedoor is stopping. Try again in a moment."))
			return
		}
		slot, refusal := s.limiter.admit(s.site.ClientIP(r))
		if refusal != nil {
			reply.Error(w, refusal)
			return
		}
		c := &connection{handshake: r, slot: slot}
		defer func() {
			if c.conn == nil {
				slot.release()
			}
		}()
		ctx = context.WithValue(ctx, connectionKey{}, c)
	}
	// The library would refuse a WebSocket from any other origin, with a status that a page cannot read. identify judges it instead.
	inner := r.Clone(ctx)
	inner.Header.Del("Origin")
	if !isWebSocket(r) {
		servePolling(s.engine, timedWriter{w}, inner)
		return
	}
	// The library parses these in its own way, and must agree that this is a WebSocket.
	inner.Header.Set("Connection", "Upgrade")
	inner.Header.Set("Upgrade", "websocket")
	s.engine.ServeHTTP(timedWriter{w}, inner)
}

func checkRequest(r *http.Request) *apperr.Error {
	headers := 0
	for _, values := range r.Header {
		headers += len(values)
	}
	if headers > maxHeaders || len(r.URL.RawQuery) > maxQueryBytes {
		return apperr.New(apperr.InvalidRequest, "Send at most %d headers, and a query of at most %d KiB.", maxHeaders, maxQueryBytes>>10)
	}
	switch query := r.URL.Query(); {
	case query.Has("j"):
		// A script tag sends the cookie with no Origin, and its page could read the reply.
		return apperr.New(apperr.InvalidRequest, "JSONP polling is not served. Use WebSocket or ordinary polling.")
	case len(query["sid"]) > 1 || len(query["transport"]) > 1:
		// The library reads the last value, and net/url the first.
		return apperr.New(apperr.InvalidRequest, "Give sid and transport once each.")
	case query.Get("transport") == "websocket" && !isWebSocket(r):
		return apperr.New(apperr.InvalidRequest, "A WebSocket needs the Upgrade and Connection headers. Have any proxy in front pass them on.")
	}
	return nil
}

func isWebSocket(r *http.Request) bool {
	return httpguts.HeaderValuesContainsToken(r.Header["Upgrade"], "websocket") && httpguts.HeaderValuesContainsToken(r.Header["Connection"], "upgrade")
}

// Close disconnects everyone, who will try again.
func (s *Server) Close() {
	s.opening.Lock()
	s.closed = true
	s.opening.Unlock()
	s.io.Close(nil)
}
