package oauthhttp_test

import (
	"net/url"
	"strings"
	"testing"
	"time"

	"golang.org/x/oauth2"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestAuthorizationToleratesWhatRealClientsSend(t *testing.T) {
	w := start(t)
	for name, pairs := range map[string][]string{
		"no state": {"state", ""}, "a short state": {"state", "1"}, "an odd state": {"state", "a b+c&d=é;#%"}, "a nonce": {"nonce", "n-0S6_WzA2Mj"},
		"login_hint": {"login_hint", "someone@example.com"}, "display": {"display", "popup"}, "ui_locales": {"ui_locales", "se"}, "claims_locales": {"claims_locales", "se"},
		"acr_values": {"acr_values", "1 2"}, "claims": {"claims", `{"userinfo":{"name":{"essential":true}}}`}, "an unknown parameter": {"extra", "foobar"},
		"response_mode": {"response_mode", "query"}, "prompt=none": {"prompt", "none"}, "other prompts": {"prompt", "consent select_account"}, "max_age": {"max_age", "10000"},
	} {
		sent, _ := url.ParseQuery(strings.TrimPrefix(w.wiki.Request(pairs...), "/oauth/authorize?"))
		r := w.ada.Get(w.wiki.Request(pairs...))
		apptest.Equal(t, name, []any{r.Query()["state"], r.Query().Get("iss")}, []any{sent["state"], w.issuer()})
		claims := w.Verify(w.wiki.Redeem(w.wantCode(r)).Tokens().ID, "JWT")
		if sent.Has("nonce") {
			claims.Has("nonce", sent.Get("nonce"))
		} else {
			claims.Has("nonce", nil)
		}
	}
	w.wantCode(w.ada.Get(w.wiki.Request() + "&extra=1&extra=2&nonce="))
	w.wiki.Redeem(w.wiki.Code(w.ada, "scope", "email phone openid address email  api://x")).Want(200).Has("scope", "openid email")
	w.wiki.Redeem(w.wantCode(w.ada.Get(w.wiki.Request("scope", "openid")+"&scope=groups"))).Want(200).Has("scope", "openid groups")
}

func TestBadAuthorizationIsSentBackWithItsCause(t *testing.T) {
	w := start(t)
	challenge := oauth2.S256ChallengeFromVerifier(apptest.Verifier)
	for _, c := range []struct {
		code, cause string
		pairs       []string
	}{
		{"invalid_request", "response_type is missing", []string{"response_type", ""}},
		{"unsupported_response_type", "is code", []string{"response_type", "token"}},
		{"unsupported_response_type", "is code", []string{"response_type", "code id_token"}},
		{"invalid_request", "response_mode", []string{"response_mode", "fragment"}},
		{"request_not_supported", "in place of request.", []string{"request", "e30.e30."}},
		{"request_uri_not_supported", "in place of request_uri", []string{"request_uri", "urn:example:1"}},
		{"registration_not_supported", "registration", []string{"registration", "{}"}},
		{"invalid_target", "does not give tokens to programs", []string{"resource", "http://wiki.test"}},
		{"invalid_request", "S256", []string{"code_challenge", challenge}},
		{"invalid_request", "S256", []string{"code_challenge", challenge, "code_challenge_method", "plain"}},
		{"invalid_request", "43 characters", []string{"code_challenge", challenge + "=", "code_challenge_method", "S256"}},
		{"invalid_request", "no code_challenge", []string{"code_challenge_method", "S256"}},
		{"invalid_request", "cannot be combined", []string{"prompt", "none login"}},
		{"invalid_request", "max_age", []string{"max_age", "-1"}},
		{"invalid_request", "nonce", []string{"nonce", "a\x00b"}},
		{"invalid_request", "id_token_hint", []string{"id_token_hint", "e30.e30."}},
	} {
		w.wantError(w.ada.Get(w.wiki.Request(c.pairs...)), c.code, c.cause)
	}
	w.wantError(w.ada.Get(w.wiki.Request("nonce", "1")+"&nonce=2"), "invalid_request", "more than once")
	phone := w.addPublic()
	w.wantError(w.ada.Get(phone.Request("code_challenge", "", "code_challenge_method", "")), "invalid_request", "must use PKCE")
	phone.SignIn(w.ada)
}

func TestMismatchedRedirectIsShownAndNeverFollowed(t *testing.T) {
	w := start(t)
	w.owner.Put(w.wiki.Path, object{"url": "https://wiki.test", "oidc": object{"redirect_uris": []string{"https://wiki.test/callback", "http://localhost:8000/cb"}}}).Want(200)
	for _, browser := range []*apptest.Client{w.ada, w.Nobody()} {
		for _, uri := range []string{
			"http://wiki.test/callback", "https://wiki.test/callback/", "https://wiki.test/callback?x=1", "https://WIKI.test/callback", "https://wiki.test:443/callback",
			"https://wiki.test/callback/../x", "https://wiki.test.evil.test/callback", "http://localhost:8001/cb",
		} {
			w.wantPage(browser.Get(w.wiki.Request("redirect_uri", uri, "prompt", "none", "response_type", "")), 400, uri)
		}
		w.wantPage(browser.Get(w.wiki.Request("redirect_uri", "")), 400, "must send one redirect_uri")
		w.wantPage(browser.Get(w.wiki.Request("redirect_uri", "https://wiki.test/callback")+"&redirect_uri=https://evil.test"), 400, "must send one redirect_uri")
		w.wantPage(browser.Get(w.wiki.Request("client_id", "nobody\x00\xff")), 400, "client_id that no app has")
		w.wantPage(browser.Get(w.wiki.Request("redirect_uri", "https://x.test/<script>")), 400, "x.test/&lt;script&gt;")
		w.wantPage(browser.Get(w.wiki.Request("redirect_uri", "https://wiki.test/callback", "state", strings.Repeat("s", 9000))), 400, "more than 8 KiB")
	}
	w.wiki.Code(w.ada, "redirect_uri", "https://wiki.test/callback")
}

func TestPublicClientsUsePrivateSchemesAndAnyLoopbackPort(t *testing.T) {
	w := start(t)
	phone := w.addPublic("app.example:///callback", "http://localhost/cb", "http://127.0.0.1:8000/cb?keep=1", "http://[::1]:1/cb")
	for uri, separator := range map[string]string{"app.example:///callback": "?", "http://localhost:49152/cb": "?", "http://127.0.0.1:50000/cb?keep=1": "&", "http://[::1]:2/cb": "?"} {
		r := w.ada.Get(phone.Request("redirect_uri", uri))
		apptest.Equal(t, uri, strings.HasPrefix(r.Header.Get("Location"), uri+separator+"code="), true)
		phone.Redeem(w.wantCode(r), "redirect_uri", uri).Want(200)
	}
	for _, uri := range []string{"http://localhost:1/other", "http://localhost:1@evil.test/cb", "http://127.0.0.2:8000/cb?keep=1", "https://localhost:1/cb"} {
		w.wantPage(w.ada.Get(phone.Request("redirect_uri", uri)), 400, "not one of its redirect URIs")
	}
	for _, scheme := range []string{"javascript", "JavaScript", "data", "file"} {
		w.owner.Put(phone.Path, object{"oidc": object{"redirect_uris": []string{scheme + ":///x"}}}).Want(400).Says("cannot have the scheme " + strings.ToLower(scheme))
	}
}

func TestPostedAuthorizationBecomesAGet(t *testing.T) {
	w := start(t)
	hint := w.wiki.SignIn(w.ada).ID
	_, form, _ := strings.Cut(w.wiki.Request("id_token_hint", hint), "?")
	r := w.Nobody().With("Content-Type", "application/x-www-form-urlencoded", "Origin", "http://wiki.test", "Sec-Fetch-Site", "cross-site").Post("/oauth/authorize", form).Want(303)
	apptest.Equal(t, "the ID token is in the URL", strings.Contains(r.Location(), hint), false)
	w.wantCode(w.ada.With("Sec-Fetch-Site", "cross-site").Get(r.Location()))
}

func TestSilentAuthorizationShowsNoScreen(t *testing.T) {
	w := start(t)
	silent := w.wiki.Request("prompt", "none")
	w.wantError(w.Nobody().Get(silent), "login_required", "Nobody is signed in")
	w.wantCode(w.ada.Get(silent))
	w.Clock.Advance(2 * time.Second)
	w.wantError(w.ada.Get(silent+"&max_age=1"), "login_required", "max_age")
	w.owner.Put(w.wiki.Path, object{"second_factor": true}).Want(200)
	w.wantError(w.ada.Get(silent), "interaction_required", "second factor")
	w.owner.Put(w.wiki.Path, object{"second_factor": false, "min_role": "admin"}).Want(200)
	w.wantError(w.ada.Get(silent), "access_denied", "does not admit")
}

func TestFreshProofIsAskedOnceForEachRequest(t *testing.T) {
	w := start(t)
	for _, pairs := range [][]string{{"prompt", "login"}, {"prompt", "consent login select_account"}, {"max_age", "1"}, {"max_age", "0"}} {
		w.Clock.Advance(2 * time.Second)
		r := w.ada.Get(w.wiki.Request(pairs...))
		apptest.Equal(t, "again", r.Query().Get("again"), "1")
		next := w.wantScreen(r, "/login")
		apptest.Equal(t, "coming back with no proof", w.wantScreen(w.ada.Get(next), "/login"), next)
		reauthenticate(w.ada)
		proved := w.Clock.Now().Unix()
		// The way back may take longer than max_age.
		w.Clock.Advance(5 * time.Second)
		w.Verify(w.wiki.Redeem(w.wantCode(w.ada.Get(next))).Tokens().ID, "JWT").Has("auth_time", float64(proved))
		w.wantScreen(w.ada.Get(strings.Replace(next, "state=s", "state=other", 1)), "/login")
		w.Clock.Advance(5 * time.Minute)
		w.wantScreen(w.ada.Get(next), "/login")
	}

	stranger := w.NewBrowser()
	next := w.wantScreen(stranger.Get(w.wiki.Request("prompt", "login")), "/login")
	signIn(stranger, "ada")
	w.wantCode(stranger.Get(next))
	w.Clock.Advance(time.Second)
	w.wantScreen(stranger.Get(w.wiki.Request("prompt", "login", "asked_at", "1.forged")), "/login")

	first := w.Verify(w.wiki.SignIn(w.ada).ID, "JWT").Value("auth_time")
	w.Clock.Advance(time.Minute)
	w.Verify(w.wiki.SignIn(w.ada, "max_age", "10000").ID, "JWT").Has("auth_time", first)
}

func TestHintMustNameWhoeverIsSignedIn(t *testing.T) {
	w := start(t, "--session-idle=3h")
	hint := w.wiki.SignIn(w.ada).ID
	w.advance(2 * time.Hour)
	w.wiki.Code(w.ada, "id_token_hint", hint, "prompt", "none")
	grace := w.person("grace")
	w.Clock.Advance(time.Second)
	w.wantError(grace.Get(w.wiki.Request("id_token_hint", hint, "prompt", "none")), "login_required", "Someone else")
	next := w.wantScreen(grace.Get(w.wiki.Request("id_token_hint", hint)), "/login")
	apptest.Equal(t, "the ID token is in the URL", strings.Contains(next, hint), false)
	reauthenticate(grace)
	w.wantError(grace.Get(next), "login_required", "Someone else")
	signIn(grace, "ada")
	w.wantCode(grace.Get(next))
	w.wantError(w.ada.Get(w.addPublic().Request("id_token_hint", hint)), "invalid_request", "not an ID token that this client got")
}
