package signin_test

import (
	"testing"

	"github.com/pquerna/otp/totp"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// startRequiring runs a server that asks admins for a second factor. The owner's session predates that setting.
func startRequiring(t *testing.T) (*apptest.Server, *apptest.Client) {
	t.Helper()
	s, owner := start(t, "--upstream", apptest.Upstream(t))
	owner.Put("/api/settings", object{"second_factor_from": "admin"}).Want(200)
	return s, owner
}

// actsAs checks the role that the API, the guarded app and a superadmin's route each see.
func actsAs(s *apptest.Server, want role.Role, clients ...*apptest.Client) {
	for _, c := range clients {
		c.Me().Want(200).Has("role", want)
		c.Get(s.Origin()+"/").Want(200).Has("headers.remote-role", want)
		if r := c.Get("/api/users"); want == role.Superadmin {
			r.Want(200)
		} else {
			r.Want(403, "forbidden").Says("second factor")
		}
	}
}

func TestPromotionWaitsUntilAFactorIsEnrolled(t *testing.T) {
	s, owner := startRequiring(t)
	bearer := s.Person("user", role.User)
	browser, key := s.Browser("user"), bearer.NewKey(object{"manage": true})
	keySession := s.Nobody().Post("/api/auth/login/key", object{"key": key.Token}).Want(200).Session()
	owner.Put("/api/users/"+bearer.ID, object{"role": "admin"}).Want(200)
	owner.Put("/api/users/"+bearer.ID, object{"role": "superadmin"}).Want(200).Has("role", "superadmin")
	laterKey := bearer.NewKey(object{"manage": true})
	actsAs(s, role.User, bearer, browser, key, keySession, laterKey)
	browser.Me().Has("pending_role", "superadmin")
	browser.Put("/api/settings", object{"second_factor_from": "nobody"}).Want(403, "forbidden")

	app := s.EnrolTOTP(browser)
	actsAs(s, role.Superadmin, browser, key, keySession, laterKey)
	browser.Me().Has("pending_role", nil)

	// The other session has shown no factor, so it can neither use the role nor get hold of something that can.
	actsAs(s, role.User, bearer)
	for _, route := range []string{"/api/keys", "/api/auth/recovery-codes", "/api/auth/passkeys/register"} {
		bearer.Post(route, object{"name": "way round"}).Want(403, "reauthentication_required")
	}
	bearer.Post("/api/auth/reauthenticate", object{"password": password}).Want(401, "second_factor_required")
	bearer.Post("/api/auth/reauthenticate", object{"password": password, "code": app.Code(1)}).Want(204)
	actsAs(s, role.Superadmin, bearer)
}

func TestPromotionWaitsUntilAnExistingPasskeyIsShown(t *testing.T) {
	s, owner := startRequiring(t)
	passkey := s.AddPasskey(s.Person("user", role.User))
	byPassword := s.Nobody().Login("user", password).Want(200).Session()
	byPasskey := s.Nobody().Post("/api/auth/login/passkey", passkey.Answer()).Want(200).Session()
	key := byPassword.NewKey(object{"manage": true})
	owner.Put("/api/users/"+byPassword.ID, object{"role": "superadmin"}).Want(200)
	actsAs(s, role.Superadmin, byPasskey)
	actsAs(s, role.User, byPassword, key)
	byPassword.Post("/api/auth/totp", nil).Want(403, "reauthentication_required")
	byPassword.Put("/api/users/"+byPassword.ID+"/password", object{"current_password": password, "new_password": newPassword}).Want(200)
	byPassword.Delete("/api/auth/passkeys/"+passkey.ID).Want(403, "reauthentication_required")
	byPassword.Post("/api/auth/reauthenticate", passkey.Answer()).Want(204)
	actsAs(s, role.Superadmin, byPassword, key)
}

func TestPromotionHoldsAtOnceWhereNoFactorIsOwed(t *testing.T) {
	s, owner := startRequiring(t)
	enrolled, waiting := s.Person("enrolled", role.User), s.Person("waiting", role.User)
	s.EnrolTOTP(enrolled)
	key := enrolled.NewKey(object{"manage": true})
	for _, c := range []*apptest.Client{enrolled, waiting} {
		owner.Put("/api/users/"+c.ID, object{"role": "superadmin"}).Want(200)
	}
	actsAs(s, role.Superadmin, enrolled, key)
	actsAs(s, role.User, waiting)
	owner.Put("/api/settings", object{"second_factor_from": "nobody"}).Want(200)
	actsAs(s, role.Superadmin, waiting)
}

func TestFactorThatWasRemovedNoLongerCountsAsShown(t *testing.T) {
	s, owner := startRequiring(t)
	c := s.Person("user", role.User)
	s.EnrolTOTP(c)
	c.Delete("/api/auth/totp").Want(204)
	owner.Put("/api/users/"+c.ID, object{"role": "superadmin"}).Want(200)
	actsAs(s, role.User, c)
	s.EnrolTOTP(c)
	actsAs(s, role.Superadmin, c)
}

func TestHeldSessionCannotFinishAnEnrolmentOnceAnotherHas(t *testing.T) {
	s, owner := startRequiring(t)
	held := s.Person("user", role.User)
	owner.Put("/api/users/"+held.ID, object{"role": "superadmin"}).Want(200)
	shared := held.Post("/api/auth/totp", nil).Want(200).Text("secret")
	browser := s.Browser("user")
	s.AddPasskey(browser)
	code, err := totp.GenerateCode(shared, s.Clock.Now())
	apptest.Check(t, err)
	held.Post("/api/auth/totp/confirm", object{"code": code}).Want(403, "reauthentication_required")
	actsAs(s, role.User, held)
	browser.Post("/api/auth/totp/confirm", object{"code": code}).Want(200)
	actsAs(s, role.Superadmin, browser)
}

func TestSessionAloneCannotLockItsOwnerOut(t *testing.T) {
	s, owner := start(t)
	s.AddProvider(owner, "github", nil)
	stolen := s.Browser("owner")
	app := s.EnrolTOTP(stolen)
	owner.Put("/api/settings", object{"second_factor_from": "admin"}).Want(200)
	guess := object{"provider": "github", "code": "000000"}
	for range 5 {
		stolen.Post("/api/auth/reauthenticate/oauth", guess).Want(401, "invalid_code")
	}
	stolen.Post("/api/auth/reauthenticate/oauth", guess).Want(429, "too_many_attempts")
	s.Nobody().SecondFactor(challenge(s, "owner"), app.Code(1)).Want(200)
}

func TestAppSaysWhenOnlyASecondFactorIsMissing(t *testing.T) {
	s, owner := startRequiring(t)
	rules := []object{{"path": "/admin/*", "min_role": "admin"}, {"path": "/root/*", "min_role": "superadmin"}}
	owner.Put("/api/apps/"+owner.Get("/api/apps").Text("apps.0.id"), object{"rules": rules}).Want(200)
	s.AddUser("user", role.User)
	browser := s.Browser("user")
	owner.Put("/api/users/"+browser.ID, object{"role": "admin"}).Want(200)
	browser.Navigate(s.Origin() + "/admin/").Want(403).Says("second factor").Says(`href="/_stagedoor/account"`)
	browser.Navigate(s.Origin() + "/root/").Want(403).Says("Ask your administrator")
	s.EnrolTOTP(browser)
	browser.Navigate(s.Origin() + "/admin/").Want(200)
}
