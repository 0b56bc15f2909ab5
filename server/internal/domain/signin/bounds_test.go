package signin_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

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

func TestRefusalsThatNoLockSlowsAreCountedInOneRow(t *testing.T) {
	s, owner := start(t)
	temporary := owner.Post("/api/users", object{"username": "added", "role": "user"}).Want(201).Text("temporary_password")
	// To the start of an hour, so that all the attempts fall within it.
	s.Clock.Advance(s.Clock.Now().Add(8 * 24 * time.Hour).Truncate(time.Hour).Sub(s.Clock.Now()))
	for range 7 {
		challenge := s.Nobody().Post("/api/auth/passkeys/challenge", nil).Want(200).Text("challenge")
		s.Nobody().Post("/api/auth/login/passkey", object{"passkey": object{"challenge": challenge, "response": object{}}}).Want(401, "invalid_passkey")
		s.Nobody().Login("added", temporary).Want(401, "invalid_credentials").Says("has expired")
	}
	s.Nobody().Login("owner", password).Want(200).Session().Get("/api/audit?outcome=failure").Want(200).Has("events.*.count", "[7 7]")
}
