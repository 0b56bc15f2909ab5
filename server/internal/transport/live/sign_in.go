package live

import (
	"cmp"
	"slices"

	"github.com/zishang520/socket.io/servers/socket/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

func (s *Server) authenticate(client *socket.Socket, next func(*socket.ExtendedError)) {
	c := connectionOf(client.Conn())
	if c.triedSignIn.Swap(true) {
		c.close()
		return
	}
	caller, err := s.identify(client)
	if err == nil {
		err = c.slot.assign(caller.User.ID)
	}
	if err != nil {
		f := reply.Public(err)
		next(socket.NewExtendedError(string(f.Code), map[string]any{"error": f.Code, "message": f.Message}))
		c.finish()
		return
	}
	client.SetData(caller)
	c.client.Store(client)
	next(nil)
}

func (s *Server) identify(client *socket.Socket) (credential.Caller, error) {
	c := connectionOf(client.Conn())
	r := c.handshake
	given, _ := client.Handshake().Auth["apiKey"].(string)
	key := cmp.Or(given, request.HeaderKey(r.Header))
	if key == "" && !s.site.OwnOrigin(r) {
		return credential.Caller{}, apperr.New(apperr.CSRF, "A page on another site cannot connect with your cookie. Pass auth: {apiKey}.")
	}
	// Browsers apply CORS to polling, but leave WebSockets to the server.
	from := request.First(r.Header, "Origin")
	if isWebSocket(r) && !s.site.OwnOrigin(r) && !request.SameHost(from, r.Host) && !slices.Contains(s.site.AllowedOrigins, from) {
		return credential.Caller{}, apperr.New(apperr.Forbidden, "Pages at %.200q may not connect. Add that origin to --allowed-origins.", from)
	}
	peek := func(token string) (credential.Caller, error) { return s.credentials.Peek(c.ended, token) }
	if key != "" {
		return peek(key)
	}
	return s.site.Cookies.Session(s.site.Secure(r)).Caller(r.Header, peek)
}

func (s *Server) connected(client *socket.Socket) {
	c := connectionOf(client.Conn())
	_ = client.On("disconnect", func(...any) { c.finish() })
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
		s.watch(c.ended, client, client.Data().(credential.Caller))
		// If the connection closed during the sign-in, the library has missed it and still lists the client.
		client.Disconnect(false)
	}()
}
