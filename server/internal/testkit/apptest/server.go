// Package apptest runs a real server on a temporary database, with a clock that tests move.
package apptest

import (
	"context"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/spf13/pflag"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/logging"
	"github.com/stagedoor-auth/stagedoor/server/internal/boot"
	"github.com/stagedoor-auth/stagedoor/server/internal/config"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
)

// Password is everyone's in tests.
const Password = "plum tractor violin gravel"

// Database is the flags that select a fresh, empty database.
type Database []string

// SQLite returns a database in a temporary folder.
func SQLite(t testing.TB) Database { return Database{"--data-dir", t.TempDir()} }

// Postgres returns a database on a real PostgreSQL. The package needs pgtest.Main.
func Postgres(t testing.TB) Database { return append(SQLite(t), "--database-url", pgtest.URL(t)) }

// OnBoth runs a test on each engine.
func OnBoth(t *testing.T, test func(*testing.T, Database)) {
	t.Parallel()
	for name, fresh := range map[string]func(testing.TB) Database{"sqlite": SQLite, "postgres": Postgres} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			test(t, fresh(t))
		})
	}
}

// Clock stands still until it is moved.
type Clock struct {
	micros atomic.Int64
	real   bool
}

func newClock() *Clock {
	clock := &Clock{}
	clock.micros.Store(time.Now().Truncate(time.Second).UnixMicro())
	return clock
}

// Now returns the time.
func (c *Clock) Now() time.Time {
	if c.real {
		return time.Now()
	}
	return time.UnixMicro(c.micros.Load())
}

// Advance moves the time on.
func (c *Clock) Advance(d time.Duration) { c.micros.Add(d.Microseconds()) }

// Output collects what a server prints.
type Output struct {
	mu   sync.Mutex
	text strings.Builder
}

func (o *Output) Write(p []byte) (int, error) {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.Write(p)
}

func (o *Output) String() string {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.text.String()
}

// Server is a Stagedoor on a free loopback port.
type Server struct {
	*boot.Server
	Config      *config.Serve
	Clock       *Clock
	Log, Stdout *Output
	Internet    *Internet
	// Stop closes the server; calling it again does nothing.
	Stop func()
	t    testing.TB
	args []string
	// origin and base are where clients find it.
	origin, base string
}

// Start runs a server on SQLite. Setup needs no code unless the flags say otherwise.
func Start(t testing.TB, flags ...string) *Server { return SQLite(t).Start(t, flags...) }

// Start runs a server on this database.
func (db Database) Start(t testing.TB, flags ...string) *Server {
	t.Helper()
	db.skipMigrations(t)
	return db.StartUnprepared(t, flags...)
}

// StartUnprepared is Start for a test of what the server makes by itself.
func (db Database) StartUnprepared(t testing.TB, flags ...string) *Server {
	t.Helper()
	return start(t, newClock(), slices.Concat([]string{"--listen", "127.0.0.1:0", "--open-setup"}, db, flags))
}

// Remote stands for a server that runs elsewhere, with the helpers that need only HTTP.
func Remote(t testing.TB, origin, base string) *Server {
	return &Server{Clock: &Clock{real: true}, t: t, origin: origin, base: base}
}

// Sibling runs another instance on the same database and clock.
func (s *Server) Sibling(flags ...string) *Server {
	return start(s.t, s.Clock, slices.Concat(s.args, flags))
}

// Configure reads flags as the serve command does.
func Configure(args ...string) (*config.Serve, error) {
	cfg, flags := &config.Serve{}, pflag.NewFlagSet("", pflag.ContinueOnError)
	cfg.Bind(flags)
	if err := flags.Parse(args); err != nil {
		return nil, err
	}
	return cfg, cfg.Check(func(string) string { return "" })
}

func start(t testing.TB, clock *Clock, args []string) *Server {
	t.Helper()
	cfg, err := Configure(args...)
	Check(t, err)
	s := &Server{Config: cfg, Clock: clock, Log: &Output{}, Stdout: &Output{}, Internet: newInternet(), t: t, args: args}
	log := logging.New(s.Log, "text", slog.LevelDebug)
	s.Server, err = boot.Start(context.Background(), cfg, boot.Env{Now: clock.Now, Log: log, Stdout: s.Stdout, Network: s.Internet.network()})
	Check(t, err)
	s.origin, s.base = cfg.Scheme()+"://localhost:"+s.Port(), cfg.Base()
	s.Stop = sync.OnceFunc(func() {
		if err := s.Close(); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(s.Stop)
	return s
}

// Owner completes setup as "owner" and returns their bearer session.
func (s *Server) Owner() *Client {
	s.t.Helper()
	return s.Nobody().Post("/api/auth/setup", Object{"username": "owner", "password": Password}).Want(201).Session()
}

// AddUser adds a person whose password is Password.
func (s *Server) AddUser(name string, r role.Role, groups ...string) *account.User {
	s.t.Helper()
	u, _, err := s.Service().Accounts.Create(context.Background(), account.SystemActor(), account.Draft{Username: name, Role: r, Groups: groups}, Password)
	Check(s.t, err)
	return u
}

// Person adds a person and returns their bearer session.
func (s *Server) Person(name string, r role.Role, groups ...string) *Client {
	s.t.Helper()
	s.AddUser(name, r, groups...)
	return s.Nobody().Login(name, Password).Want(200).Session()
}

// Browser returns a client that has signed in by cookie.
func (s *Server) Browser(name string) *Client {
	s.t.Helper()
	c := s.NewBrowser()
	r := c.Post("/api/auth/login", Object{"username": name, "password": Password, "transport": "cookie"}).Want(200)
	c.ID, c.KeyID = r.Text("user.id"), r.Text("user.session.id")
	return c
}

// Check ends the test at an error.
func Check(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// Equal fails the test unless the two print alike.
func Equal(t testing.TB, what string, got, want any) {
	t.Helper()
	if fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("%s: got %v, want %v", what, got, want)
	}
}

// Race makes n requests at once and counts the replies by status.
func Race(n int, request func(i int) *Reply) map[int]int {
	var mu sync.Mutex
	var racers sync.WaitGroup
	statuses, start := map[int]int{}, make(chan struct{})
	for i := range n {
		racers.Go(func() {
			<-start
			status := request(i).Status
			mu.Lock()
			defer mu.Unlock()
			statuses[status]++
		})
	}
	close(start)
	racers.Wait()
	return statuses
}

// Eventually waits for something that happens in the background. The limit only stops a failing test.
func Eventually(t testing.TB, what string, happened func() bool) {
	t.Helper()
	for deadline := time.Now().Add(30 * time.Second); !happened(); time.Sleep(20 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("never happened: %s", what)
		}
	}
}
