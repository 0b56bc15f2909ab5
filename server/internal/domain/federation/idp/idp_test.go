package idp

import (
	"bytes"
	"encoding/base64"
	"fmt"
	"net/http"
	"net/http/httptest"
	"net/url"
	"reflect"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/oauth2"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
)

type attempt struct {
	*testing.T
	provider *idptest.Provider
	client   *Client
	cfg      Config
	flow     Flow
}

func begin(t *testing.T, kind string) *attempt {
	start := idptest.NewOIDC
	if kind == GitHub {
		start = idptest.NewGitHub
	}
	p := start()
	t.Cleanup(p.Close)
	return &attempt{
		T: t, provider: p, client: NewClient(),
		cfg:  Config{Kind: kind, ClientID: p.ClientID, ClientSecret: p.ClientSecret, BaseURL: p.URL, RedirectURL: "http://localhost/callback"},
		flow: Flow{State: "the-state", Nonce: "the-nonce", Verifier: oauth2.GenerateVerifier()},
	}
}

// authorize plays the browser, and returns the query that it would bring back.
func (a *attempt) authorize() url.Values {
	a.Helper()
	target, err := a.client.AuthURL(a.Context(), a.cfg, a.flow)
	if err != nil {
		a.Fatal(err)
	}
	request, _ := http.NewRequest(http.MethodGet, target, nil)
	reply, err := http.DefaultTransport.RoundTrip(request)
	if err != nil {
		a.Fatal(err)
	}
	defer reply.Body.Close()
	back, err := reply.Location()
	if err != nil || back.Query().Get("state") != a.flow.State {
		a.Fatalf("the provider answered %s, to %v", reply.Status, back)
	}
	return back.Query()
}

func (a *attempt) exchange(code string, orgs ...string) (Profile, error) {
	return a.client.Exchange(a.Context(), a.cfg, a.flow, code, orgs)
}

func (a *attempt) signIn(user idptest.User, orgs ...string) (Profile, error) {
	a.provider.SetUser(user)
	return a.exchange(a.authorize().Get("code"), orgs...)
}

func wantFailure(t *testing.T, err error, words string) {
	t.Helper()
	if !apperr.Is(err, apperr.BadGateway) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want a bad gateway that says %q", err, words)
	}
}

func ada() idptest.User {
	return idptest.User{Subject: "42", Login: "ada", Name: "Ada L", Email: "ada@example.com", EmailVerified: true}
}

func TestOnlyAVerifiedEmailIsReported(t *testing.T) {
	for _, kind := range []string{GitHub, OIDC} {
		a, user := begin(t, kind), ada()
		want := Profile{Subject: "42", Login: "ada", Name: "Ada L", Email: user.Email, VerifiedEmails: []string{user.Email}}
		if got, err := a.signIn(user); err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%s: got %+v, %v", kind, got, err)
		}
		user.EmailVerified, want.Email, want.VerifiedEmails = false, "", nil
		got, err := a.signIn(user)
		if want.Doubts = got.Doubts; err != nil || !reflect.DeepEqual(got, want) || len(got.Doubts) != 1 {
			t.Errorf("%s, unverified: got %+v, %v", kind, got, err)
		}
	}
}

func TestRefusedExchangesSayWhy(t *testing.T) {
	for _, kind := range []string{GitHub, OIDC} {
		for name, c := range map[string]struct {
			spoil func(a *attempt, code string)
			words string
		}{
			"wrong secret":   {func(a *attempt, _ string) { a.cfg.ClientSecret = "wrong" }, "client ID and secret"},
			"wrong verifier": {func(a *attempt, _ string) { a.flow.Verifier = oauth2.GenerateVerifier() }, "no longer accepts"},
			"wrong callback": {func(a *attempt, _ string) { a.cfg.RedirectURL += "2" }, "token endpoint"},
			"spent code":     {func(a *attempt, code string) { _, _ = a.exchange(code) }, "no longer accepts"},
			"provider down":  {func(a *attempt, _ string) { a.provider.Close() }, "not answering"},
		} {
			t.Run(kind+"/"+name, func(t *testing.T) {
				a := begin(t, kind)
				code := a.authorize().Get("code")
				c.spoil(a, code)
				_, err := a.exchange(code)
				wantFailure(t, err, c.words)
			})
		}
	}
}

func TestCancellingBringsBackNoCode(t *testing.T) {
	a := begin(t, OIDC)
	a.provider.Deny(true)
	if back := a.authorize(); back.Get("error") != "access_denied" || back.Has("code") {
		t.Errorf("got %v", back)
	}
}

func TestGitHubEmailsAreReadFromEveryPage(t *testing.T) {
	user := ada()
	for i := range 230 {
		user.OtherEmails = append(user.OtherEmails, fmt.Sprintf("ada%d@example.org", i))
	}
	if got, err := begin(t, GitHub).signIn(user); err != nil || got.Email != user.Email || len(got.VerifiedEmails) != 231 {
		t.Errorf("got %q and %d in all, %v", got.Email, len(got.VerifiedEmails), err)
	}
}

func TestOnlyActiveMembershipsCount(t *testing.T) {
	a, user := begin(t, GitHub), ada()
	user.Orgs, user.PendingOrgs = []string{"acme", "unasked"}, []string{"invited"}
	if got, err := a.signIn(user, "Acme"); err != nil || got.Orgs != nil {
		t.Errorf("without read:org: got %v, %v", got.Orgs, err)
	}
	a.cfg.WantOrgs = true
	if got, err := a.signIn(user, "Acme", "invited", "strangers"); err != nil || !reflect.DeepEqual(got.Orgs, []string{"Acme"}) {
		t.Errorf("got %v, %v", got.Orgs, err)
	}
}

