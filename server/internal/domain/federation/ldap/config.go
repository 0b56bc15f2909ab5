// Package ldap reads people and groups from a directory, and checks a password by a bind. It dials for each operation, and follows no referral.
package ldap

import (
	"cmp"
	"crypto/tls"
	"crypto/x509"
	"net"
	"net/url"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/go-ldap/ldap/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// The kinds of directory.
const (
	ActiveDirectory = "active_directory"
	OpenLDAP        = "openldap"
	FreeIPA         = "freeipa"
	LLDAP           = "lldap"
)

// Kinds lists them.
func Kinds() []string { return []string{ActiveDirectory, OpenLDAP, FreeIPA, LLDAP} }

// Schema is the filters and attributes of a kind of directory.
type Schema struct {
	UserFilter         string `json:"user_filter"`
	DisabledFilter     string `json:"disabled_filter"`
	GroupFilter        string `json:"group_filter"`
	IDAttribute        string `json:"id_attribute"`
	UsernameAttribute  string `json:"username_attribute"`
	EmailAttribute     string `json:"email_attribute"`
	NameAttribute      string `json:"name_attribute"`
	GroupNameAttribute string `json:"group_name_attribute"`
	MemberAttribute    string `json:"member_attribute"`
}

// Defaults returns what a kind gives.
func Defaults(kind string) Schema {
	s := Schema{
		IDAttribute: "entryUUID", UsernameAttribute: "uid", EmailAttribute: "mail", NameAttribute: "displayName", GroupNameAttribute: "cn", MemberAttribute: "member",
	}
	switch kind {
	case ActiveDirectory:
		s.UserFilter, s.GroupFilter = "(&(objectCategory=person)(objectClass=user))", "(objectClass=group)"
		s.DisabledFilter = "(|(userAccountControl:1.2.840.113556.1.4.803:=2)(&(accountExpires>=1)(accountExpires<={now})))"
		s.IDAttribute, s.UsernameAttribute = "objectGUID", "sAMAccountName"
	case OpenLDAP:
		s.UserFilter = "(|(objectClass=inetOrgPerson)(objectClass=posixAccount))"
		s.GroupFilter = "(|(objectClass=groupOfNames)(objectClass=groupOfUniqueNames)(objectClass=posixGroup))"
		// The password policy's mark for a lock by an administrator. Any other time is a lock that a stranger's guesses can cause.
		s.DisabledFilter = "(pwdAccountLockedTime=000001010000Z)"
	case FreeIPA:
		s.UserFilter, s.GroupFilter = "(&(objectClass=person)(objectClass=ipaObject))", "(objectClass=ipaUserGroup)"
		s.DisabledFilter, s.IDAttribute = "(nsAccountLock=TRUE)", "ipaUniqueID"
	case LLDAP:
		s.UserFilter, s.GroupFilter, s.NameAttribute = "(objectClass=person)", "(objectClass=groupOfUniqueNames)", "cn"
	}
	return s
}

// Field is one of a Schema's, with its name in the API.
type Field struct {
	Name  string
	Value *string
}

// Fields lists them, for changing in place.
func (s *Schema) Fields() []Field {
	return []Field{
		{"user_filter", &s.UserFilter}, {"disabled_filter", &s.DisabledFilter}, {"group_filter", &s.GroupFilter},
		{"id_attribute", &s.IDAttribute}, {"username_attribute", &s.UsernameAttribute}, {"email_attribute", &s.EmailAttribute},
		{"name_attribute", &s.NameAttribute}, {"group_name_attribute", &s.GroupNameAttribute}, {"member_attribute", &s.MemberAttribute},
	}
}

// Config says how to reach a directory. Its Schema holds only what overrides the kind's.
type Config struct {
	Kind         string `json:"kind"`
	URL          string `json:"url"`
	StartTLS     bool   `json:"start_tls"`
	CA           string `json:"ca"`
	BindDN       string `json:"bind_dn"`
	BindPassword string `json:"-"`
	BaseDN       string `json:"base_dn"`
	GroupBaseDN  string `json:"group_base_dn"`
	Schema
}

func (c Config) schema(now time.Time) Schema {
	s := Defaults(c.Kind)
	for i, field := range s.Fields() {
		*field.Value = withTime(cmp.Or(*c.Fields()[i].Value, *field.Value), now)
	}
	return s
}

// withTime fills in {now} as Active Directory counts: in tenths of a microsecond since 1601.
func withTime(filter string, now time.Time) string {
	return strings.ReplaceAll(filter, "{now}", strconv.FormatInt((now.Unix()+11_644_473_600)*1e7, 10))
}

var attributeName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9-]{0,63}$`)

// Check puts the settings in their usual spelling, and says what is wrong with them.
func (c *Config) Check() error {
	for _, text := range []*string{&c.URL, &c.CA, &c.BindDN, &c.BaseDN, &c.GroupBaseDN} {
		*text = strings.TrimSpace(*text)
	}
	if Defaults(c.Kind).UserFilter == "" {
		return apperr.Invalid("kind", "The kind is one of %s.", strings.Join(Kinds(), ", "))
	}
	if err := c.checkURL(); err != nil {
		return err
	}
	if c.CA != "" && c.tlsConfig().RootCAs.Equal(x509.NewCertPool()) {
		return apperr.Invalid("ca", "That is no certificate that can be used. Paste the authority's in PEM, from -----BEGIN CERTIFICATE-----. One with a negative serial number, as Samba can make for itself, is refused: make Samba another.")
	}
	if c.BindDN == "" || len(c.BindDN) > maxText {
		return apperr.Invalid("bind_dn", "Enter the account that Stagedoor reads as, such as cn=stagedoor,dc=example,dc=com.")
	}
	for _, dn := range []Field{{"base_dn", &c.BaseDN}, {"group_base_dn", new(cmp.Or(c.GroupBaseDN, c.BaseDN))}} {
		if _, err := ldap.ParseDN(*dn.Value); err != nil || *dn.Value == "" || len(*dn.Value) > maxText {
			return apperr.Invalid(dn.Name, "Enter where to search as a DN, such as dc=example,dc=com.")
		}
	}
	for _, field := range c.Fields() {
		if err := checkField(field); err != nil {
			return err
		}
	}
	return nil
}

const maxText = 4096

func checkField(field Field) error {
	text := strings.TrimSpace(*field.Value)
	switch *field.Value = text; {
	case text == "":
	case strings.HasSuffix(field.Name, "_attribute"):
		if !attributeName.MatchString(text) {
			return apperr.Invalid(field.Name, "%s must be one attribute's name, such as mail.", field.Name)
		}
	case strings.Contains(text, "%s") || strings.Contains(withTime(text, time.Time{}), "={"):
		return apperr.Invalid(field.Name, "%s has to match everyone at once, so it takes no placeholder for a username. Write it like (objectClass=person).", field.Name)
	default:
		if _, err := ldap.CompileFilter(withTime(text, time.Time{})); err != nil || len(text) > maxText {
			return apperr.Invalid(field.Name, "%s is not an LDAP filter. Write it with its brackets, like (&(objectClass=person)(department=Post)).", field.Name)
		}
	}
	return nil
}

func (c *Config) checkURL() error {
	scheme, rest, _ := strings.Cut(c.URL, "://")
	scheme = strings.ToLower(scheme)
	site, err := origin.Parse("http://" + rest)
	switch {
	case scheme != "ldap" && scheme != "ldaps" || err != nil:
		return apperr.Invalid("url", "The address is ldaps:// or ldap://, a host and perhaps a port, as in ldaps://dc1.example.com.")
	case scheme == "ldaps" && c.StartTLS:
		return apperr.Invalid("start_tls", "ldaps:// has TLS from the start. Turn StartTLS off, or use ldap://.")
	case scheme == "ldap" && !c.StartTLS && !origin.IsLoopback(site.Hostname()):
		return apperr.Invalid("url", "Passwords would cross the network in the clear. Use ldaps://, or turn StartTLS on.")
	}
	c.URL = scheme + "://" + strings.ToLower(strings.TrimRight(rest, "/"))
	return nil
}

// address is for a Config that has passed Check.
func (c Config) address() (host, address string, secure bool) {
	u, err := url.Parse(c.URL)
	if err != nil {
		return "", "", true
	}
	secure = u.Scheme == "ldaps"
	return u.Hostname(), net.JoinHostPort(u.Hostname(), cmp.Or(u.Port(), map[bool]string{true: "636", false: "389"}[secure])), secure
}

func (c Config) tlsConfig() *tls.Config {
	config := &tls.Config{MinVersion: tls.VersionTLS12}
	if config.ServerName, _, _ = c.address(); c.CA != "" {
		config.RootCAs = x509.NewCertPool()
		config.RootCAs.AppendCertsFromPEM([]byte(c.CA))
	}
	return config
}
