package signin_test

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
)

type object = apptest.Object

const (
	password    = apptest.Password
	newPassword = "walnut harbour seven kites"
)

func TestMain(m *testing.M) { pgtest.Main(m) }

func start(t *testing.T, flags ...string) (*apptest.Server, *apptest.Client) {
	t.Helper()
	t.Parallel()
	s := apptest.Start(t, flags...)
	return s, s.Owner()
}

func challenge(s *apptest.Server, name string) string {
	return s.Nobody().Login(name, password).Want(401, "second_factor_required").Text("challenge")
}

func confirmReset(c *apptest.Client, token string) *apptest.Reply {
	return c.Post("/api/auth/password-reset/confirm", object{"token": token, "new_password": newPassword, "transport": "cookie"})
}
