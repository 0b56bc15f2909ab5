package apptest

import (
	"encoding/json"
	"maps"
	"net/url"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/descope/virtualwebauthn"
	"github.com/pquerna/otp/totp"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/mailtest"
)

// Authenticator is someone's enrolled TOTP app.
type Authenticator struct {
	Secret        string
	RecoveryCodes []string
	s             *Server
}

// Authenticator returns an app that holds this secret.
func (s *Server) Authenticator(secret string) *Authenticator {
	return &Authenticator{Secret: secret, s: s}
}

// EnrolTOTP sets up an authenticator app for the client's user.
func (s *Server) EnrolTOTP(c *Client) *Authenticator {
	s.t.Helper()
	a := s.Authenticator(c.Post("/api/auth/totp", nil).Want(200).Text("secret"))
	codes := c.Post("/api/auth/totp/confirm", Object{"code": a.Code(0)}).Want(200).Text("recovery_codes")
	a.RecoveryCodes = strings.Fields(strings.Trim(codes, "[]"))
	return a
}

// Code returns the code for a number of steps from now.
func (a *Authenticator) Code(steps int) string {
	code, err := totp.GenerateCode(a.Secret, a.s.Clock.Now().Add(time.Duration(steps)*30*time.Second))
	Check(a.s.t, err)
	return code
}

// SecondFactor answers a challenge.
func (c *Client) SecondFactor(challenge, code string) *Reply {
	return c.Post("/api/auth/login/second-factor", Object{"challenge": challenge, "code": code})
}

// Passkey is a registered software authenticator. Tests may spoil its fields.
type Passkey struct {
	ID         string
	Party      virtualwebauthn.RelyingParty
	Device     virtualwebauthn.Authenticator
	Credential virtualwebauthn.Credential
	s          *Server
}

func (r *Reply) optionsJSON() string {
	encoded, _ := json.Marshal(r.Value("options"))
	return string(encoded)
}

// Passkey returns a device that holds this credential for a user.
func (s *Server) Passkey(userID string, credential virtualwebauthn.Credential) *Passkey {
	return &Passkey{
		s: s, Credential: credential, Party: virtualwebauthn.RelyingParty{ID: "localhost", Origin: s.Nobody().Get("/api/auth/options").Text("public_url")},
		Device: virtualwebauthn.NewAuthenticatorWithOptions(virtualwebauthn.AuthenticatorOptions{UserHandle: []byte(userID)}),
	}
}

// AddPasskey registers a passkey for the client's user.
func (s *Server) AddPasskey(c *Client) *Passkey {
	s.t.Helper()
	// The library drops a coordinate's leading zero, which spoils one key in 128.
	const wholeKeyBytes = 77
	p := s.Passkey(c.ID, virtualwebauthn.Credential{})
	for p.Credential.Key == nil || len(p.Credential.Key.AttestationData()) != wholeKeyBytes {
		p.Credential = virtualwebauthn.NewCredential(virtualwebauthn.KeyTypeEC2)
	}
	begun := c.Post("/api/auth/passkeys/register", nil).Want(200)
	options, err := virtualwebauthn.ParseAttestationOptions(begun.optionsJSON())
	Check(s.t, err)
	response := json.RawMessage(virtualwebauthn.CreateAttestationResponse(p.Party, p.Device, p.Credential, *options))
	p.ID = c.Post("/api/auth/passkeys", Object{"name": "Laptop", "passkey": Object{"challenge": begun.Text("challenge"), "response": response}}).Want(201).Text("id")
	return p
}

// Answer fetches a challenge and returns a request body that answers it.
func (p *Passkey) Answer() Object {
	p.s.t.Helper()
	begun := p.s.Nobody().Post("/api/auth/passkeys/challenge", nil).Want(200)
	options, err := virtualwebauthn.ParseAssertionOptions(begun.optionsJSON())
	Check(p.s.t, err)
	response := json.RawMessage(virtualwebauthn.CreateAssertionResponse(p.Party, p.Device, p.Credential, *options))
	return Object{"passkey": Object{"challenge": begun.Text("challenge"), "response": response}}
}

// Provider is a stand-in that the server has been told about.
type Provider struct {
	*idptest.Provider
	// Path is the provider's in the API.
	Name, Path string
}

// AddProvider starts a stand-in of any kind, and sets it up with these further fields.
func (s *Server) AddProvider(superadmin *Client, kind string, fields Object) *Provider {
	s.t.Helper()
	launch := idptest.NewOIDC
	switch kind {
	case "github":
		launch = idptest.NewGitHub
	case "microsoft":
		launch = idptest.NewMicrosoft
	}
	p := &Provider{Provider: launch(), Name: kind}
	s.t.Cleanup(p.Close)
	body := Object{"kind": kind, "client_id": p.ClientID, "client_secret": p.ClientSecret, "base_url": p.URL}
	maps.Copy(body, fields)
	p.Path = "/api/providers/" + superadmin.Post("/api/providers", body).Want(201).Text("id")
	return p
}

// Visit starts a provider sign-in at an API route, lets the stand-in answer, and returns the callback URL unvisited.
func (p *Provider) Visit(browser *Client, route, next string) string {
	browser.t.Helper()
	authURL := browser.Post(route, Object{"provider": p.Name, "next": next}).Want(200).Text("auth_url")
	return browser.Navigate(authURL, "/api/auth/callback?").Location()
}

// SignIn goes to the stand-in and back, and returns where the callback sends the browser.
func (p *Provider) SignIn(browser *Client) *url.URL {
	browser.t.Helper()
	to, err := url.Parse(browser.Get(p.Visit(browser, "/api/auth/oauth/initiate", "/after?a=1#b")).Want(303).Header.Get("Location"))
	Check(browser.t, err)
	return to
}

// Link links the browser's account to the stand-in's current user, and returns where the browser is sent.
func (p *Provider) Link(browser *Client) string {
	browser.t.Helper()
	return browser.Get(p.Visit(browser, "/api/auth/identities", "")).Want(303).Header.Get("Location")
}

// Mailbox catches the server's mail.
type Mailbox struct {
	*mailtest.Server
	t testing.TB
}

// AddMailbox starts an SMTP server that asks for a password, and sets it up.
func (s *Server) AddMailbox(superadmin *Client) *Mailbox {
	s.t.Helper()
	m := &Mailbox{mailtest.Start(mailtest.Options{Username: "mailer", Password: "smtp-password"}), s.t}
	s.t.Cleanup(m.Close)
	superadmin.Put("/api/settings/email", Object{
		"host": m.Host, "port": m.Port, "security": "none", "from": "door@example.com", "username": "mailer", "password": "smtp-password",
	}).Want(200)
	return m
}

// Link returns the link in the next message, which must be to this address, and the token in it.
func (m *Mailbox) Link(to string) (link, token string) {
	m.t.Helper()
	mail, ok := m.Next(30 * time.Second)
	found := regexp.MustCompile(`(http\S+)#token=(\w+)`).FindStringSubmatch(mail.Text)
	if !ok || found == nil || mail.To != to {
		m.t.Fatalf("no link for %s in %+v", to, mail)
	}
	return found[1], found[2]
}

// ResetToken asks for a reset link and returns its token.
func (m *Mailbox) ResetToken(c *Client, email string) string {
	m.t.Helper()
	c.Post("/api/auth/password-reset", Object{"username": email}).Want(202)
	_, token := m.Link(email)
	return token
}
