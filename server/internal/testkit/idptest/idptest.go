// Package idptest runs stand-ins for GitHub, Entra ID and an OpenID Connect provider on loopback.
package idptest

import (
	"crypto/rand"
	"encoding/json"
	"net/http"
	"net/http/httptest"
	"net/url"
	"sync"
	"sync/atomic"

	"golang.org/x/oauth2"
)

// User is whoever is signed in at the provider.
type User struct {
	// Subject is GitHub's numeric id. The GitHub stand-in derives a number from any other text.
	Subject       string   `json:"subject"`
	Login         string   `json:"login"`
	Name          string   `json:"name"`
	Email         string   `json:"email"`
	EmailVerified bool     `json:"email_verified"`
	Orgs          []string `json:"orgs"`
	// PendingOrgs have invited the person, and OtherEmails are verified. Both are GitHub's only.
	PendingOrgs []string `json:"pending_orgs"`
	OtherEmails []string `json:"other_emails"`
	// StrictOrgs have not approved the app, and Teams are written as org/team. Both are GitHub's only.
	StrictOrgs []string `json:"strict_orgs"`
	Teams      []string `json:"teams"`
	// Userinfo adds to what an OpenID provider's userinfo says, and stays out of the ID token.
	Userinfo map[string]any `json:"userinfo"`
	// Claims add to or replace those of the ID token; nil removes one.
	Claims map[string]any `json:"claims"`
	// Tamper changes the ID token after it is signed.
	Tamper func(token string) string `json:"-"`
}

// Provider is a running stand-in. It shows no page: authorising redirects straight back.
type Provider struct {
	URL          string `json:"url"`
	ClientID     string `json:"client_id"`
	ClientSecret string `json:"client_secret"`

	server *httptest.Server
	mu     sync.Mutex
	user   User
	deny   bool
	// sendsIssuer is whether it follows RFC 9207.
	sendsIssuer atomic.Bool
	codes       map[string]grant
	tokens      map[string]grant
}

// grant is a person's consent, with the request that they consented to.
type grant struct {
	user  User
	query url.Values
}

func start(routes func(*Provider, *http.ServeMux)) *Provider {
	mux := http.NewServeMux()
	p := &Provider{
		ClientID: "client-" + rand.Text(), ClientSecret: "secret-" + rand.Text(),
		server: httptest.NewUnstartedServer(mux), codes: map[string]grant{}, tokens: map[string]grant{},
		user: User{Subject: "1001", Login: "robin", Name: "Robin Okafor", Email: "robin@example.com", EmailVerified: true},
	}
	p.URL = "http://" + p.server.Listener.Addr().String()
	routes(p, mux)
	p.server.Start()
	return p
}

// Close stops the provider, which is also how to test one that is down.
func (p *Provider) Close() { p.server.Close() }

// SetUser chooses who signs in from now on.
func (p *Provider) SetUser(user User) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.user = user
}

// Deny makes the person cancel at the provider, or stop doing so.
func (p *Provider) Deny(deny bool) {
	p.mu.Lock()
	defer p.mu.Unlock()
	p.deny = deny
}

// SendIssuer makes it add iss to its redirects, and say so in its discovery document.
func (p *Provider) SendIssuer() { p.sendsIssuer.Store(true) }

func (p *Provider) authorize(w http.ResponseWriter, r *http.Request) {
	query := r.URL.Query()
	back, err := url.Parse(query.Get("redirect_uri"))
	if err != nil || back.Host == "" || query.Get("client_id") != p.ClientID || query.Get("state") == "" || query.Get("code_challenge_method") != "S256" {
		http.Error(w, "This needs the right client_id, a redirect_uri, a state and an S256 challenge.", http.StatusBadRequest)
		return
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	answer := back.Query()
	answer.Set("state", query.Get("state"))
	if p.sendsIssuer.Load() {
		answer.Set("iss", p.URL)
	}
	if p.deny {
		answer.Set("error", "access_denied")
	} else {
		code := rand.Text()
		p.codes[code] = grant{user: p.user, query: query}
		answer.Set("code", code)
	}
	back.RawQuery = answer.Encode()
	http.Redirect(w, r, back.String(), http.StatusFound)
}

// refusals are a provider's names for what can be wrong with a token request.
type refusals struct{ client, redirect, code string }

// redeem spends a code, and returns an access token or one of the refusals.
func (p *Provider) redeem(r *http.Request, names refusals) (g grant, token, refusal string) {
	id, secret, basic := r.BasicAuth()
	if !basic {
		id, secret = r.PostFormValue("client_id"), r.PostFormValue("client_secret")
	}
	if id != p.ClientID || secret != p.ClientSecret {
		return g, "", names.client
	}
	p.mu.Lock()
	defer p.mu.Unlock()
	g, known := p.codes[r.PostFormValue("code")]
	delete(p.codes, r.PostFormValue("code"))
	switch {
	case !known || oauth2.S256ChallengeFromVerifier(r.PostFormValue("code_verifier")) != g.query.Get("code_challenge"):
		return g, "", names.code
	case r.PostFormValue("redirect_uri") != g.query.Get("redirect_uri"):
		return g, "", names.redirect
	}
	token = rand.Text()
	p.tokens["Bearer "+token] = g
	return g, token, ""
}

// withToken serves an endpoint that needs an access token.
func (p *Provider) withToken(serve func(http.ResponseWriter, *http.Request, grant)) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		p.mu.Lock()
		g, ok := p.tokens[r.Header.Get("Authorization")]
		p.mu.Unlock()
		if !ok {
			answer(w, http.StatusUnauthorized, object{"message": "Bad credentials"})
			return
		}
		serve(w, r, g)
	}
}

type object = map[string]any

func answer(w http.ResponseWriter, status int, body any) {
	w.Header().Set("Content-Type", "application/json")
	w.WriteHeader(status)
	_ = json.NewEncoder(w).Encode(body)
}
