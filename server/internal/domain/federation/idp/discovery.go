package idp

import (
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
	"golang.org/x/oauth2"
)

// discoveryLife is short, so that a provider that is down is noticed before the browser is sent there.
const discoveryLife = time.Minute

type discovered struct {
	*oidc.Provider
	authStyle oauth2.AuthStyle
	expires   time.Time
	issuer    string
	// sendsIssuer is its promise to add iss to every redirect.
	sendsIssuer bool
	scopes      []string
}

func (d discovered) oauth(cfg Config) *oauth2.Config {
	endpoint := d.Endpoint()
	endpoint.AuthStyle = d.authStyle
	scopes := []string{oidc.ScopeOpenID, "email", "profile"}
	// Some send the claim only for this scope, and others refuse a scope that they lack.
	if cfg.GroupsClaim != "" && slices.Contains(d.scopes, "groups") {
		scopes = append(scopes, "groups")
	}
	return &oauth2.Config{
		ClientID: cfg.ClientID, ClientSecret: cfg.ClientSecret, RedirectURL: cfg.RedirectURL,
		Endpoint: endpoint, Scopes: scopes,
	}
}

func (c *Client) discover(ctx context.Context, cfg Config) (discovered, error) {
	c.mu.Lock()
	maps.DeleteFunc(c.issuers, func(_ string, d discovered) bool { return c.now().After(d.expires) })
	found, ok := c.issuers[cfg.base()]
	c.mu.Unlock()
	if ok {
		return found, nil
	}

	ctx = oidc.ClientContext(ctx, c.http)
	provider, err := oidc.NewProvider(ctx, cfg.base())
	if mismatch, ok := errors.AsType[*oidc.IssuerMismatchError](err); ok {
		// Some issuers end in a slash and some do not, which nobody should need to know.
		if strings.TrimRight(mismatch.Discovered, "/") != strings.TrimRight(cfg.base(), "/") {
			return discovered{}, failure(cfg, badIssuer, err)
		}
		provider, err = oidc.NewProvider(ctx, mismatch.Discovered)
	}
	if err == nil {
		found, err = describe(provider)
	}
	if err != nil {
		return discovered{}, failure(cfg, notAnswering, fmt.Errorf("no OpenID configuration was read from the issuer %s: %w", cfg.base(), err))
	}
	found.expires = c.now().Add(discoveryLife)
	c.mu.Lock()
	defer c.mu.Unlock()
	c.issuers[cfg.base()] = found
	return found, nil
}

func describe(provider *oidc.Provider) (discovered, error) {
	// The web app navigates to this URL, so javascript: would run beside the session.
	if target := provider.Endpoint().AuthURL; !strings.HasPrefix(target, "https://") && !strings.HasPrefix(target, "http://") {
		return discovered{}, errors.New("authorization_endpoint is not an http or https URL")
	}
	var document struct {
		Methods []string `json:"token_endpoint_auth_methods_supported"`
		Scopes  []string `json:"scopes_supported"`
		Issuer  string   `json:"issuer"`
		// SendsIssuer is a boolean, but a provider that spells it otherwise must still work.
		SendsIssuer any `json:"authorization_response_iss_parameter_supported"`
	}
	if err := provider.Claims(&document); err != nil {
		return discovered{}, err
	}
	// Where both are offered, a client may be registered for either, and x/oauth2 tries each.
	basic, post := slices.Contains(document.Methods, "client_secret_basic"), slices.Contains(document.Methods, "client_secret_post")
	style := oauth2.AuthStyleAutoDetect
	switch {
	case basic && !post:
		style = oauth2.AuthStyleInHeader
	case post && !basic:
		style = oauth2.AuthStyleInParams
	}
	return discovered{Provider: provider, authStyle: style, issuer: document.Issuer, scopes: document.Scopes, sendsIssuer: document.SendsIssuer == true}, nil
}
