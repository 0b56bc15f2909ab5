package signin_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
)

func TestStrangersGetInOnlyWhereAllowed(t *testing.T) {
	s, owner := start(t)
	owner.Put("/api/users/"+owner.ID, object{"email": "owner@example.com"}).Want(200)
	p := s.AddProvider(owner, "github", nil)
	try := func(user idptest.User, want string) *apptest.Client {
		t.Helper()
		c := s.NewBrowser()
		p.SetUser(user)
		apptest.Equal(t, fmt.Sprint(user), p.SignIn(c).Query().Get("error"), want)
		return c
	}
	colleague := idptest.User{Subject: "1", Login: "one", Email: "one@Example.com", EmailVerified: true}
	try(colleague, "not_linked")
	owner.Put(p.Path, object{"role": "superadmin"}).Want(400)
	owner.Put(p.Path, object{"allowed_domains": []string{"@example.com"}, "allowed_orgs": []string{"Studio"}, "role": "readonly", "groups": []string{"crew"}}).Want(200)
	try(idptest.User{Subject: "2", Email: "two@example.com"}, "not_linked")
	try(idptest.User{Subject: "3", Email: "three@notexample.com", EmailVerified: true, PendingOrgs: []string{"studio"}}, "not_linked")
	try(idptest.User{Subject: "4", Email: "owner@example.com", EmailVerified: true}, "account_exists")
	try(idptest.User{Subject: "5", Login: "owner", Orgs: []string{"studio"}}, "").Me().Has("username", "owner@github")
	id := try(colleague, "").Me().Has("role", "readonly").Has("groups", "[crew]").Has("has_password", false).Text("id")

	// The subject identifies them, whatever else changes.
	colleague.Login, colleague.Email = "renamed", "renamed@example.com"
	c := try(colleague, "")
	c.Me().Has("id", id)
	second := s.AddProvider(owner, "oidc", nil)
	second.SetUser(colleague)
	apptest.Equal(t, "the same subject at another provider", second.SignIn(s.NewBrowser()).Query().Get("error"), "not_linked")
	owner.Delete(second.Path).Want(204)
	owner.Put(p.Path, object{"base_url": "https://other.test", "client_secret": "x"}).Want(409)
	owner.Put(p.Path, object{"enabled": false}).Want(200)
	c.Me().Want(200)
	c.Post("/api/auth/oauth/initiate", object{"provider": "github"}).Want(403, "method_disabled")
	s.Nobody().Get("/api/auth/options").Has("providers", "[]")
}

func TestProviderSignInsAreBoundToTheirBrowserAndSurviveEachOther(t *testing.T) {
	s, owner := start(t)
	p := s.AddProvider(owner, "oidc", object{"allowed_domains": []string{"example.com"}})
	p.SetUser(idptest.User{Subject: "1", Email: "one@example.com", EmailVerified: true})
	c, victim := s.NewBrowser(), s.NewBrowser()
	visit := func(next string) string { return p.Visit(c, "/api/auth/oauth/initiate", next) }
	ends := func(c *apptest.Client, callback, want string) {
		t.Helper()
		apptest.Equal(t, "ends at", c.Get(callback).Want(303).Header.Get("Location"), want)
	}
	ends(victim, visit(""), "/login?error=invalid_challenge&provider=oidc")
	victim.Me().Want(401)
	first, second, evil, late := visit("/one#a"), visit("/two"), visit("https://evil.test/"), visit("")
	ends(c, second, "/two")
	ends(c, first, "/one#a")
	ends(c, evil, "/")
	s.Clock.Advance(10 * time.Minute)
	ends(c, late, "/login?error=invalid_challenge&provider=")

	p.Deny(true)
	ends(c, visit("/x"), "/login?error=provider_cancelled&next=%2Fx&provider=oidc")
	p.Deny(false)
	callback := visit("")
	p.Close()
	ends(c, callback, "/login?error=bad_gateway&provider=oidc")
}

func TestNobodyRemovesTheirLastWayIn(t *testing.T) {
	s, owner := start(t)
	p := s.AddProvider(owner, "oidc", object{"allowed_domains": []string{"example.com"}})
	person := idptest.User{Subject: "1", Email: "one@example.com", EmailVerified: true}
	p.SetUser(person)
	c := s.NewBrowser()
	p.SignIn(c)
	id, link := c.Me().Text("id"), "/api/auth/identities/"+c.Get("/api/auth/methods").Text("identities.0.id")
	apptest.Equal(t, "linking someone else's", p.Link(s.Browser("owner")), "/account?error=conflict&provider=oidc")
	owner.Delete(link).Want(404)
	owner.Put("/api/users/"+id, object{"role": "superadmin"}).Want(200)
	c.Delete(link).Want(409)
	c.Put(p.Path, object{"enabled": false}).Want(409)
	c.Delete(p.Path).Want(409)

	s.Clock.Advance(10 * time.Minute)
	setPassword := func() *apptest.Reply { return c.Put("/api/users/"+id+"/password", object{"new_password": newPassword}) }
	reauthenticate := func() { c.Get(p.Visit(c, "/api/auth/reauthenticate/oauth", "/account")).Want(303) }
	p.SetUser(idptest.User{Subject: "someone else"})
	reauthenticate()
	setPassword().Want(403, "reauthentication_required")
	p.SetUser(person)
	reauthenticate()
	setPassword().Want(200).Has("has_password", true)
	c.Delete(link).Want(204)
}
