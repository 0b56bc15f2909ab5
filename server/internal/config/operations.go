package config

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net"
	"net/url"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// Operations is how the server is secured and watched.
type Operations struct {
	TLSCert, TLSKey          string
	ACMEEmail, ACMEDirectory string
	RedirectListen           string
	MetricsListen            string
	LogFormat                string
	LogLevel                 slog.Level

	logLevel string
}

func (o *Operations) bind(flags *pflag.FlagSet) {
	flags.StringVar(&o.TLSCert, "tls-cert", "", "serve HTTPS with the certificate chain in this PEM `file`, reloaded when it changes")
	flags.StringVar(&o.TLSKey, "tls-key", "", "the certificate's key `file`")
	flags.StringVar(&o.ACMEEmail, "acme-email", "", "serve HTTPS with automatic certificates, registered to this `email`")
	flags.StringVar(&o.ACMEDirectory, "acme-directory", "", "the ACME directory's `URL` (default Let's Encrypt)")
	flags.StringVar(&o.RedirectListen, "redirect-listen", "", "redirect plain HTTP on this `address` to HTTPS, and answer ACME challenges there")
	flags.StringVar(&o.MetricsListen, "metrics-listen", "", "serve Prometheus metrics on this `address`, with no sign-in")
	flags.StringVar(&o.LogFormat, "log-format", "auto", "`format`: auto (text on a terminal, else json), text or json")
	flags.StringVar(&o.logLevel, "log-level", "info", "`level`: debug, info, warn or error")
}

// Scheme is what the listeners speak.
func (o *Operations) Scheme() string {
	if o.TLSCert != "" || o.ACMEEmail != "" {
		return "https"
	}
	return "http"
}

func (c *Serve) checkOperations() error {
	switch {
	case !slices.Contains([]string{"auto", "text", "json"}, c.LogFormat):
		return fmt.Errorf("--log-format: %q is not a format; use auto, text or json", c.LogFormat)
	case c.LogLevel.UnmarshalText([]byte(c.logLevel)) != nil:
		return fmt.Errorf("--log-level: %q is not a level; use debug, info, warn or error", c.logLevel)
	case (c.TLSCert == "") != (c.TLSKey == ""):
		return errors.New("--tls-cert and --tls-key go together, as in --tls-cert fullchain.pem --tls-key privkey.pem")
	case c.Scheme() == "https" && c.PublicURL != nil && c.PublicURL.Scheme != "https":
		return errors.New("--public-url must use https when Stagedoor serves it, as in https://login.example.com")
	case c.RedirectListen != "" && c.Scheme() != "https":
		return errors.New("--redirect-listen needs Stagedoor to serve HTTPS; add --acme-email, or --tls-cert and --tls-key")
	}
	return cmp.Or(checkOptionalAddress("redirect-listen", c.RedirectListen), checkOptionalAddress("metrics-listen", c.MetricsListen), c.checkACME())
}

func checkOptionalAddress(flag, address string) error {
	if address == "" {
		return nil
	}
	return checkAddress(flag, address)
}

func (c *Serve) checkACME() error {
	switch {
	case c.ACMEEmail == "" && c.ACMEDirectory != "":
		return errors.New("--acme-directory needs --acme-email, as in --acme-email you@example.com")
	case c.ACMEEmail == "":
		return nil
	case c.TLSCert != "":
		return errors.New("--acme-email gets certificates by itself, so it cannot go with --tls-cert; drop one or the other")
	case !strings.Contains(c.ACMEEmail, "@"):
		return errors.New("--acme-email must be an email address such as you@example.com")
	case c.PublicURL == nil || net.ParseIP(c.PublicURL.Hostname()) != nil || !strings.Contains(c.PublicURL.Hostname(), "."):
		return errors.New("--acme-email needs a --public-url with a domain name, as in https://login.example.com")
	}
	if _, err := origin.ParseURL(c.ACMEDirectory); c.ACMEDirectory != "" && err != nil {
		return fmt.Errorf("--acme-directory %w, as in https://ca.example.com/acme/directory", err)
	}
	return nil
}

// Portal returns --public-url, or its default for the port that the first listener has.
func (c *Serve) Portal(port string) *url.URL {
	if c.PublicURL != nil {
		return c.PublicURL
	}
	u, err := origin.Parse(c.Scheme() + "://localhost:" + port)
	if err != nil {
		// Port 0 has not been bound yet.
		return &url.URL{Scheme: c.Scheme(), Host: "localhost"}
	}
	return u
}
