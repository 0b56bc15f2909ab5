package oauthhttp_test

import (
	"context"
	"fmt"
	"net"
	"net/http"
	"strings"
	"testing"

	"github.com/coreos/go-oidc/v3/oidc"
	"go.yaml.in/yaml/v3"
	"golang.org/x/oauth2"

	"github.com/stagedoor-auth/stagedoor"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

var metadataPaths = []string{"/.well-known/openid-configuration", "/.well-known/oauth-authorization-server"}

func TestMetadataIsTheSameWhateverTheHost(t *testing.T) {
	w := start(t, "--public-url=https://auth.example.com")
	first := w.Nobody().Get(metadataPaths[0]).Want(200).Has("issuer", "https://auth.example.com").Has("token_endpoint", "https://auth.example.com/oauth/token").
		Has("response_types_supported", "[code]").Has("grant_types_supported", "[authorization_code refresh_token "+deviceGrant+"]").Has("code_challenge_methods_supported", "[S256]").
		Has("id_token_signing_alg_values_supported", "[RS256]").Has("authorization_response_iss_parameter_supported", true).Has("registration_endpoint", nil).
		// Its default is true, so it has to be said.
		Has("request_uri_parameter_supported", false)
	for _, path := range metadataPaths {
		apptest.Equal(t, path, w.Nobody().With("Host", "stagedoor:8080", "X-Forwarded-Host", "evil.test").Get(path).Want(200).Body, first.Body)
	}
	w.Nobody().With("Accept", "text/html").Get("/.well-known/oauth-protected-resource").Want(404, "not_found")
	w.Nobody().With("Accept", "text/html").Get("/oauth/unknown").Want(404, "not_found")
}

// This signs in with libraries that know nothing of Stagedoor.
func TestStandardClientSignsInAtEveryKindOfAddress(t *testing.T) {
	t.Parallel()
	for name, flags := range map[string][]string{"root": nil, "base path": {"--public-url=http://auth.test/login"}, "upstream": {"--upstream", apptest.Upstream(t)}} {
		t.Run(name, func(t *testing.T) {
			w := start(t, flags...)
			// This stands in for a proxy at the public URL.
			front := w.Nobody().HTTP
			front.Transport.(*http.Transport).DialContext = func(ctx context.Context, network, _ string) (net.Conn, error) {
				return (&net.Dialer{}).DialContext(ctx, network, "127.0.0.1:"+w.Port())
			}
			ctx := oidc.ClientContext(t.Context(), front)
			provider, err := oidc.NewProvider(ctx, w.issuer())
			apptest.Check(t, err)
			client := oauth2.Config{ClientID: w.wiki.ID, ClientSecret: w.wiki.Secret, Endpoint: provider.Endpoint(), RedirectURL: w.wiki.RedirectURI, Scopes: []string{"openid", "profile"}}
			browser := w.NewBrowser()
			browser.HTTP.Transport, browser.Base = front.Transport, w.issuer()
			next := w.wantScreen(browser.Get(client.AuthCodeURL("s", oidc.Nonce("n"), oauth2.S256ChallengeOption(apptest.Verifier))), "/login")
			signIn(browser, "ada")
			back := browser.Navigate("/api/auth/continue?"+apptest.Encode("next", strings.TrimPrefix(next, w.Origin())), "wiki.test/callback")
			tokens, err := client.Exchange(ctx, w.wantCode(back), oauth2.VerifierOption(apptest.Verifier))
			apptest.Check(t, err)
			id, err := provider.Verifier(&oidc.Config{ClientID: w.wiki.ID}).Verify(ctx, tokens.Extra("id_token").(string))
			apptest.Check(t, err)
			info, err := provider.UserInfo(ctx, client.TokenSource(ctx, &oauth2.Token{RefreshToken: tokens.RefreshToken}))
			apptest.Check(t, err)
			apptest.Equal(t, "identity", []string{id.Subject, id.Nonce, info.Subject}, []string{w.ada.ID, "n", w.ada.ID})
		})
	}
}

func TestOnlyTheTwoMetadataPathsAreTakenFromTheUpstream(t *testing.T) {
	w := start(t, "--upstream", apptest.Upstream(t))
	for _, path := range metadataPaths {
		w.Nobody().Get(w.Origin()+path+"/_stagedoor").Want(200).Has("issuer", w.Origin()+"/_stagedoor")
		for _, other := range []string{path, path + "/_stagedoor/x", path + "/other", "/.well-known/caldav", "/oauth/token"} {
			w.Nobody().Get(w.Origin()+other).Want(401, "invalid_token")
			w.owner.Get(w.Origin()+other).Want(200).Has("target", other)
		}
	}
}

func TestEveryOAuthRouteOfTheContractIsServed(t *testing.T) {
	w := start(t)
	w.owner.Put(w.wiki.Path, object{"url": "http://wiki.test:" + w.Port()}).Want(200)
	// What a stranger gets who sends nothing.
	want := map[string]string{
		"GET /.well-known/openid-configuration": "200 <nil> *", "GET /.well-known/oauth-authorization-server": "200 <nil> *", "GET /oauth/jwks": "200 <nil> *",
		"POST /oauth/token": "401 invalid_client *", "POST /oauth/revoke": "401 invalid_client *", "POST /oauth/introspect": "401 invalid_client *",
		"POST /oauth/device": "401 invalid_client *", "POST /oauth/register": "404 invalid_request *",
		"GET /.well-known/oauth-protected-resource": "200 <nil> *",
		"GET /oauth/userinfo":                       "401 invalid_token *", "POST /oauth/userinfo": "401 invalid_token *",
		"GET /oauth/authorize": "400 <nil> ", "POST /oauth/authorize": "303 <nil> ", "GET /oauth/logout": "200 <nil> ", "POST /oauth/logout": "303 <nil> ",
	}
	var contract struct{ Paths map[string]map[string]any }
	apptest.Check(t, yaml.Unmarshal([]byte(stagedoor.Contract), &contract))
	got, stranger := map[string]string{}, w.Nobody().With("Origin", "https://elsewhere.test", "Content-Type", "application/x-www-form-urlencoded")
	for path, item := range contract.Paths {
		for method, details := range item {
			if method == "parameters" || details.(object)["tags"] == nil {
				continue
			}
			method = strings.ToUpper(method)
			target := path
			if strings.HasSuffix(path, "-resource") {
				target = "http://wiki.test:" + w.Port() + "/_stagedoor" + path
			}
			r := stranger.Do(method, target, nil)
			origin := r.Header.Get("Access-Control-Allow-Origin")
			got[method+" "+path] = fmt.Sprint(r.Status, " ", r.Text("error"), " ", origin)
			apptest.Equal(t, path+" caching and cookies", r.Header.Get("Cache-Control")+r.Header.Get("Access-Control-Allow-Credentials"), "no-store")
			apptest.Equal(t, path+" preflight", stranger.With("Access-Control-Request-Method", method).Do("OPTIONS", target, nil).Header.Get("Access-Control-Allow-Origin"), origin)
			stranger.Do("DELETE", target, nil).Want(405)
		}
	}
	apptest.Equal(t, "routes", got, want)
}

func TestSigningKeyIsMadeOnceAtFirstNeed(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		instances := []*apptest.Server{s, s.Sibling()}
		s.Nobody().Get("/oauth/jwks").Want(200).Has("keys", "[]")
		s.AddRelyingParty(s.Owner(), "wiki", nil, nil)
		apptest.Equal(t, "racing", apptest.Race(6, func(i int) *apptest.Reply { return instances[i%2].Nobody().Get("/oauth/jwks") }), map[int]int{200: 6})
		keys := s.Nobody().Get("/oauth/jwks").Has("keys.*.alg", "[RS256]").Has("keys.0.use", "sig").Has("keys.0.d", nil)
		apptest.Equal(t, "on the other instance", instances[1].Nobody().Get("/oauth/jwks").Body, keys.Body)
		apptest.Equal(t, "stored in the clear", db.Count(t, `SELECT count(*) FROM signing_keys WHERE sealed_private = '' OR sealed_private LIKE '%"d"%' OR public_key LIKE '%"d"%'`), 0)
	})
}
