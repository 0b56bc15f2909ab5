package gate

import (
	"net/netip"
	"net/url"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/redirect"
)

// Client is what makes an app an OpenID client, whose client_id is the app's id.
type Client struct {
	RedirectURIs           []string `gorm:"column:redirect_uris;serializer:json"`
	PostLogoutRedirectURIs []string `gorm:"column:post_logout_redirect_uris;serializer:json"`
	BackchannelLogoutURI   string
	// PublicClient is true for a program that can keep no secret.
	PublicClient bool
	// DeviceGrant lets it sign people in by a code that they type.
	DeviceGrant      bool
	ClientPreset     string
	ClientSecretHash string
}

// ClientPatch changes the fields that are not nil.
type ClientPatch struct {
	Preset                               *string
	RedirectURIs, PostLogoutRedirectURIs *[]string
	BackchannelLogoutURI                 *string
	Public, Device                       *bool
}

const maxRedirectURIs = 50

// IsClient reports whether the app signs people in by OpenID Connect.
func (a *App) IsClient() bool { return len(a.RedirectURIs) > 0 || a.DeviceGrant }

// HasSite is false for a client such as kubectl, which has no address and so nothing for the gate to guard.
func (a *App) HasSite() bool { return a.URL != "" || !a.IsClient() }

// AllowsRedirect reports whether a code may be sent to the URI.
func (a *App) AllowsRedirect(uri string) bool {
	return redirect.Matches(a.RedirectURIs, uri, a.PublicClient)
}

// AllowsPostLogoutRedirect reports whether someone who has signed out may be sent to the URI.
func (a *App) AllowsPostLogoutRedirect(uri string) bool {
	return redirect.Matches(a.PostLogoutRedirectURIs, uri, a.PublicClient)
}

// EditClient makes the app a client, or changes it as one. Set its URL first, as a preset builds on that. Saving checks the result.
func (a *App) EditClient(p ClientPatch) {
	if p.Preset != nil && *p.Preset != a.ClientPreset {
		a.clientProblem = a.setClientPreset(*p.Preset)
	}
	if p.RedirectURIs != nil {
		a.RedirectURIs = *p.RedirectURIs
	}
	if p.PostLogoutRedirectURIs != nil {
		a.PostLogoutRedirectURIs = *p.PostLogoutRedirectURIs
	}
	if p.BackchannelLogoutURI != nil {
		a.BackchannelLogoutURI = *p.BackchannelLogoutURI
	}
	if p.Public != nil {
		a.PublicClient = *p.Public
	}
	if p.Device != nil {
		a.DeviceGrant = *p.Device
	}
	if a.PublicClient {
		a.ClientSecretHash = ""
	}
	if !a.IsClient() && a.clientProblem == nil {
		a.clientProblem = apperr.Invalid("oidc.redirect_uris", "Give at least one redirect URI: the address in the app that people return to after signing in.")
	}
}

func (a *App) compileClient() (err error) {
	switch {
	case a.clientProblem != nil:
		return a.clientProblem
	case !a.HasSite() && (a.Upstream != "" || a.SignedIdentity || a.OAuthAccess):
		return apperr.Invalid("url", "An app with an upstream, a signed identity or access for programs needs an address, as in https://wiki.example.com.")
	}
	if a.RedirectURIs, err = cleanURIs("oidc.redirect_uris", a.RedirectURIs); err != nil {
		return err
	}
	if i := slices.IndexFunc(a.RedirectURIs, redirect.InTheClear); i >= 0 && a.PublicClient {
		return apperr.Invalid("oidc.redirect_uris", "URI %d is plain http, which a public client may use only on localhost. Use https.", i+1)
	}
	if a.PostLogoutRedirectURIs, err = cleanURIs("oidc.post_logout_redirect_uris", a.PostLogoutRedirectURIs); err != nil {
		return err
	}
	if a.BackchannelLogoutURI = strings.TrimSpace(a.BackchannelLogoutURI); a.BackchannelLogoutURI == "" {
		return nil
	}
	return checkBackchannel(a.BackchannelLogoutURI)
}

// cleanURIs returns the list as it came if it fails, so that an unreadable one stays marked. Its errors never repeat a URI, which may hold a password.
func cleanURIs(field string, uris []string) (cleaned []string, err error) {
	if len(uris) > maxRedirectURIs {
		return uris, apperr.Invalid(field, "There can be up to %d URIs.", maxRedirectURIs)
	}
	for i, uri := range uris {
		uri = strings.TrimSpace(uri)
		if err := redirect.Check(uri); err != nil {
			return uris, apperr.Invalid(field, "URI %d %v.", i+1, err)
		}
		if !slices.Contains(cleaned, uri) {
			cleaned = append(cleaned, uri)
		}
	}
	return cleaned, nil
}

func checkBackchannel(uri string) error {
	const field = "oidc.backchannel_logout_uri"
	if err := redirect.Check(uri); err != nil {
		return apperr.Invalid(field, "The URI %v.", err)
	}
	u, err := url.Parse(uri)
	if err != nil || u.Scheme != "http" && u.Scheme != "https" {
		return apperr.Invalid(field, "The URI must start with http:// or https://.")
	}
	if ip, _ := netip.ParseAddr(u.Hostname()); ip.IsLinkLocalUnicast() {
		return apperr.Invalid(field, "Link-local addresses hold a cloud's credentials, not apps. Enter an address of the app.")
	}
	return nil
}

func (c *Client) noteChanges(diff *audit.Diff, was *Client) {
	diff.Note("oidc.preset", was.ClientPreset, c.ClientPreset)
	diff.Note("oidc.redirect_uris", was.RedirectURIs, c.RedirectURIs)
	diff.Note("oidc.post_logout_redirect_uris", was.PostLogoutRedirectURIs, c.PostLogoutRedirectURIs)
	diff.Note("oidc.backchannel_logout_uri", was.BackchannelLogoutURI, c.BackchannelLogoutURI)
	diff.Note("oidc.public", was.PublicClient, c.PublicClient)
	diff.Note("oidc.device", was.DeviceGrant, c.DeviceGrant)
	diff.Note("oidc.client_secret", digest(was.ClientSecretHash), digest(c.ClientSecretHash))
}
