package live

import (
	"cmp"
	"errors"
	"net/http"
	"slices"
	"strings"

	"github.com/zishang520/socket.io/servers/socket/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/request"
)

// maxCookies bounds the lookups that one sign-in can cause.
const maxCookies = 4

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
	keys := []string{cmp.Or(given, request.HeaderKey(r.Header))}
	if keys[0] == "" {
		if !s.site.OwnOrigin(r) {
			return credential.Caller{}, apperr.New(apperr.CSRF, "A page on another site cannot connect with your cookie. Pass auth: {apiKey}.")
		}
		keys = s.sessionCookies(r)
	}
	// Browsers apply CORS to polling, but leave WebSockets to the server.
	from := request.First(r.Header, "Origin")
	if isWebSocket(r) && !s.site.OwnOrigin(r) && !request.SameHost(from, r.Host) && !slices.Contains(s.site.AllowedOrigins, from) {
		return credential.Caller{}, apperr.New(apperr.Forbidden, "Pages at %.200q may not connect. Add that origin to --allowed-origins.", from)
	}
	for _, key := range keys {
		if caller, err := s.credentials.Peek(c.ended, key); !errors.Is(err, credential.ErrDead) {
			return caller, err
		}
	}
	return credential.Caller{}, credential.ErrDead
}

// sessionCookies returns the first few values under our name, as a stale one from a parent domain can come first.
func (s *Server) sessionCookies(r *http.Request) (keys []string) {
	cookie := s.site.Cookies.Session(s.site.Secure(r))
	for pair := range strings.SplitSeq(strings.Join(r.Header["Cookie"], ";"), ";") {
		if key := cookie.Read(http.Header{"Cookie": {pair}}); key != "" && len(keys) < maxCookies {
			keys = append(keys, key)
		}
	}
	return keys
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
