// Package live tells open pages and panels, over Socket.IO, when their session is ending.
package live

import (
	"context"
	"errors"
	"net/http"
	"time"

	"github.com/zishang520/socket.io/servers/socket/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

const (
	warnBefore = 5 * time.Minute
	checkEvery = 400 * time.Millisecond
)

// Server is the Socket.IO endpoint. Nothing here counts as activity.
type Server struct {
	engine      http.Handler
	io          *socket.Server
	site        *request.Site
	credentials *credential.Service
	now         func() time.Time
}

// New returns a Server, which must be closed.
func New(site *request.Site, credentials *credential.Service, now func() time.Time) *Server {
	options := socket.DefaultServerOptions()
	options.SetServeClient(false)
	options.SetMaxHttpBufferSize(16 << 10)
	options.SetConnectTimeout(10 * time.Second)
	s := &Server{io: socket.NewServer(nil, options), site: site, credentials: credentials, now: now}
	s.io.Use(s.authenticate)
	_ = s.io.On("connection", func(args ...any) { s.connected(args[0].(*socket.Socket)) })
	s.engine = s.io.ServeHandler(nil)
	return s
}

func (s *Server) ServeHTTP(w http.ResponseWriter, r *http.Request) {
	// A script tag sends the cookie with no Origin, and its page could read the reply.
	if r.URL.Query().Has("j") {
		reply.Error(w, apperr.New(apperr.InvalidRequest, "JSONP polling is not served. Use WebSocket or ordinary polling."))
		return
	}
	s.engine.ServeHTTP(w, r)
}

// Close disconnects everyone, who will try again.
func (s *Server) Close() { s.io.Close(nil) }

func (s *Server) authenticate(client *socket.Socket, next func(*socket.ExtendedError)) {
	caller, err := s.identify(client)
	if err != nil {
		f := reply.Public(err)
		next(socket.NewExtendedError(string(f.Code), map[string]any{"error": f.Code, "message": f.Message}))
		return
	}
	client.SetData(caller)
	next(nil)
}

func (s *Server) identify(client *socket.Socket) (credential.Caller, error) {
	r := client.Request().Request()
	key, _ := client.Handshake().Auth["apiKey"].(string)
	if key == "" {
		var byCookie bool
		if key, byCookie = s.site.PortalKey(r); byCookie && !s.site.OwnOrigin(r) {
			return credential.Caller{}, apperr.New(apperr.CSRF, "A page on another site cannot connect with your cookie. Pass auth: {apiKey}.")
		}
	}
	return s.credentials.Peek(context.Background(), key)
}

func (s *Server) connected(client *socket.Socket) {
	caller := client.Data().(credential.Caller)
	ctx, cancel := context.WithCancel(context.Background())
	_ = client.On("disconnect", func(...any) { cancel() })
	_ = client.On("client:hello", func(args ...any) {
		if len(args) == 0 {
			return
		}
		ack, wanted := args[len(args)-1].(socket.Ack)
		if !wanted {
			return
		}
		if current, err := s.identify(client); err != nil {
			ack([]any{reply.Body(reply.Public(err))}, nil)
		} else {
			ack([]any{map[string]any{"user": reply.Me(s.site.Base, current)}}, nil)
		}
	})
	go func() {
		defer cancel()
		s.watch(ctx, client, caller)
	}()
}

func (s *Server) watch(ctx context.Context, client *socket.Socket, caller credential.Caller) {
	ticker := time.NewTicker(checkEvery)
	defer ticker.Stop()
	ending := func(c credential.Caller) bool { return !c.ExpiresAt.IsZero() && c.ExpiresAt.Sub(s.now()) <= warnBefore }
	var warned time.Time
	for client.Connected() {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		current, err := s.credentials.Watch(ctx, caller, false)
		if err == nil && ending(current) && current.Extendable {
			// The session may be in use on another instance.
			current, err = s.credentials.Watch(ctx, current, true)
		}
		if errors.Is(err, credential.ErrDead) {
			_ = client.Emit("session:expired", map[string]any{"message": "Your session has ended. Sign in again."})
			client.Disconnect(false)
			return
		} else if err != nil {
			// A database that does not answer signs nobody out.
			continue
		}
		caller = current
		notice := map[string]any{"expires_at": reply.Time(caller.ExpiresAt)}
		switch {
		case ending(caller) && caller.ExpiresAt.Sub(warned).Abs() > time.Second:
			warned = caller.ExpiresAt
			_ = client.Emit("session:expiring", notice)
		case !ending(caller) && !warned.IsZero():
			warned = time.Time{}
			_ = client.Emit("session:extended", notice)
		}
	}
}
