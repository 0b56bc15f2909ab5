package signin_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
)

func TestCodesAllowOneStepOfDriftAndWorkOnce(t *testing.T) {
	s, owner := start(t)
	owner.Post("/api/auth/totp", nil).Want(200).Says("otpauth://totp/Stagedoor:owner").Says("data:image/png")
	owner.Post("/api/auth/totp/confirm", object{"code": "000000x"}).Want(401, "invalid_code")
	s.Nobody().Login("owner", password).Want(200)
	app := s.EnrolTOTP(owner)
	owner.Post("/api/auth/totp", nil).Want(409)
	s.Nobody().SecondFactor(challenge(s, "owner"), app.Code(0)).Want(401, "invalid_code")

	s.Clock.Advance(5 * time.Minute)
	for _, c := range []struct{ steps, status int }{{-2, 401}, {2, 401}, {-1, 200}, {-1, 401}, {1, 200}} {
		s.Nobody().SecondFactor(challenge(s, "owner"), app.Code(c.steps)).Want(c.status)
	}
	stale := challenge(s, "owner")
	s.Clock.Advance(5 * time.Minute)
	s.Nobody().SecondFactor(stale, app.Code(0)).Want(401, "invalid_challenge")
}

func TestWrongCodesLockEvenBetweenRightPasswords(t *testing.T) {
	s, owner := start(t)
	app := s.EnrolTOTP(owner)
	early := challenge(s, "owner")
	for range 5 {
		s.Nobody().SecondFactor(challenge(s, "owner"), "000000x").Want(401, "invalid_code")
	}
	s.Clock.Advance(2 * time.Minute)
	s.Nobody().SecondFactor(early, app.Code(0)).Want(429)
}

func TestManyDeviceTokensBuyNoMoreCodeGuesses(t *testing.T) {
	s, owner := start(t)
	browsers := []*apptest.Client{s.Browser("owner"), s.Browser("owner"), s.Browser("owner")}
	s.EnrolTOTP(owner)
	first := challenge(s, "owner")
	apptest.Equal(t, "statuses", apptest.Race(12, func(i int) *apptest.Reply { return browsers[i%3].SecondFactor(first, "000000x") }), map[int]int{401: 5, 429: 7})
}

func TestChallengeAfterAProviderIsItsBrowsersAndIgnoresThePasswordLock(t *testing.T) {
	s, owner := start(t)
	p, c := s.AddProvider(owner, "oidc", nil), s.NewBrowser()
	p.SetUser(idptest.User{Subject: "1"})
	p.Link(s.Browser("owner"))
	app := s.EnrolTOTP(owner)
	for range 5 {
		s.Nobody().Login("owner", "wrong").Want(401)
	}
	inURL := p.SignIn(c).Query().Get("challenge")
	s.NewBrowser().SecondFactor(inURL, app.Code(1)).Want(401, "invalid_challenge")
	c.SecondFactor(inURL, app.Code(1)).Want(200).Has("user.session.provider", "oauth_oidc")
}

func TestRecoveryCodesAreSingleUseHashedAndRenewable(t *testing.T) {
	s, owner := start(t)
	app := s.EnrolTOTP(owner)
	apptest.Equal(t, "codes", len(app.RecoveryCodes), 10)
	browser := s.NewBrowser()
	first := browser.Post("/api/auth/login", object{"username": "owner", "password": password, "transport": "cookie"}).Want(401).Text("challenge")
	browser.With("X-Requested-With", "").SecondFactor(first, app.RecoveryCodes[0]).Want(403, "csrf")
	browser.SecondFactor(first, " "+strings.ToUpper(app.RecoveryCodes[0])).Want(200).Has("token", nil)
	browser.SecondFactor(first, app.RecoveryCodes[1]).Want(401, "invalid_challenge")
	browser.Get("/api/auth/methods").Has("recovery_codes_left", 9)

	renewed := owner.Post("/api/auth/recovery-codes", nil).Want(200).Text("recovery_codes.0")
	s.Nobody().SecondFactor(challenge(s, "owner"), app.RecoveryCodes[1]).Want(401)
	s.Nobody().SecondFactor(challenge(s, "owner"), renewed).Want(200)

	p := s.AddProvider(owner, "oidc", nil)
	s.AddMailbox(owner)
	shown := owner.Get("/api/providers").Body + owner.Get("/api/settings/email").Body + owner.Get("/api/audit").Body
	s.Stop()
	stored, err := os.ReadFile(filepath.Join(s.Config.DataDir, "stagedoor.db"))
	apptest.Check(t, err)
	for _, hidden := range []string{app.Secret, renewed, strings.ReplaceAll(renewed, "-", ""), p.ClientSecret, "smtp-password"} {
		apptest.Equal(t, hidden+" can be read", strings.Contains(string(stored)+shown+s.Log.String(), hidden), false)
	}
}

