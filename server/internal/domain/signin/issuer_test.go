package signin_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestCallbackFromAnotherIssuerIsRefused(t *testing.T) {
	s, owner := start(t)
	for kind, path := range map[string]string{"oidc": "", "github": "/login/oauth"} {
		p := s.AddProvider(owner, kind, nil)
		p.Link(s.Browser("owner"))
		for issuer, want := range map[string]string{
			p.URL + path: "/after", "": "/after",
			"https://other.example": "/login?error=bad_gateway&next=%2Fafter&provider=" + kind,
			p.URL + "/other":        "/login?error=bad_gateway&next=%2Fafter&provider=" + kind,
		} {
			browser := s.NewBrowser()
			callback := p.Visit(browser, "/api/auth/oauth/initiate", "/after")
			if issuer != "" {
				callback += "&iss=" + url.QueryEscape(issuer)
			}
			apptest.Equal(t, kind+" with iss="+issuer, browser.Get(callback).Header.Get("Location"), want)
		}
	}
	apptest.Equal(t, "the log names the cause", strings.Contains(s.Log.String(), "another issuer"), true)
}

func TestProviderThatPromisesItsIssuerMustSendIt(t *testing.T) {
	s, owner := start(t)
	p := s.AddProvider(owner, "oidc", nil)
	p.SendIssuer()
	browser := s.Browser("owner")
	without := strings.Replace(p.Visit(browser, "/api/auth/identities", ""), "iss=", "other=", 1)
	apptest.Equal(t, "without iss", browser.Get(without).Header.Get("Location"), "/account?error=bad_gateway&provider=oidc")
	apptest.Equal(t, "with iss", p.Link(browser), "/account?linked=oidc")
}
