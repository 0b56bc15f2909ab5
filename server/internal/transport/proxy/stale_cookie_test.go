package proxy_test

import (
	"net/http"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// staleFirst puts a dead cookie of the same name before each of ours, as a browser does with one from a parent domain.
type staleFirst struct{ http.RoundTripper }

func (s staleFirst) RoundTrip(r *http.Request) (*http.Response, error) {
	r = r.Clone(r.Context())
	var stale []string
	for _, c := range r.Cookies() {
		stale = append(stale, c.Name+"=web_"+strings.Repeat("a", 32))
	}
	r.Header.Set("Cookie", strings.Join(append(stale, r.Header.Get("Cookie")), "; "))
	return s.RoundTripper.RoundTrip(r)
}

func TestStaleCookieOfTheSameNameBlocksNothing(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t)
	app := s.Owner().Post("/api/apps", apptest.Object{"name": "Wiki", "url": "http://wiki.test:" + s.Port(), "upstream": apptest.Upstream(t)}).Want(201).Text("url")
	browser := s.Browser("owner")
	browser.HTTP.Transport = staleFirst{browser.HTTP.Transport}
	browser.Me().Want(200)
	browser.Navigate(app+"/page").Want(200).Has("headers.remote-user", "owner")

	// The device cookie still spares this browser from a stranger's wrong passwords.
	for range 5 {
		s.Nobody().Login("owner", "wrong").Want(401, "invalid_credentials")
	}
	s.Nobody().Login("owner", apptest.Password).Want(429, "too_many_attempts")
	browser.Login("owner", apptest.Password).Want(200)

	browser.Navigate(app + "/_stagedoor/logout")
	browser.Me().Want(401, "invalid_token")
	browser.Get(app+"/page").Want(401, "invalid_token")
}

func TestSigningOutEndsEveryCookieOfTheSameName(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t, "--upstream", apptest.Upstream(t))
	s.Owner()
	for _, signOut := range []func(*apptest.Client){
		func(c *apptest.Client) { c.Post("/api/auth/logout", nil).Want(204) },
		func(c *apptest.Client) { c.Get(s.Origin() + "/_stagedoor/logout").Want(303) },
	} {
		var pairs []string
		for range 2 {
			for _, c := range s.NewBrowser().Post("/api/auth/login", object{"username": "owner", "password": apptest.Password, "transport": "cookie"}).Want(200).Cookies {
				pairs = append(pairs, c.Name+"="+c.Value)
			}
		}
		browser := s.Nobody().With("Cookie", strings.Join(pairs, "; "), "X-Requested-With", "test", "Origin", s.Origin())
		browser.Me().Want(200)
		signOut(browser)
		browser.Me().Want(401, "invalid_token")
	}
}
