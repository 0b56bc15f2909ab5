// Package idp asks GitHub, Google, Microsoft or any OpenID Connect provider who a person is.
package idp

import (
	"cmp"
	"context"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"time"

	"golang.org/x/oauth2"
)

// The kinds of provider.
const (
	GitHub    = "github"
	Google    = "google"
	Microsoft = "microsoft"
	OIDC      = "oidc"
)

// Config is one provider's settings.
type Config struct {
	Kind                   string
	ClientID, ClientSecret string
	// BaseURL is the OIDC issuer or GitHub's web address. Empty means DefaultBaseURL.
	BaseURL     string
	RedirectURL string
	// WantOrgs asks GitHub for leave to read memberships, private ones included.
	WantOrgs bool
	// TrustEmail takes every address for verified.
	TrustEmail bool
	// GroupsClaim names the claim that has the groups. For GitHub, any name asks for the teams.
	GroupsClaim string
}

// Flow is one attempt to sign in. Its values are random, and the same for AuthURL and Exchange.
type Flow struct {
	State, Nonce string
	// Verifier is PKCE's: 43 to 128 letters and digits.
	Verifier string
	// Reauth asks the provider to prompt again. GitHub and Google can only show their account picker.
	Reauth bool
}

// Profile is what a provider vouches for.
type Profile struct {
	// Subject never changes. It is unique only within one provider and BaseURL.
	Subject string
	// Login and Name are the person's own choice, and prove nothing.
	Login, Name string
	// Email is the primary address, or empty if that is not verified.
	Email          string
	VerifiedEmails []string
	// Orgs are those asked about in which the person is an active member.
	Orgs []string
	// Groups is filled in only with a GroupsClaim.
	Groups []string
	// GroupsDoubt says why some may be missing from it.
	GroupsDoubt string
	// Guest is true for someone who is not a member of a Microsoft tenant, and LoginIsTenants if that tenant chose their Login.
	Guest, LoginIsTenants bool
	// UnverifiedEmail is an address from Microsoft that nothing vouches for.
	UnverifiedEmail string
	// Doubts tell an administrator why the profile has less than they might expect.
	Doubts []string
}

// DefaultBaseURL returns the address of a well-known provider, and "" for other kinds.
func DefaultBaseURL(kind string) string {
	switch kind {
	case GitHub:
		return "https://github.com"
	case Google:
		return "https://accounts.google.com"
	}
	return ""
}

func (c Config) base() string { return cmp.Or(strings.TrimSpace(c.BaseURL), DefaultBaseURL(c.Kind)) }

// canPrompt reports whether the provider can be told to ask for the password again.
func (c Config) canPrompt() bool { return c.Kind == OIDC || c.Kind == Microsoft }

// callTimeout bounds a whole call, however many requests it takes.
const callTimeout = 15 * time.Second

// Client talks to providers. Its errors are apperr.BadGateway.
type Client struct {
	http *http.Client
	now  func() time.Time

	mu      sync.Mutex
	issuers map[string]discovered
}

// NewClient returns a Client that is safe for concurrent use.
func NewClient() *Client {
	return &Client{http: newHTTPClient(), now: time.Now, issuers: map[string]discovered{}}
}

// AuthURL returns where to send the browser.
func (c *Client) AuthURL(ctx context.Context, cfg Config, flow Flow) (string, error) {
	if err := check(cfg, flow); err != nil {
		return "", err
	}
	options := []oauth2.AuthCodeOption{oauth2.S256ChallengeOption(flow.Verifier)}
	switch {
	case flow.Reauth && cfg.canPrompt():
		options = append(options, oauth2.SetAuthURLParam("prompt", "login"), oauth2.SetAuthURLParam("max_age", "0"))
	case flow.Reauth:
		options = append(options, oauth2.SetAuthURLParam("prompt", "select_account"))
	}
	if cfg.Kind == GitHub {
		return githubOAuth(cfg).AuthCodeURL(flow.State, options...), nil
	}
	issuer, err := c.discover(ctx, cfg)
	if err != nil {
		return "", err
	}
	return issuer.oauth(cfg).AuthCodeURL(flow.State, append(options, oauth2.SetAuthURLParam("nonce", flow.Nonce))...), nil
}

// Exchange spends the code that the browser brought back. The caller has already matched the state.
func (c *Client) Exchange(ctx context.Context, cfg Config, flow Flow, code string, orgs []string) (Profile, error) {
	if err := check(cfg, flow); err != nil {
		return Profile{}, err
	}
	ctx, cancel := context.WithTimeout(context.WithValue(ctx, oauth2.HTTPClient, c.http), callTimeout)
	defer cancel()
	if cfg.Kind == GitHub {
		return c.githubProfile(ctx, cfg, flow, code, orgs)
	}
	return c.oidcProfile(ctx, cfg, flow, code)
}

// check catches a caller's mistake that would otherwise switch a protection off.
func check(cfg Config, flow Flow) error {
	if cfg.Kind != GitHub && cfg.Kind != Google && !cfg.canPrompt() {
		return fmt.Errorf("idp: unknown kind of provider %q", cfg.Kind)
	}
	if flow.Nonce == "" && cfg.Kind != GitHub || len(flow.Verifier) < 43 || len(flow.Verifier) > 128 {
		return fmt.Errorf("idp: a flow needs a nonce and a verifier of 43 to 128 characters, not %d", len(flow.Verifier))
	}
	return nil
}
