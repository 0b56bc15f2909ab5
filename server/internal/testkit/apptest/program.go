package apptest

import (
	"net/url"
	"strings"
)

// Program is an OAuth client that asks for one app.
type Program struct {
	*RelyingParty
	Resource string
}

// NewProgram returns the program with this client_id. It asks for a resource, and listens on loopback.
func (s *Server) NewProgram(id, resource string) *Program {
	return &Program{&RelyingParty{ID: id, RedirectURI: "http://127.0.0.1:7777/callback", s: s}, resource}
}

// Register has a program called Agent register itself.
func (s *Server) Register(resource string) *Program {
	s.t.Helper()
	p := s.NewProgram("", resource)
	p.ID = s.Nobody().Post("/oauth/register", Object{"client_name": "Agent", "redirect_uris": []string{p.RedirectURI}}).Want(201).Text("client_id")
	return p
}

// Request is RelyingParty's, with the resource and no scope.
func (p *Program) Request(pairs ...string) string {
	return p.RelyingParty.Request(append([]string{"resource", p.Resource, "scope", ""}, pairs...)...)
}

// Ask brings a browser that is signed in to the consent screen, and returns that screen's code.
func (p *Program) Ask(browser *Client, pairs ...string) string {
	browser.t.Helper()
	r := browser.Get(p.Request(pairs...))
	if !strings.HasPrefix(r.Location(), browser.Base+"/consent?code=") {
		browser.t.Fatalf("no consent screen: %d %s %.2000s", r.Status, r.Location(), r.Body)
	}
	return r.Query().Get("code")
}

// Answer answers a consent screen, and returns the parameters for the program.
func (c *Client) Answer(code string, allow bool) url.Values {
	c.t.Helper()
	to, err := url.Parse(c.Post("/api/auth/consent", Object{"code": code, "allow": allow}).Want(200).Text("redirect_to"))
	Check(c.t, err)
	return to.Query()
}

// Connect runs the whole flow for a browser that is signed in.
func (p *Program) Connect(browser *Client, pairs ...string) Tokens {
	browser.t.Helper()
	return p.Redeem(browser.Answer(p.Ask(browser, pairs...), true).Get("code"), "resource", p.Resource).Tokens()
}
