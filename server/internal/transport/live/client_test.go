package live_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"testing"
	"time"

	"github.com/coder/websocket"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

const endpoint = "/socket.io/?EIO=4&transport="

// client speaks Engine.IO packet by packet, so it can do what the real client never would.
type client struct {
	t   *testing.T
	sid string
	// ws is nil for polling.
	ws     *websocket.Conn
	http   *apptest.Client
	polled []string
}

func onBothTransports(t *testing.T, test func(t *testing.T, s *apptest.Server, transport string)) {
	t.Parallel()
	for _, transport := range []string{"websocket", "polling"} {
		t.Run(transport, func(t *testing.T) {
			t.Parallel()
			test(t, apptest.Start(t, "--trusted-proxies", "127.0.0.1"), transport)
		})
	}
}

func newKey(owner *apptest.Client) (id, key string) {
	made := owner.Post("/api/keys", apptest.Object{"name": "Panel"}).Want(201)
	return made.Text("id"), made.Text("key")
}

func dial(t *testing.T, s *apptest.Server, query string, headers ...string) *client {
	t.Helper()
	options := &websocket.DialOptions{HTTPHeader: http.Header{}}
	for i := 0; i < len(headers); i += 2 {
		options.HTTPHeader.Set(headers[i], headers[i+1])
	}
	ws, _, err := websocket.Dial(t.Context(), s.URL()+endpoint+query, options)
	apptest.Check(t, err)
	t.Cleanup(func() { _ = ws.CloseNow() })
	return &client{t: t, ws: ws}
}

// open makes the Engine.IO handshake, with headers given as names and values.
func open(t *testing.T, s *apptest.Server, transport string, headers ...string) *client {
	t.Helper()
	c, handshake := &client{t: t, http: s.Nobody().With(headers...)}, ""
	if transport == "websocket" {
		c = dial(t, s, transport, headers...)
		handshake, _ = c.read()
	} else {
		handshake = c.http.Get(endpoint + transport).Want(200).Body
	}
	var opened struct{ Sid string }
	apptest.Check(t, json.Unmarshal([]byte(strings.TrimPrefix(handshake, "0")), &opened))
	c.sid = opened.Sid
	return c
}

// send reports whether the server is still listening.
func (c *client) send(packets ...string) bool {
	if c.ws == nil {
		return c.http.Post(endpoint+"polling&sid="+c.sid, strings.Join(packets, "\x1e")).Status == 200
	}
	for _, packet := range packets {
		if c.ws.Write(c.t.Context(), websocket.MessageText, []byte(packet)) != nil {
			return false
		}
	}
	return true
}

// read returns the next packet, or false once the server has closed the connection.
func (c *client) read() (string, bool) {
	c.t.Helper()
	if c.ws != nil {
		ctx, cancel := context.WithTimeout(c.t.Context(), time.Minute)
		defer cancel()
		_, packet, err := c.ws.Read(ctx)
		if errors.Is(err, context.DeadlineExceeded) {
			c.t.Fatal("the server neither wrote nor closed")
		}
		return string(packet), err == nil
	}
	if len(c.polled) == 0 {
		reply := c.http.Get(endpoint + "polling&sid=" + c.sid)
		if reply.Status != 200 {
			return "", false
		}
		c.polled = strings.Split(reply.Body, "\x1e")
	}
	packet := c.polled[0]
	c.polled = c.polled[1:]
	return packet, packet != "1"
}

// rest returns what the server sends until it closes the connection. A heartbeat means that it does not intend to.
func (c *client) rest() (packets []string) {
	c.t.Helper()
	for packet, ok := c.read(); ok; packet, ok = c.read() {
		if packet == "2" {
			c.t.Fatalf("the connection is still open after %d packets", len(packets))
		}
		packets = append(packets, packet)
	}
	return packets
}

// signIn returns "connected", or the refusal's code.
func (c *client) signIn(key string) string {
	c.t.Helper()
	c.send(fmt.Sprintf(`40{"apiKey":%q}`, key))
	packet, _ := c.read()
	if strings.HasPrefix(packet, "40") {
		return "connected"
	}
	var refusal struct{ Message string }
	apptest.Check(c.t, json.Unmarshal([]byte(strings.TrimPrefix(packet, "44")), &refusal))
	return refusal.Message
}

const hello = `421["client:hello"]`

func (c *client) wantGreeting() {
	c.t.Helper()
	c.send(hello)
	packet, _ := c.read()
	// On a slow machine a heartbeat comes first.
	if packet == "2" {
		c.send("3")
		packet, _ = c.read()
	}
	if !strings.HasPrefix(packet, `431[{"user":`) {
		c.t.Fatalf("client:hello got %q", packet)
	}
}
