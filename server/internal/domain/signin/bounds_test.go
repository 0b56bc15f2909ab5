package signin_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
)

func TestPasskeysAreBoundedInNumberAndSize(t *testing.T) {
	s, _ := start(t)
	reader := s.Person("reader", role.Readonly)
	challenge := reader.Post("/api/auth/passkeys/register", nil).Want(200).Text("challenge")
	padded := object{"challenge": challenge, "response": object{"padding": strings.Repeat("x", 32<<10)}}
	reader.Post("/api/auth/passkeys", object{"name": "Laptop", "passkey": padded}).Want(413, "too_large").Says("32 KiB")
	for range 50 {
		s.AddPasskey(reader)
	}
	reader.Post("/api/auth/passkeys/register", nil).Want(409, "conflict").Says("50 passkeys")
}

func TestLinkedAccountsAreBounded(t *testing.T) {
	s, owner := start(t)
	p := s.AddProvider(owner, "github", nil)
	s.Person("reader", role.Readonly)
	browser := s.Browser("reader")
	link := func(n int) string {
		p.SetUser(idptest.User{Subject: fmt.Sprint(n + 1), Login: fmt.Sprint("login", n)})
		return p.Link(browser)
	}
	for n := range 50 {
		apptest.Equal(t, "within the bound", link(n), "/account?linked=github")
	}
	apptest.Equal(t, "beyond it", link(50), "/account?error=conflict&provider=github")
}
