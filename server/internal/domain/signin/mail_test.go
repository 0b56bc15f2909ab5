package signin_test

import (
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestResetLinkIsPrivateShortLivedAndEndsSessions(t *testing.T) {
	s, owner := start(t, "--public-url", "https://login.example")
	ask := func(name string) *apptest.Reply {
		return s.Nobody().With("Host", "evil.test").Post("/api/auth/password-reset", object{"username": name, "next": "/a#b"})
	}
	ask("user").Want(403, "method_disabled")
	mailbox, user := s.AddMailbox(owner), s.Person("user", role.User)
	owner.Put("/api/users/"+user.ID, object{"email": "user@example.com"}).Want(200)

	apptest.Equal(t, "replies", ask("unknown").Want(202).Body, ask("USER").Want(202).Body)
	link, token := mailbox.Link("user@example.com")
	apptest.Equal(t, "link", link, "https://login.example/reset?next=%2Fa%23b")
	s.Nobody().Get("/reset?token=" + token).Want(200)
	s.Nobody().Post("/api/auth/password-reset/confirm", object{"token": token, "new_password": "short"}).Want(400, "weak_password")
	spare := mailbox.ResetToken(s.Nobody(), "user@example.com")
	confirmReset(s.NewBrowser(), token).Want(200)
	user.Me().Want(401)
	confirmReset(s.NewBrowser(), spare).Want(401, "invalid_challenge")
	s.Nobody().Login("user", newPassword).Want(200)

	late := mailbox.ResetToken(s.Nobody(), "user@example.com")
	s.Clock.Advance(30 * time.Minute)
	confirmReset(s.NewBrowser(), late).Want(401, "invalid_challenge")

	for range 10 {
		ask("user").Want(202)
	}
	ask("unknown").Want(429)
	s.Stop()
	_, more := mailbox.Next(100 * time.Millisecond)
	apptest.Equal(t, "a fourth message within the hour", more, false)
}

func TestChangedAddressIsConfirmedBeforeItGetsResets(t *testing.T) {
	s, owner := start(t)
	mailbox, user := s.AddMailbox(owner), s.Person("user", role.User)
	confirm := func(c *apptest.Client, token string) *apptest.Reply {
		return c.Post("/api/auth/me/email/confirm", object{"token": token})
	}
	user.Put("/api/auth/me", object{"email": "first@example.com"}).Want(200)
	_, outdated := mailbox.Link("first@example.com")
	user.Put("/api/auth/me", object{"email": "second@example.com"}).Want(200)
	_, token := mailbox.Link("second@example.com")

	s.Nobody().Post("/api/auth/password-reset", object{"username": "user"}).Want(202)
	s.Service().SignIn.Mail.Close()
	owner.Get("/api/audit?action=password.reset_link").Has("events", "[]")
	confirmReset(s.NewBrowser(), token).Want(401)
	confirm(user, outdated).Want(401, "invalid_challenge")
	confirm(owner, token).Want(401, "invalid_challenge")
	confirm(user, token).Want(200).Has("email_confirmed", true)

	reset := mailbox.ResetToken(s.Nobody(), "second@example.com")
	owner.Put("/api/users/"+user.ID, object{"email": "third@example.com"}).Want(200)
	confirmReset(s.NewBrowser(), reset).Want(401, "invalid_challenge")
}

func TestInvitationAndTestMessage(t *testing.T) {
	s, owner := start(t)
	mailbox := s.AddMailbox(owner)
	id := owner.Post("/api/users", object{"email": "new@example.com", "role": "user"}).Text("user.id")
	owner.Post("/api/users/"+owner.ID+"/invite", nil).Want(409)
	owner.Post("/api/users/"+id+"/invite", nil).Want(204)
	_, token := mailbox.Link("new@example.com")
	owner.Post("/api/settings/email/test", object{"to": "to@example.com"}).Want(204)
	owner.Put("/api/settings/email", object{"port": 1}).Want(400).Says("password again")
	owner.Put("/api/settings/email", object{"password": "wrong"}).Want(200)
	owner.Post("/api/settings/email/test", object{"to": "to@example.com"}).Want(502).Says("535")
	owner.Delete("/api/settings/email").Want(204)
	s.Nobody().Get("/api/auth/options").Has("email", false)

	s.Clock.Advance(71 * time.Hour)
	confirmReset(s.NewBrowser(), token).Want(200).Has("user.password_change_required", false)
}
