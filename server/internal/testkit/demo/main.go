// Command demo serves a Stagedoor full of made-up data from a temporary folder, on this machine only.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"os"
	"os/signal"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/spf13/pflag"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/logging"
	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

const password = "velvet curtain lantern oboe"

func main() {
	port := pflag.String("port", "8090", "the `port` to listen on")
	pflag.Parse()
	if err := run(*port); err != nil {
		fmt.Fprintln(os.Stderr, "demo:", err)
		os.Exit(1)
	}
}

func run(port string) (err error) {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	folder, err := os.MkdirTemp("", "stagedoor-demo")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	app := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		w.Header().Set("Content-Type", "text/plain; charset=utf-8")
		w.Header().Set("X-Content-Type-Options", "nosniff")
		_, _ = fmt.Fprintf(w, "This stands in for an app. Stagedoor says that you are %q.\n", r.Header.Get("Remote-User"))
	}))
	defer app.Close()

	d := &demo{port: port, upstream: app.URL}
	cfg, flags := &config.Serve{}, pflag.NewFlagSet("", pflag.ContinueOnError)
	cfg.Bind(flags)
	// The proxy is trusted so that the made-up requests can come from many addresses.
	err = flags.Parse([]string{"--listen", net.JoinHostPort("127.0.0.1", port), "--public-url", d.portal(), "--data-dir", folder, "--trusted-proxies", "127.0.0.1"})
	if err = errors.Join(err, cfg.Check(func(string) string { return "" })); err != nil {
		return err
	}
	server, err := boot.Start(ctx, cfg, boot.Env{Now: d.now, Log: logging.New(os.Stderr, "text", slog.LevelError), Stdout: io.Discard, Version: "demo"})
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, server.Close()) }()
	d.Service = server.Service()
	if err := d.fill(ctx); err != nil {
		return err
	}
	fmt.Printf("The demo is at %s\nSign in as ada, a superadmin; tomas, an admin; or priya. The password is: %s\nCtrl-C deletes it all.\n", d.portal(), password)
	<-ctx.Done()
	return nil
}

// demo fills a server through its own rules, with a clock that it can turn back.
type demo struct {
	*boot.Service
	port, upstream string
	behind         atomic.Int64
	users          map[string]*account.User
	apps           map[string]*gate.App
	// tokens has a session or a key under each name that makes requests.
	tokens map[string]string
}

func (d *demo) now() time.Time { return time.Now().Add(-time.Duration(d.behind.Load())) }

func (d *demo) portal() string { return "http://localhost:" + d.port }

const day = 24 * time.Hour

// as turns the clock back, and returns a context in which someone acts.
func (d *demo) as(ctx context.Context, name string, ago time.Duration) context.Context {
	d.behind.Store(int64(ago))
	actor := audit.Actor{Type: audit.ByCLI}
	if u := d.users[name]; u != nil {
		actor = audit.Actor{Type: audit.ByUser, ID: u.ID, Name: u.Username, IP: addressOf(name)}
	}
	return audit.WithActor(ctx, actor)
}

func (d *demo) fill(ctx context.Context) error {
	d.users, d.apps, d.tokens = map[string]*account.User{}, map[string]*gate.App{}, map[string]string{}
	hash, err := d.Hasher.Hash(ctx, password)
	if err != nil {
		return err
	}
	// One transaction, as each would wait out the lease.
	err = d.Store.Atomic(ctx, func(ctx context.Context) error {
		if err := errors.Join(d.addPeople(ctx, hash), d.addApps(ctx)); err != nil {
			return err
		}
		return errors.Join(d.addKeys(ctx), d.addChanges(ctx), d.addMonth(ctx), d.addSessions(ctx))
	})
	if err != nil {
		return err
	}
	defer d.behind.Store(0)
	return errors.Join(d.addFactors(ctx), d.addRequests(ctx), d.lockOut(ctx, "oskar"))
}
