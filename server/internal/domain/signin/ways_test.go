package signin_test

import (
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
)

func TestEveryWayInObeysTheSameRules(t *testing.T) {
	s, owner := start(t, "--upstream", apptest.Upstream(t))
	mailbox := s.AddMailbox(owner)
	providers := []*apptest.Provider{s.AddProvider(owner, "github", nil), s.AddProvider(owner, "google", nil), s.AddProvider(owner, "oidc", nil)}

	// The results are for: password, api_key, passkey, the three providers, and a reset link.
	const refused, code, change = "invalid_credentials", "second_factor_required", "password_change_required"
	for name, want := range map[string][]string{
		"plain":     {"password", "api_key", "passkey", "oauth_github", "oauth_google", "oauth_oidc", "password"},
		"disabled":  {refused, refused, refused, refused, refused, refused, "invalid_challenge"},
		"temporary": {change, change, change, change, change, change, "password"},
		"totp":      {code, "api_key", "passkey", code, code, code, code},
	} {
		u, email := s.AddUser(name, role.User), name+"@example.com"
		owner.Put("/api/users/"+u.ID, object{"email": email}).Want(200)
		own := s.Browser(name)
		key, passkey, current := own.NewKey(nil), s.AddPasskey(own), password
		for _, p := range providers {
			p.SetUser(idptest.User{Subject: name})
			apptest.Equal(t, "linking", p.Link(own), "/_stagedoor/account?linked="+p.Name)
		}
		switch name {
		case "temporary":
			current = owner.Post("/api/users/"+u.ID+"/password", nil).Text("temporary_password")
		case "totp":
			s.EnrolTOTP(own)
		}
		token := mailbox.ResetToken(s.Nobody(), email)
		if name == "disabled" {
			owner.Put("/api/users/"+u.ID, object{"active": false}).Want(200)
		}

		var got []string
		// A way's result is its refusal, else the app's, else the session's provider.
		try := func(way func(c *apptest.Client) string) {
			c := s.NewBrowser()
			result, app := way(c), c.Get(s.Origin()+"/")
			switch {
			case result != "<nil>" && result != "":
				app.Want(401)
			case app.Status != 200:
				result = app.Text("error")
			default:
				result = c.Me().Has("username", name).Text("session.provider")
			}
			got = append(got, result)
		}
		post := func(route string, body object) {
			body["transport"] = "cookie"
			try(func(c *apptest.Client) string { return c.Post(route, body).Text("error") })
		}
		post("/api/auth/login", object{"username": name, "password": current})
		post("/api/auth/login/key", object{"key": key.Token})
		post("/api/auth/login/passkey", passkey.Answer())
		for _, p := range providers {
			try(func(c *apptest.Client) string {
				if query := p.SignIn(c).Query(); !query.Has("challenge") {
					return query.Get("error")
				}
				return code
			})
		}
		post("/api/auth/password-reset/confirm", object{"token": token, "new_password": newPassword})
		apptest.Equal(t, name, got, want)
	}
}

func TestOneTimeSecretsSucceedOnceInTwenty(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t, "--public-url", "http://localhost:1")
		servers, owner := []*apptest.Server{s, s.Sibling()}, s.Owner()
		once := func(what string, request func(i int, s *apptest.Server) *apptest.Reply) {
			apptest.Equal(t, what, apptest.Race(20, func(i int) *apptest.Reply { return request(i, servers[i%2]) })[200], 1)
			s.Clock.Advance(2 * time.Minute)
		}
		for _, name := range []string{"totp", "recovery"} {
			app := s.EnrolTOTP(s.Person(name, role.User))
			code, challenges := map[string]string{"totp": app.Code(1), "recovery": app.RecoveryCodes[0]}[name], make([]string, 20)
			for i := range challenges {
				challenges[i] = challenge(s, name)
			}
			once(name, func(i int, s *apptest.Server) *apptest.Reply { return s.Nobody().SecondFactor(challenges[i], code) })
		}

		owner.Put("/api/users/"+s.AddUser("reset", role.User).ID, object{"email": "reset@example.com"}).Want(200)
		token := s.AddMailbox(owner).ResetToken(s.Nobody(), "reset@example.com")
		once("reset link", func(_ int, s *apptest.Server) *apptest.Reply { return confirmReset(s.NewBrowser(), token) })

		answer := s.AddPasskey(owner).Answer()
		once("passkey challenge", func(_ int, s *apptest.Server) *apptest.Reply {
			return s.Nobody().Post("/api/auth/login/passkey", answer)
		})

		p, browser := s.AddProvider(owner, "oidc", object{"allowed_domains": []string{"example.com"}}), s.NewBrowser()
		p.SetUser(idptest.User{Subject: "1", Email: "new@example.com", EmailVerified: true})
		callback := strings.TrimPrefix(p.Visit(browser, "/api/auth/oauth/initiate", "/after"), "http://localhost:1")
		var refused atomic.Int64
		once("OAuth state", func(_ int, s *apptest.Server) *apptest.Reply {
			r := browser.On(s).Get(callback)
			if to := r.Header.Get("Location"); to == "/after" {
				r.Status = 200
			} else if strings.Contains(to, "invalid_challenge") {
				refused.Add(1)
			}
			return r
		})
		apptest.Equal(t, "refused by us, and not by the provider", refused.Load(), 19)
	})
}

func TestKeySessionHasTheKeysLimitsAndEndsWithIt(t *testing.T) {
	s, owner := start(t, "--upstream", apptest.Upstream(t))
	key := owner.NewKey(object{"read_only": true, "expires_at": s.Clock.Now().Add(5 * time.Minute)})
	login := func(token string) *apptest.Reply { return s.Nobody().Post("/api/auth/login/key", object{"key": token}) }
	login(owner.Token).Want(401, "invalid_credentials")
	c := login(key.Token).Want(200).Has("user.session.limited", true).Session()
	c.Get(s.Origin() + "/").Want(200)
	c.Post(s.Origin()+"/", "x").Want(403)
	c.Get("/api/users").Want(403)
	c.Post("/api/keys", object{"name": "wider"}).Want(403)
	c.Post("/api/auth/reauthenticate", object{"password": password}).Want(403)
	owner.Put("/api/keys/"+key.KeyID, object{"disabled": true}).Want(200)
	owner.Put("/api/keys/"+key.KeyID, object{"disabled": false}).Want(200)
	c.Me().Want(401)

	for range 22 {
		c = login(key.Token).Want(200).Session()
	}
	apptest.Equal(t, "sessions, the owner's own among them", len(owner.Get("/api/auth/sessions").Value("sessions").([]any)), 21)
	owner.Put("/api/settings", object{"second_factor_from": "admin"}).Want(200)
	login(key.Token).Want(403, "factor_enrolment_required")
	owner.Put("/api/settings", object{"key_login": false}).Want(200)
	login(key.Token).Want(403, "method_disabled")
	key.Get(s.Origin() + "/").Want(200)
	s.Clock.Advance(5 * time.Minute)
	c.Me().Want(401)
}
