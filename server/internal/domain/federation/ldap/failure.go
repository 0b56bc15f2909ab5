package ldap

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/go-ldap/ldap/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
)

// The steps at which an operation can fail.
const (
	Connect = "connect"
	TLS     = "tls"
	Bind    = "bind"
	People  = "people"
	Groups  = "groups"
)

// Failure is why the directory could not be used, in words for an administrator. It never holds a password.
type Failure struct{ Step, Message string }

func (f *Failure) Error() string { return f.Message }

func (c Config) fail(ctx context.Context, step string, err error) *Failure {
	cause := strings.TrimSpace(strings.TrimRight(err.Error(), "\x00"))
	if c.BindPassword != "" {
		cause = strings.ReplaceAll(cause, c.BindPassword, "[hidden]")
	}
	message := fmt.Sprintf("%s (%s)", c.advise(step, err), text.Force(cause, 300))
	if errors.Is(ctx.Err(), context.DeadlineExceeded) {
		message = fmt.Sprintf("%s did not answer in time. Check that it is up, and that no firewall is in the way.", c.URL)
	}
	return &Failure{step, message}
}

// advise goes by the text of TLS errors, as StartTLS keeps nothing else of them.
func (c Config) advise(step string, err error) string {
	has := func(words string) bool { return strings.Contains(err.Error(), words) }
	is := func(codes ...uint16) bool { return ldap.IsErrorAnyOf(err, codes...) }
	switch {
	case step == Connect:
		return "Stagedoor could not connect to " + c.URL + ". Check the host and the port."
	case has("negative serial number"):
		return "The directory's certificate has a negative serial number, which Go refuses. Samba can make itself one like that: give it another, by tls certfile in smb.conf."
	case has("legacy Common Name"):
		return "The directory's certificate has no subject alternative name, as with the one that Samba makes for itself. Give it one that has."
	case has("unknown authority"):
		return "The directory's certificate is from an authority that is not trusted. Enter that authority's certificate as the CA certificate."
	case has("IP SANs"):
		return "The directory's certificate names no IP address, so use its host name. If Samba made the certificate for itself, no name will do: give it one with a subject alternative name."
	case has("certificate is valid for") || has("not valid for any names"):
		return "The directory's certificate is for another name. Use that name in the address."
	case has("certificate has expired"):
		return "The directory's certificate has expired, or is not valid yet. Renew it."
	case step == TLS:
		return "TLS could not be set up. ldaps:// is usually on port 636, and StartTLS on 389."
	case is(ldap.LDAPResultStrongAuthRequired, ldap.LDAPResultConfidentialityRequired):
		return "The directory takes passwords only over TLS. Use ldaps://, or turn StartTLS on."
	case step == Bind && is(ldap.LDAPResultInvalidCredentials, ldap.LDAPResultInvalidDNSyntax, ldap.LDAPResultNoSuchObject):
		return "The directory refused the bind DN and password. Check both, and that the account is not locked or expired."
	case is(ldap.LDAPResultSizeLimitExceeded, ldap.LDAPResultAdminLimitExceeded, ldap.LDAPResultTimeLimitExceeded):
		return "The directory stopped before the last of the " + step + ". Raise its limit for the bind DN; in OpenLDAP that is size.prtotal=unlimited."
	case is(ldap.LDAPResultNoSuchObject, ldap.LDAPResultReferral):
		return "The directory does not hold the base DN of the " + step + ", or does not let the bind DN see it. Referrals are not followed."
	case step == Bind:
		return "The directory did not answer a bind as it should. Check the port, and whether it expects ldaps://."
	}
	return "The search for " + step + " failed."
}
