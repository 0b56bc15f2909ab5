package signin_test

import (
	"fmt"
	"regexp"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
)

func TestResetAccessClearsEveryWayIn(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		github, mailbox := s.AddProvider(owner, "github", nil), s.AddMailbox(owner)
		path := "/api/users/" + s.AddUser("victim", role.User).ID
		thief := s.Browser("victim")
		github.Link(thief)
		thief.Put("/api/auth/me", object{"email": "thief@example.com"}).Want(200)
		_, confirmation := mailbox.Link("thief@example.com")
		thief.Post("/api/auth/me/email/confirm", object{"token": confirmation}).Want(200)
		key, passkey := thief.NewKey(nil), s.AddPasskey(thief)

		ordinary := owner.Post(path+"/password", nil).Want(200).Has("remaining.*.kind", "[passkey linked_account email api_key]").Says("thief@example.com")
		github.SignIn(thief)
		thief.Put(path+"/password", object{"new_password": newPassword}).Want(200)
		s.EnrolTOTP(thief)
		pending := mailbox.ResetToken(s.Nobody(), "thief@example.com")
		github.SetUser(idptest.User{Subject: "second"})
		linking := github.Visit(thief, "/api/auth/identities", "")

		temporary := owner.Post(path+"/reset-access", nil).Want(200).Text("temporary_password")
		thief.Me().Want(401, "invalid_token")
		key.Me().Want(401, "invalid_token")
		s.Nobody().Post("/api/auth/login/passkey", passkey.Answer()).Want(401, "invalid_passkey")
		confirmReset(s.NewBrowser(), pending).Want(401, "invalid_challenge")
		thief.Get(linking).Want(303)
		for _, subject := range []string{"1001", "second"} {
			github.SetUser(idptest.User{Subject: subject})
			apptest.Equal(t, "GitHub account "+subject, github.SignIn(s.NewBrowser()).Query().Get("error"), "not_linked")
		}
		for _, old := range []string{newPassword, ordinary.Text("temporary_password")} {
			s.Nobody().Login("victim", old).Want(401, "invalid_credentials")
		}
		s.Nobody().Login("victim", temporary).Want(200).Has("user.password_change_required", true).Has("user.email", "")
		owner.Post(path+"/password", nil).Want(200).Has("remaining", "[]")
		owner.Get("/api/audit?action=user.reset_access").Has("events.*.target_name", "[victim]").Says("thief@example.com")
	})
}

func TestResetAccessKeepsOnlyAnEmailThatSomeoneElseSet(t *testing.T) {
	s, owner := start(t)
	for _, beforeUpgrade := range []bool{false, true} {
		for name, kept := range map[string]bool{"given": true, "own": false, "own-then-confirmed": false, "own-as-superadmin": false} {
			c := s.Person(fmt.Sprint(name, beforeUpgrade), role.Superadmin)
			path, email := "/api/users/"+c.ID, object{"email": fmt.Sprint(name, beforeUpgrade, "@example.com")}
			switch name {
			case "given":
				c.Put("/api/auth/me", object{"email": "earlier@example.com"}).Want(200)
				owner.Put(path, email).Want(200)
			case "own-as-superadmin":
				c.Put(path, email).Want(200)
			default:
				c.Put("/api/auth/me", email).Want(200)
			}
			if name == "own-then-confirmed" {
				owner.Put(path, email).Want(200)
			}
			if beforeUpgrade {
				apptest.Database{"--data-dir", s.Config.DataDir}.Exec(t, "UPDATE users SET email_source = ''")
			}
			remaining := owner.Post(path+"/reset-access", nil).Want(200).Text("remaining.*.kind")
			apptest.Equal(t, fmt.Sprint(email, " is named"), remaining == "[email]", kept)
			apptest.Equal(t, fmt.Sprint(email, " is kept"), owner.Get(path).Text("email") != "", kept)
		}
	}
}

func TestResetAccessRemovesAnOldEmailWhoseSourceIsForgotten(t *testing.T) {
	s, owner := start(t)
	db := apptest.Database{"--data-dir", s.Config.DataDir}
	for _, pruned := range []bool{false, true} {
		path := "/api/users/" + owner.Post("/api/users", object{"email": fmt.Sprint(pruned, "@example.com"), "role": "user"}).Want(201).Text("user.id")
		db.Exec(t, "UPDATE users SET email_source = ''")
		if pruned {
			db.Exec(t, "DELETE FROM audit_events")
		}
		owner.Post(path+"/reset-access", nil).Want(200)
		apptest.Equal(t, "the email is removed", owner.Get(path).Text("email") == "", pruned)
	}
}

func TestTemporaryPasswordLapsesAfterSevenDays(t *testing.T) {
	s, owner := start(t)
	other := "/api/users/" + s.AddUser("reset", role.User).ID
	imported := owner.Upload("/api/users/import", "file", []byte("username\nimported\n")).Want(200).Body
	temporary := map[string]string{
		"added":    owner.Post("/api/users", object{"username": "added", "role": "user"}).Want(201).Text("temporary_password"),
		"reset":    owner.Post(other+"/password", nil).Want(200).Text("temporary_password"),
		"imported": regexp.MustCompile(`imported,,,([\w-]+)`).FindStringSubmatch(imported)[1],
	}
	s.Clock.Advance(7*24*time.Hour - time.Second)
	for name, typed := range temporary {
		s.Nobody().Login(name, typed).Want(200)
	}
	s.Clock.Advance(time.Second)
	for name, typed := range temporary {
		s.Nobody().Login(name, typed).Want(401, "invalid_credentials").Says("has expired")
		s.Nobody().Login(name, "wrong").Want(401, "invalid_credentials").Says("is not right")
	}

	owner = s.Nobody().Login("owner", password).Want(200).Session()
	c := s.Nobody().Login("reset", owner.Post(other+"/password", nil).Text("temporary_password")).Want(200).Session()
	c.Put(other+"/password", object{"new_password": newPassword}).Want(200)
	s.Clock.Advance(8 * 24 * time.Hour)
	s.Nobody().Login("reset", newPassword).Want(200)
}

func TestSuperadminSignsEveryoneElseOut(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner, sibling := s.Owner(), s.Sibling()
		user := s.Person("user", role.User)
		key, ended := user.NewKey(nil), []*apptest.Client{user.On(sibling), s.Browser("user"), s.Browser("owner")}
		app, halfDone := s.EnrolTOTP(user), challenge(s, "user")
		for _, c := range ended {
			c.Me().Want(200)
		}
		owner.Delete("/api/sessions").Want(204)
		for _, c := range ended {
			c.Me().Want(401, "invalid_token")
		}
		s.Nobody().SecondFactor(halfDone, app.Code(1)).Want(401, "invalid_challenge")
		key.Me().Want(200)
		owner.Get("/api/audit?action=session.end").Want(200).Has("events.*.detail", "[everyone else's sessions ended]")
	})
}
