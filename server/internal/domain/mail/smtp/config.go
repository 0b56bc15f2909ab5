package smtp

import (
	"cmp"
	"net/mail"
	"net/netip"
	"regexp"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// How the connection is protected.
const (
	// StartTLS never falls back to plain text.
	StartTLS = "starttls"
	TLS      = "tls"
	None     = "none"
)

// Config names an SMTP server. Without a Username nothing signs in to it.
type Config struct {
	Host               string
	Port               int
	Security           string
	Username, Password string
	// From is an address, with or without a name.
	From string
	// OwnName is the host name or IP address of the sender, for EHLO and Message-ID.
	OwnName string
}

// ownDomain returns OwnName as RFC 5321 writes it: an address goes in brackets.
func (c Config) ownDomain() string {
	switch ip, err := netip.ParseAddr(c.OwnName); {
	case err != nil:
		return cmp.Or(strings.TrimSuffix(c.OwnName, "."), "localhost")
	case ip.Is4():
		return "[" + ip.String() + "]"
	default:
		return "[IPv6:" + ip.WithZone("").String() + "]"
	}
}

var hostName = regexp.MustCompile(`^[A-Za-z0-9_][A-Za-z0-9_.-]{0,252}$`)

// Check returns an apperr.Invalid about the first field that is wrong.
func (c Config) Check() error {
	_, notIP := netip.ParseAddr(c.Host)
	_, badFrom := mail.ParseAddress(c.From)
	switch {
	case notIP != nil && !hostName.MatchString(c.Host):
		return apperr.Invalid("host", "Give only the mail server's name, such as smtp.example.com.")
	case c.Port < 1 || c.Port > 65535:
		return apperr.Invalid("port", "Give a port from 1 to 65535. It is usually 587 for STARTTLS and 465 for TLS.")
	case c.Security != StartTLS && c.Security != TLS && c.Security != None:
		return apperr.Invalid("security", "Choose starttls, tls or none.")
	case c.Security == None && c.Password != "" && !origin.IsLoopback(c.Host):
		return apperr.Invalid("security", "The password would cross the network unencrypted. Choose STARTTLS or TLS.")
	case badFrom != nil || strings.ContainsAny(c.From, "\r\n"):
		return apperr.Invalid("from", "Give the sender's address, such as login@example.com.")
	}
	return nil
}
