package signin_test

import (
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestBrowserReauthenticatesWithARequiredFactor(t *testing.T) {
	s, owner := start(t)
	p := s.AddProvider(owner, "oidc", nil)
	bearer := s.Person("admin", role.Admin)
	browser, older := s.Browser("admin"), s.Browser("admin")
	apptest.Database{"--data-dir", s.Config.DataDir}.Exec(t, "UPDATE api_keys SET reauth_with_factor = false WHERE id = '"+older.Me().Text("session.id")+"'")
	p.Link(browser)
	app := s.EnrolTOTP(browser)
	reauthenticate := func(c *apptest.Client, body object) *apptest.Reply { return c.Post("/api/auth/reauthenticate", body) }
	sensitive := func() *apptest.Reply { return browser.Post("/api/keys", object{"name": "k"}) }
	reauthenticate(browser, object{"password": password}).Want(204)

	owner.Put("/api/settings", object{"second_factor_from": "admin"}).Want(200)
	s.Clock.Advance(10 * time.Minute)
	reauthenticate(bearer, object{"password": password}).Want(204)
	reauthenticate(older, object{"password": password}).Want(204)
	browser.Get("/api/auth/methods").Has("reauthentication_needs_factor", true)
	reauthenticate(browser, object{"password": password}).Want(401, "second_factor_required").Has("methods", "[totp]")
	reauthenticate(browser, object{"password": "wrong", "code": app.Code(0)}).Want(401, "invalid_password")
	reauthenticate(browser, object{"password": password, "code": "000000x"}).Want(401, "invalid_code").Says("clock")
	browser.Post("/api/auth/reauthenticate/oauth", object{"provider": p.Name}).Want(401, "second_factor_required")
	sensitive().Want(403, "reauthentication_required")
	reauthenticate(browser, object{"password": password, "code": app.Code(0)}).Want(204)
	sensitive().Want(201)

	s.Clock.Advance(10 * time.Minute)
	browser.Put("/api/users/"+browser.ID+"/password", object{"current_password": password, "new_password": newPassword}).Want(200)
	sensitive().Want(403, "reauthentication_required")
	browser.Navigate(browser.Post("/api/auth/reauthenticate/oauth", object{"provider": p.Name, "code": app.Code(0)}).Want(200).Text("auth_url"))
	sensitive().Want(201)
}

func TestNewPasswordKeepsTheCountOfWrongCodes(t *testing.T) {
	for name, replace := range map[string]func(s *apptest.Server, owner *apptest.Client){
		"mailed reset": func(s *apptest.Server, owner *apptest.Client) {
			owner.Put("/api/users/"+owner.ID, object{"email": "owner@example.com"}).Want(200)
			confirmReset(s.NewBrowser(), s.AddMailbox(owner).ResetToken(s.Nobody(), "owner@example.com")).Want(401, "second_factor_required")
		},
		"change": func(_ *apptest.Server, owner *apptest.Client) {
			owner.Put("/api/users/"+owner.ID+"/password", object{"current_password": password, "new_password": newPassword}).Want(200)
		},
	} {
		t.Run(name, func(t *testing.T) {
			s, owner := start(t)
			app := s.EnrolTOTP(owner)
			for range 4 {
				s.Nobody().SecondFactor(challenge(s, "owner"), "000000x").Want(401, "invalid_code").Says("clock")
			}
			s.Clock.Advance(2 * time.Minute)
			replace(s, owner)
			answer := func(code string) *apptest.Reply {
				return s.Nobody().SecondFactor(s.Nobody().Login("owner", newPassword).Text("challenge"), code)
			}
			answer("000000x").Want(401, "invalid_code")
			answer(app.Code(0)).Want(429, "too_many_attempts")
			s.Clock.Advance(15 * time.Minute)
			answer(app.Code(0)).Want(200)
		})
	}
}