func TestRequiredFactorIsEnrolledAtTheNextSignIn(t *testing.T) {
	s, owner := start(t, "--upstream", apptest.Upstream(t))
	key := s.Person("admin", role.Admin).NewKey(nil)
	owner.Put("/api/settings", object{"second_factor_from": "admin"}).Want(200)
	s.Person("user", role.User).Get("/api/keys").Want(200)
	key.Get(s.Origin() + "/").Want(200)

	c, thief := s.Browser("admin"), s.Browser("admin")
	c.Me().Has("factor_enrolment_required", true)
	c.Post("/api/keys", object{"name": "way round"}).Want(403, "factor_enrolment_required")
	c.Get(s.Origin()+"/").Want(403, "factor_enrolment_required")
	passkey := s.AddPasskey(c)
	c.Get(s.Origin() + "/").Want(200)
	thief.Me().Want(401)

	s.Nobody().Login("admin", password).Want(401, "second_factor_required").Has("methods", "[passkey]")
	c.Delete("/api/auth/passkeys/" + passkey.ID).Want(409)
	s.EnrolTOTP(c)
	c.Delete("/api/auth/passkeys/" + passkey.ID).Want(204)
	c.Delete("/api/auth/totp").Want(409)

	owner.Get("/api/users/"+c.ID).Has("has_second_factor", true)
	owner.Post("/api/users/"+c.ID+"/reset-factors", nil).Want(204)
	c.Me().Want(401)
	s.Browser("admin").Me().Has("factor_enrolment_required", true)
	owner.Get("/api/audit?action=user.reset_factors").Has("events.*.target_name", "[admin]")
}

func TestPasskeyIsVerifiedAndSparedByTheLock(t *testing.T) {
	s, owner := start(t)
	passkey, other := s.AddPasskey(owner), s.Person("other", role.User)
	login := func(p apptest.Passkey) *apptest.Reply { return s.Nobody().Post("/api/auth/login/passkey", p.Answer()) }
	phished, unverified, borrowed := *passkey, *passkey, *passkey
	phished.Party.Origin = "http://localhost:1"
	unverified.Device.Options.UserNotVerified = true
	borrowed.Device.Options.UserHandle = []byte(other.ID)
	for _, bad := range []apptest.Passkey{phished, unverified, borrowed} {
		login(bad).Want(401, "invalid_passkey")
	}
	other.Post("/api/auth/reauthenticate", passkey.Answer()).Want(401, "invalid_passkey")
	other.Delete("/api/auth/passkeys/" + passkey.ID).Want(404)

	for range 5 {
		s.Nobody().Login("owner", "wrong").Want(401)
	}
	passkey.Credential.Counter = 5
	c := login(*passkey).Want(200).Session()
	login(*passkey).Want(401, "invalid_passkey")

	// A fresh passkey stands in for the current password, and a stale one does not.
	s.Clock.Advance(10 * time.Minute)
	change := func() *apptest.Reply {
		return c.Put("/api/users/"+c.ID+"/password", object{"new_password": newPassword})
	}
	change().Want(400)
	passkey.Credential.Counter = 6
	c.Post("/api/auth/reauthenticate", passkey.Answer()).Want(204)
	change().Want(200)
	c.Put("/api/auth/passkeys/"+passkey.ID, object{"name": "Phone"}).Want(204)
	c.Get("/api/auth/methods").Has("passkeys.*.name", "[Phone]")
}

func TestAddressesWithoutPasskeysSayWhy(t *testing.T) {
	t.Parallel()
	for address, why := range map[string]string{"http://login.example": "plain http", "https://192.0.2.1": "IP address"} {
		c := apptest.Start(t, "--public-url", address).Nobody()
		c.Get("/api/auth/options").Has("passkeys", false).Says(why)
		c.Post("/api/auth/passkeys/challenge", nil).Want(403, "method_disabled")
	}
}
