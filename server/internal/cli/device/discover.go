package device

import (
	"context"
	"fmt"
	"net/http"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

const (
	resourcePath = "/_stagedoor/.well-known/oauth-protected-resource"
	// It goes after the issuer's path, as a proxy in front may pass on nothing outside that.
	issuerPath = "/.well-known/oauth-authorization-server"
)

// issuer is a Stagedoor's metadata (RFC 8414).
type issuer struct {
	URL    string `json:"issuer"`
	Device string `json:"device_authorization_endpoint"`
	Token  string `json:"token_endpoint"`
	Revoke string `json:"revocation_endpoint"`
}

// owns reports whether an address is on the issuer's origin, and can be printed and opened as it is.
func (i issuer) owns(address string) bool {
	return isWord(address) && strings.HasPrefix(address, originOf(i.URL)+"/")
}

// isWord reports whether s is printable ASCII with no spaces, and of a sensible length.
func isWord(s string) bool {
	return s != "" && len(s) <= 1000 && !strings.ContainsFunc(s, func(r rune) bool { return r <= ' ' || r > '~' })
}

// discover finds the Stagedoor that guards an app.
func (c *Client) discover(ctx context.Context, app App) (issuer, error) {
	address, err := c.issuerOf(ctx, app)
	if err != nil {
		return issuer{}, err
	}
	r, err := c.call(ctx, address+issuerPath, nil)
	if err != nil {
		return issuer{}, fmt.Errorf("the app's Stagedoor is at %s: %w", address, err)
	}
	var found issuer
	switch {
	case !r.into(&found):
		return issuer{}, fmt.Errorf("%s names %s as its Stagedoor, which does not answer as one (status %d); ask its admin to check --public-url", app, address, r.status)
	case found.URL != address:
		return issuer{}, fmt.Errorf("the Stagedoor at %s calls itself %s; ask its admin to check --public-url", address, printable(found.URL))
	case !found.owns(found.Device) || !found.owns(found.Token) || !found.owns(found.Revoke):
		return issuer{}, fmt.Errorf("%s does not sign devices in at its own address; use a key from its API keys page", address)
	}
	return found, nil
}

// issuerOf reads the app's metadata (RFC 9728).
func (c *Client) issuerOf(ctx context.Context, app App) (string, error) {
	r, err := c.call(ctx, app.String()+resourcePath, nil)
	if err != nil {
		return "", err
	}
	var metadata struct {
		Resource string   `json:"resource"`
		Issuers  []string `json:"authorization_servers"`
	}
	if !r.into(&metadata) || len(metadata.Issuers) == 0 {
		return "", c.whyNoMetadata(ctx, app, r)
	}
	if named, err := origin.Parse(metadata.Resource); err != nil || named.String() != app.String() {
		return "", fmt.Errorf("%s says that its address is %s; if that is the app that you mean, sign in to that address", app, printable(metadata.Resource))
	}
	address := metadata.Issuers[0]
	u, err := origin.ParseURL(address)
	switch {
	case err != nil || !isWord(address):
		return "", fmt.Errorf("%s names %s as its Stagedoor, which is no web address; tell its admin", app, printable(address))
	case app.origin.Scheme == "https" && u.Scheme != "https":
		return "", fmt.Errorf("%s names %s as its Stagedoor, which would send your key unencrypted; ask its admin for an https --public-url", app, address)
	}
	return address, nil
}

func (c *Client) whyNoMetadata(ctx context.Context, app App, r reply) error {
	switch {
	case r.redirect != "" && r.redirect != app.String():
		return fmt.Errorf("%s redirects to %s; if that is the app that you mean, sign in to that address", app, r.redirect)
	case r.status >= http.StatusInternalServerError || r.status == http.StatusTooManyRequests:
		return fmt.Errorf("%s answered with status %d; try again later", app, r.status)
	case c.isPortal(ctx, app):
		return fmt.Errorf("%s is Stagedoor itself, or a name for it that no app has; give the address of an app that it guards, as its Home page lists them", app)
	}
	return fmt.Errorf("no Stagedoor guards %s, or it is too old to sign in a terminal; check the address, or use a key from its API keys page", app)
}

func (c *Client) isPortal(ctx context.Context, app App) bool {
	for _, base := range slices.Compact([]string{"", app.path}) {
		var found issuer
		if r, err := c.call(ctx, app.String()+base+issuerPath, nil); err == nil && r.into(&found) && found.Device == found.URL+"/oauth/device" {
			return true
		}
	}
	return false
}
