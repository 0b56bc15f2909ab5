package idp

import (
	"context"
	"errors"
	"fmt"
	"regexp"
	"strings"
	"time"

	"github.com/coreos/go-oidc/v3/oidc"
)

var (
	tenantInPath = regexp.MustCompile(`(?i)/([0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})/v2\.0/?$`)
	everyTenant  = regexp.MustCompile(`(?i)\{tenantid\}|%7Btenantid%7D|^https://login\.microsoftonline\.[a-z]+/(common|organizations|consumers)(/|$)`)
)

// TenantIssuer is a tenant's BaseURL in the cloud of another issuer, or in the global one if that is empty. An issuer that names no tenant stays as it is.
func TenantIssuer(issuer, tenant string) string {
	path := "/" + strings.ToLower(strings.TrimSpace(tenant)) + "/v2.0"
	if issuer == "" {
		return "https://login.microsoftonline.com" + path
	}
	return tenantInPath.ReplaceAllLiteralString(issuer, path)
}

// Tenant returns the id in such an issuer, or "".
func Tenant(issuer string) string {
	if match := tenantInPath.FindStringSubmatch(issuer); match != nil {
		return strings.ToLower(match[1])
	}
	return ""
}

// ServesEveryTenant reports whether an address is one of those whose issuer is a pattern, such as Microsoft's /common.
// It asks the provider unless the address shows it. One that does not answer may be saved, and fails at sign-in.
func (c *Client) ServesEveryTenant(ctx context.Context, address string) bool {
	if every := everyTenant.MatchString(address); every || Tenant(address) != "" {
		return every
	}
	ctx, cancel := context.WithTimeout(oidc.ClientContext(ctx, c.http), 3*time.Second)
	defer cancel()
	_, err := oidc.NewProvider(ctx, address)
	mismatch, ok := errors.AsType[*oidc.IssuerMismatchError](err)
	return ok && everyTenant.MatchString(mismatch.Discovered)
}

// microsoftProfile goes by tid and oid, as sub changes with the app's registration. Entra ID sends no email_verified:
// an address is anyone's to set, unless the optional claim xms_edov says that its domain's owner was verified.
func (c *claims) microsoftProfile(cfg Config) (Profile, error) {
	text := func(name string) string {
		value, _ := c.all[name].(string)
		return strings.ToLower(value)
	}
	tenant := Tenant(cfg.base())
	if tenant == "" || text("tid") != tenant || text("oid") == "" {
		return Profile{}, failure(cfg, notTrusted, errors.New("the ID token has no oid, or a tid that is not the tenant's"))
	}
	p := Profile{Subject: tenant + ":" + text("oid"), Login: c.Login, Name: c.Name}
	// The optional claim acct knows best. Without it, a guest is someone whom another issuer signed in.
	home := text("idp")
	p.LoginIsTenants = home == "" || home == text("iss") || home == "https://sts.windows.net/"+tenant+"/"
	if p.Guest = !p.LoginIsTenants; c.all["acct"] != nil {
		p.Guest = fmt.Sprint(c.all["acct"]) != "0"
	}
	switch verified := fmt.Sprint(c.all["xms_edov"]); {
	case c.Email != "" && (verified == "true" || verified == "1"):
		p.Email, p.VerifiedEmails = c.Email, []string{c.Email}
	default:
		p.UnverifiedEmail = c.Email
	}
	c.addGroups(&p, cfg.GroupsClaim)
	return p, nil
}
