package live

import (
	"context"
	"strings"
	"sync"

	"github.com/zishang520/socket.io/parsers/engine/v3/packet"
	"github.com/zishang520/socket.io/servers/engine/v3/transports"
	"github.com/zishang520/socket.io/v3/pkg/types"
)

// webSockets builds the library's WebSocket transports, and wraps those that upgrade a polling connection.
type webSockets struct{ transports.TransportCtor }

func (b webSockets) New(ctx *types.HttpContext) transports.Transport {
	if ctx.Query().Peek("sid") == "" {
		return b.TransportCtor.New(ctx)
	}
	return &upgrade{Transport: b.TransportCtor.New(ctx)}
}

// upgrade stops the timer that the library starts for a probe. If the connection
// closes while the probe is being answered, the library leaves it running for good.
type upgrade struct {
	transports.Transport
	listened sync.Once
}

// On notes the first listener for packets, which is the one that handles the upgrade.
func (u *upgrade) On(event types.EventName, listeners ...types.EventListener) error {
	err := u.Transport.On(event, listeners...)
	if event == "packet" {
		u.listened.Do(func() { u.abortOnClose(listeners[0]) })
	}
	return err
}

func (u *upgrade) abortOnClose(handleUpgrade types.EventListener) {
	closed, markClosed := context.WithCancel(context.Background())
	_ = u.Once("close", func(...any) { markClosed() })
	// This runs after the library's listener, so the timer exists by then.
	_ = u.Transport.On("packet", func(args ...any) {
		if p, _ := args[0].(*packet.Packet); p != nil && p.Type == packet.PING {
			// At an unexpected packet, the listener stops its timers.
			context.AfterFunc(closed, func() { handleUpgrade(&packet.Packet{Type: packet.NOOP, Data: strings.NewReader("")}) })
		}
	})
}
