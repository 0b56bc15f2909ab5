package httpapi_test

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
)

type object = apptest.Object

const password = apptest.Password

func TestMain(m *testing.M) { pgtest.Main(m) }

// from makes a client's requests come from another address; the server must trust loopback as a proxy.
func from(c *apptest.Client, address string) *apptest.Client {
	return c.With("X-Forwarded-For", address)
}

func start(t *testing.T, flags ...string) (*apptest.Server, *apptest.Client) {
	t.Helper()
	t.Parallel()
	s := apptest.Start(t, flags...)
	return s, s.Owner()
}
