//go:build linux

package chaos_test

import (
	"net"
	"net/url"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/lease"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
)

// cable relays TCP until it is cut. Then it swallows what it is sent, as a lost route does.
type cable struct {
	cut atomic.Bool
	net.Listener
}

func newCable(t *testing.T, to string) *cable {
	l, err := net.Listen("tcp", "127.0.0.1:0")
	apptest.Check(t, err)
	t.Cleanup(func() { _ = l.Close() })
	c := &cable{Listener: l}
	go func() {
		for {
			near, err := l.Accept()
			if err != nil {
				return
			}
			if far, err := net.Dial("tcp", to); err != nil {
				_ = near.Close()
			} else {
				go c.relay(near, far)
				go c.relay(far, near)
			}
		}
	}()
	return c
}

func (c *cable) relay(from, to net.Conn) {
	defer to.Close()
	buffer := make([]byte, 32<<10)
	for {
		n, err := from.Read(buffer)
		if !c.cut.Load() {
			_, _ = to.Write(buffer[:n])
		}
		if err != nil {
			return
		}
	}
}

func TestPostgresOutageGives503AndSignsNobodyOut(t *testing.T) {
	t.Parallel()
	pg := pgtest.Start(t)
	address, _ := url.Parse(pg.URL())
	link := newCable(t, address.Host)
	address.Host = link.Addr().String()
	p, owner := start(t, append(apptest.SQLite(t), "--database-url", address.String()))
	key := owner.NewKey(nil)
	requests := []func() *apptest.Reply{
		func() *apptest.Reply { return key.Get(p.origin + "/") },
		func() *apptest.Reply { return owner.Me() },
		func() *apptest.Reply { return owner.Put("/api/auth/me", object{"display_name": "x"}) },
		func() *apptest.Reply { return p.nobody.Login("owner", apptest.Password) },
		func() *apptest.Reply { return p.nobody.Get("/ready") },
	}
	all := func() map[int]int {
		return apptest.Race(len(requests), func(i int) *apptest.Reply { return requests[i]() })
	}

	for name, outage := range map[string]struct{ begin, end func() }{
		"stopped": {pg.Stop, pg.Restart},
		"frozen":  {pg.Freeze, pg.Thaw},
		"cut off": {func() { link.cut.Store(true) }, func() { link.cut.Store(false) }},
	} {
		socket, _ := key.Socket(p.origin + "/ws")
		outage.begin()
		time.Sleep(lease.Term)
		began := time.Now()
		apptest.Equal(t, name, all(), map[int]int{503: len(requests)})
		t.Logf("%s: the slowest 503 took %v", name, time.Since(began))
		p.nobody.Get("/health").Want(200)
		p.nobody.Get("/login").Want(200)
		_, _, err := socket.Read(t.Context())
		apptest.Equal(t, name+": an open WebSocket is closed", err != nil, true)
		outage.end()
		apptest.Eventually(t, "service resumes after being "+name, func() bool { return all()[200] == len(requests) })
	}
}

func TestEscapeHatchWorksWithTheDatabaseDownFromTheStart(t *testing.T) {
	t.Parallel()
	pg := pgtest.Start(t)
	pg.Stop()
	p := launch(t, append(apptest.SQLite(t), "--database-url", pg.URL()), "--auth-enabled=false").await("/health")
	open := func() {
		p.nobody.With("Remote-User", "forged").Post(p.origin+"/", "x").Want(200).Has("headers.remote-user", nil)
		p.nobody.With("X-Original-URL", "http://any.test/", "X-Original-Method", "GET").Get("/api/gate/nginx").Want(200)
	}
	open()
	p.nobody.Get("/api/users").Want(503)
	pg.Restart()
	p.await("/ready").nobody.Get("/api/users").Want(401)
	pg.Stop()
	time.Sleep(lease.Term)
	open()
}
