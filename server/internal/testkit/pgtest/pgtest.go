// Package pgtest gives tests a real PostgreSQL, which it starts on loopback.
package pgtest

import (
	"context"
	"crypto/rand"
	"os"
	"strings"
	"sync"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

// shared is the one server of a test binary. Starting one takes a second, too
// long to repeat for each test, and only a variable outlives a test.
var shared struct {
	sync.Mutex
	inMain bool
	server *Server
}

// Main runs the tests and then stops the server that URL started, if any.
// Call it from TestMain.
func Main(m *testing.M) { os.Exit(Run(m)) }

// Run is Main for a caller that exits by itself.
func Run(m *testing.M) int {
	shared.inMain = true
	code := m.Run()
	if shared.server != nil {
		shared.server.destroy()
	}
	return code
}

// URL returns the address of a new, empty database, dropped when the test ends.
func URL(t testing.TB) string {
	t.Helper()
	s := sharedServer(t)
	name := "test_" + strings.ToLower(rand.Text())
	if err := s.exec(context.Background(), "CREATE DATABASE "+name); err != nil {
		t.Fatalf("creating a database: %v", err)
	}
	t.Cleanup(func() {
		if err := s.exec(context.Background(), "DROP DATABASE "+name+" WITH (FORCE)"); err != nil {
			t.Errorf("dropping a database: %v", err)
		}
	})
	return s.databaseURL(name)
}

func sharedServer(t testing.TB) *Server {
	t.Helper()
	testtool.Need(t, "initdb")
	shared.Lock()
	defer shared.Unlock()
	if !shared.inMain {
		t.Fatal("pgtest.URL needs: func TestMain(m *testing.M) { pgtest.Main(m) }")
	}
	if shared.server == nil {
		shared.server = launch(t)
	}
	return shared.server
}
