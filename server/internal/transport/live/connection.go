package live

import (
	"context"
	"net/http"
	"sync/atomic"
	"time"

	"github.com/zishang520/socket.io/parsers/engine/v3/packet"
	"github.com/zishang520/socket.io/servers/engine/v3"
	"github.com/zishang520/socket.io/servers/socket/v3"
)

const (
	signInTimeout  = 10 * time.Second
	maxPacketBytes = 16 << 10
	// maxAnonymousPackets is how many a client may send while it is not signed in. It needs one.
	maxAnonymousPackets = 8
	// maxUnsent is how many packets may wait for a client that is not reading.
	maxUnsent = 256
	// closeDelay lets the last packet reach the client. The library drops what it has not yet written when it closes.
	closeDelay = 3 * time.Second
)

// connection bounds one Engine.IO connection, on either transport, as the library's own queues have no limit.
// It carries at most one sign-in, and is closed when that is refused or ends.
type connection struct {
	// handshake is the request that opened it, with its Origin.
	handshake *http.Request
	slot      *slot
	// conn is nil if the handshake failed.
	conn engine.Socket
	// ended is done once the sign-in is refused or over, or the connection has closed.
	ended context.Context
	end   context.CancelFunc

	// client is nil until a sign-in succeeds.
	client                   atomic.Pointer[socket.Socket]
	triedSignIn              atomic.Bool
	anonymousPackets, unsent atomic.Int32
	probes                   atomic.Int32
}

type connectionKey struct{}

func connectionOf(conn engine.Socket) *connection {
	return conn.Request().Context().Value(connectionKey{}).(*connection)
}

// attach starts to enforce the bounds. It must run after the library has added its own listeners.
func (c *connection) attach(conn engine.Socket) {
	c.conn = conn
	c.ended, c.end = context.WithCancel(context.Background())
	// The library's own timeout would wait another 30 seconds for a polling client to read of it.
	deadline := time.AfterFunc(signInTimeout, func() {
		if c.client.Load() == nil {
			c.close()
		}
	})
	closed := func(...any) {
		deadline.Stop()
		c.end()
		c.slot.release()
	}
	_ = conn.Once("close", closed)
	_ = conn.On("packet", func(args ...any) {
		anonymous := c.client.Load() == nil || c.ended.Err() != nil
		if anonymous && args[0].(*packet.Packet).Type != packet.PONG && c.anonymousPackets.Add(1) > maxAnonymousPackets {
			c.close()
		}
	})
	_ = conn.On("data", func(...any) { c.awaitHandlers() })
	_ = conn.On("packetCreate", func(...any) {
		if c.unsent.Add(1) > maxUnsent {
			c.close()
		}
	})
	// The library flushes everything that waits, and only once its previous write has finished.
	_ = conn.On("flush", func(...any) { c.unsent.Store(0) })
	// Answers to upgrade probes bypass that queue. A client probes once.
	_ = conn.On("upgrading", func(...any) {
		if c.probes.Add(1) > 1 {
			c.close()
		}
	})
	if conn.ReadyState() == "closed" {
		closed()
	}
}

// awaitHandlers stops reading until the packets already read have been taken up, so that a fast sender waits in place of filling a queue.
func (c *connection) awaitHandlers() {
	client := c.client.Load()
	if client == nil {
		return
	}
	reached := make(chan struct{})
	client.Enqueue(func() { close(reached) })
	select {
	case <-reached:
	case <-c.ended.Done():
	}
}

func (c *connection) close() { c.conn.Close(true) }

// finish closes the connection once the client has had time to read why.
func (c *connection) finish() {
	c.end()
	if c.conn.ReadyState() != "closed" {
		time.AfterFunc(closeDelay, c.close)
	}
}