func TestGitHubAPIAddress(t *testing.T) {
	for base, want := range map[string]string{
		"": "https://api.github.com", "https://github.com/": "https://api.github.com", "https://git.example.com/": "https://git.example.com/api/v3",
	} {
		if got := githubAPIURL(Config{Kind: GitHub, BaseURL: base}); got != want {
			t.Errorf("%q: got %s", base, got)
		}
	}
}

func TestBadIDTokensAreRefused(t *testing.T) {
	a, user := begin(t, OIDC), ada()
	for _, user.Claims = range []map[string]any{
		{"nonce": "another"}, {"nonce": nil}, {"aud": "another"}, {"azp": "another"}, {"iss": "http://localhost/another"}, {"exp": 1}, {"sub": nil},
	} {
		_, err := a.signIn(user)
		wantFailure(t, err, "could not be verified")
	}
}

func TestIDTokenNeedsTheProvidersSignature(t *testing.T) {
	a, user := begin(t, OIDC), ada()
	encode := base64.RawURLEncoding.EncodeToString
	for _, user.Tamper = range []func(string) string{
		func(token string) string {
			return encode([]byte(`{"alg":"none"}`)) + "." + strings.Split(token, ".")[1] + "."
		},
		func(token string) string {
			return token[:strings.LastIndex(token, ".")+1] + encode(bytes.Repeat([]byte{1}, 64))
		},
	} {
		_, err := a.signIn(user)
		wantFailure(t, err, "could not be verified")
	}
}

func TestWhoVouchesForAnEmail(t *testing.T) {
	for _, c := range []struct {
		kind   string
		claims map[string]any
		want   string
	}{
		{OIDC, map[string]any{"email_verified": "true"}, "ada@example.com"},
		{OIDC, map[string]any{"email_verified": "false"}, ""},
		{OIDC, map[string]any{"email_verified": []bool{true}}, ""},
		// These two go to userinfo, whose flag covers only its own address.
		{OIDC, map[string]any{"email": nil, "email_verified": nil}, "ada@example.com"},
		{OIDC, map[string]any{"email": "boss@example.com", "email_verified": nil}, "ada@example.com"},
		{Google, nil, ""},
		{Google, map[string]any{"hd": "example.com"}, "ada@example.com"},
		{Google, map[string]any{"hd": "example.com", "email_verified": false}, ""},
		{Google, map[string]any{"email": "ada@gmail.com"}, "ada@gmail.com"},
	} {
		user := ada()
		user.Claims = c.claims
		if got, err := begin(t, c.kind).signIn(user); err != nil || got.Email != c.want {
			t.Errorf("%s %v: got %q, %v", c.kind, c.claims, got.Email, err)
		}
	}
}

func TestReauthenticationPromptsAndMustBeFresh(t *testing.T) {
	for kind, want := range map[string]string{GitHub: "prompt=select_account", Google: "prompt=select_account", OIDC: "prompt=login"} {
		a := begin(t, kind)
		a.flow.Reauth = true
		if got, err := a.client.AuthURL(t.Context(), a.cfg, a.flow); !strings.Contains(got, want) {
			t.Errorf("%s: got %s, %v", kind, got, err)
		}
	}
	a, user := begin(t, OIDC), ada()
	a.flow.Reauth = true
	if _, err := a.signIn(user); err != nil {
		t.Fatal(err)
	}
	user.Claims = map[string]any{"auth_time": time.Now().Add(-time.Hour).Unix()}
	_, err := a.signIn(user)
	wantFailure(t, err, "did not ask you")
}

func TestDiscoveryForgivesASlashAndIsKeptBriefly(t *testing.T) {
	a := begin(t, OIDC)
	a.cfg.BaseURL += "/"
	if _, err := a.signIn(ada()); err != nil {
		t.Fatal(err)
	}
	a.provider.Close()
	if _, err := a.client.AuthURL(t.Context(), a.cfg, a.flow); err != nil {
		t.Fatal(err)
	}
	a.client.now = func() time.Time { return time.Now().Add(2 * discoveryLife) }
	_, err := a.client.AuthURL(t.Context(), a.cfg, a.flow)
	wantFailure(t, err, "not answering")
}

func TestBadDiscoveryDocumentsAreRefused(t *testing.T) {
	for words, document := range map[string]string{
		"another issuer":       `{"issuer": "SELF/other"}`,
		"not an http or https": `{"issuer": "SELF", "authorization_endpoint": "javascript:alert(1)"}`,
		"too large":            strings.Repeat(" ", 2*maxReply),
	} {
		server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			fmt.Fprint(w, strings.ReplaceAll(document, "SELF", "http://"+r.Host))
		}))
		defer server.Close()
		a := begin(t, OIDC)
		a.cfg.BaseURL = server.URL
		_, err := a.client.AuthURL(t.Context(), a.cfg, a.flow)
		wantFailure(t, err, words)
	}
}

func TestSecretsStayOutOfErrorsAndRedirects(t *testing.T) {
	var followed atomic.Bool
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch {
		case r.URL.Path == "/elsewhere":
			followed.Store(true)
		case r.FormValue("code") == "redirect-me":
			http.Redirect(w, r, "/elsewhere", http.StatusTemporaryRedirect)
		default:
			fmt.Fprint(w, url.Values{"error": {"echo"}, "error_description": {r.Form.Encode()}}.Encode())
		}
	}))
	defer server.Close()
	a := begin(t, GitHub)
	a.cfg.BaseURL = server.URL

	_, err := a.exchange("the-code")
	wantFailure(t, err, "client_secret=[hidden]&code=[hidden]&code_verifier=[hidden]")
	_, err = a.exchange("redirect-me")
	if wantFailure(t, err, "status 307"); followed.Load() {
		t.Error("the client secret followed a redirect")
	}
}
