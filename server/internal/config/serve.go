package config

import (
	"errors"
	"fmt"
	"net"
	"net/netip"
	"net/url"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"time"

	"github.com/spf13/pflag"

	"github.com/stagedoor-auth/stagedoor/internal/untrusted"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/upstream"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/urlpath"
)

// Serve is how the server runs. The exported fields are ready once Check has passed.
type Serve struct {
	Storage
	Operations
	Listen []string
	// PublicURL is nil for the default, which depends on the port that was bound.
	PublicURL, Upstream         *url.URL
	PublicPaths                 []urlpath.Pattern
	TrustedProxies              []netip.Prefix
	PassHeaders                 untrusted.Passed
	AllowedOrigins, SocketDirs  []string
	SessionIdle, SessionMax     time.Duration
	OpenSetup, AuthEnabled, Dev bool
	OAuthAccess                 bool
	// Apply is the path of a configuration file, or "".
	Apply string

	publicURL, upstream                      string
	publicPaths, trustedProxies, passHeaders []string
}

// Bind declares the flags.
func (c *Serve) Bind(flags *pflag.FlagSet) {
	c.Storage.Bind(flags)
	c.bind(flags)
	flags.StringSliceVar(&c.Listen, "listen", []string{"127.0.0.1:8080"}, "`address` to listen on; repeatable")
	flags.StringVar(&c.upstream, "upstream", "", "guard the app at this `URL`; Stagedoor's own pages move under /_stagedoor/")
	flags.StringVar(&c.Apply, "apply", "", "make the apps, groups and settings match this `file` at each start")
	flags.StringSliceVar(&c.SocketDirs, "socket-dir", nil, "a `folder` whose unix sockets admins may use as upstreams; repeatable")
	flags.StringVar(&c.publicURL, "public-url", "", "the `URL` where people reach Stagedoor (default http://localhost:<port>)")
	flags.StringSliceVar(&c.publicPaths, "public-path", nil, "a `path` of the --upstream app that needs no sign-in, such as /health or /static/*; repeatable")
	flags.BoolVar(&c.OAuthAccess, "oauth-access", false, "let programs such as MCP clients ask a person for access to the --upstream app")
	flags.StringSliceVar(&c.trustedProxies, "trusted-proxies", nil, "`CIDRs` whose X-Forwarded-* headers count")
	flags.StringSliceVar(&c.passHeaders, "pass-header", nil, "an identity, path or address `header` that your own proxy sets, to pass on to apps; repeatable")
	flags.StringSliceVar(&c.AllowedOrigins, "allowed-origins", nil, "`origins` that may call across sites (CORS)")
	flags.DurationVar(&c.SessionIdle, "session-idle", time.Hour, "end a browser session after this long unused")
	flags.DurationVar(&c.SessionMax, "session-max", 8*time.Hour, "end a browser session after this long in all")
	flags.BoolVar(&c.OpenSetup, "open-setup", false, "let the first visitor create the first account without the setup code")
	flags.BoolVar(&c.AuthEnabled, "auth-enabled", true, "set =false to let everything through to the apps")
	flags.BoolVar(&c.Dev, "dev", false, "provide a dev user who needs no password; loopback only")
}

// Check completes and checks the values. Each error names its flag and shows a good value.
func (c *Serve) Check(getenv func(string) string) error {
	if err := c.Storage.Check(getenv); err != nil {
		return err
	}
	for _, check := range []func() error{c.checkListen, c.checkURLs, c.checkLists, c.checkPassHeaders, c.checkSocketDirs, c.checkSessions, c.checkDev, c.checkOperations} {
		if err := check(); err != nil {
			return err
		}
	}
	return nil
}

// Base returns the path of Stagedoor's own pages and API.
func (c *Serve) Base() string {
	switch {
	case c.Upstream != nil:
		return "/_stagedoor"
	case c.PublicURL != nil:
		return c.PublicURL.Path
	}
	return ""
}

func checkAddress(flag, address string) error {
	_, port, err := net.SplitHostPort(address)
	if _, portErr := strconv.ParseUint(port, 10, 16); err != nil || portErr != nil {
		return fmt.Errorf("--%s: %q is not an address; write it like 127.0.0.1:8080, or :8080 for every interface", flag, address)
	}
	return nil
}

func (c *Serve) checkListen() error {
	if len(c.Listen) == 0 {
		return checkAddress("listen", "")
	}
	for _, address := range c.Listen {
		if err := checkAddress("listen", address); err != nil {
			return err
		}
	}
	return nil
}

var subPath = regexp.MustCompile(`^(/[A-Za-z0-9_~-][A-Za-z0-9._~-]*)*$`)

func (c *Serve) checkURLs() (err error) {
	if c.upstream != "" {
		if c.Upstream, err = upstream.Parse(c.upstream); err != nil {
			return fmt.Errorf("--upstream %w, as in http://127.0.0.1:3000", err)
		}
	}
	if c.OAuthAccess && c.Upstream == nil {
		return errors.New("--oauth-access needs --upstream, as in --upstream http://127.0.0.1:3001; for other apps it is turned on under Apps")
	}
	if c.publicURL == "" {
		return nil
	}
	if c.PublicURL, err = origin.ParseURL(c.publicURL); err != nil {
		return fmt.Errorf("--public-url %w, as in https://login.example.com", err)
	}
	if !subPath.MatchString(c.PublicURL.Path) {
		return errors.New("--public-url can have only letters, digits and . _ ~ - in its path, as in https://example.com/login")
	}
	if c.Upstream != nil {
		if c.PublicURL.Path != "" && c.PublicURL.Path != c.Base() {
			return errors.New("--public-url cannot have a path with --upstream, whose app is served at /; write it like https://app.example.com")
		}
		c.PublicURL.Path = ""
	}
	return nil
}

func (c *Serve) checkLists() error {
	if len(c.publicPaths) > 0 && c.Upstream == nil {
		return errors.New("--public-path needs --upstream, as in --upstream http://127.0.0.1:3000; other apps' public paths are set under Apps")
	}
	for _, text := range c.publicPaths {
		pattern, err := urlpath.Parse(strings.TrimSpace(text))
		if err != nil {
			return fmt.Errorf("--public-path: %q %w", text, err)
		}
		c.PublicPaths = append(c.PublicPaths, pattern)
	}
	for _, text := range c.trustedProxies {
		prefix, err := netip.ParsePrefix(strings.TrimSpace(text))
		if ip, ipErr := netip.ParseAddr(strings.TrimSpace(text)); ipErr == nil {
			prefix, err = netip.PrefixFrom(ip.Unmap(), ip.Unmap().BitLen()), nil
		}
		if err != nil {
			return fmt.Errorf("--trusted-proxies: %q is not an address or a CIDR; write it like 127.0.0.1 or 10.0.0.0/8", text)
		}
		c.TrustedProxies = append(c.TrustedProxies, prefix)
	}
	for i, text := range c.AllowedOrigins {
		if c.AllowedOrigins[i] = strings.TrimSpace(text); c.AllowedOrigins[i] == "null" || c.AllowedOrigins[i] == "file://" {
			continue
		}
		u, err := origin.Parse(text)
		if err != nil {
			return fmt.Errorf("--allowed-origins: %q %w, as in https://tools.example.com, or be null or file://", text, err)
		}
		c.AllowedOrigins[i] = u.String()
	}
	return nil
}

func (c *Serve) checkPassHeaders() (err error) {
	if c.PassHeaders, err = untrusted.ParsePassed(c.passHeaders); err != nil {
		return fmt.Errorf("--pass-header: %w", err)
	}
	return nil
}

func (c *Serve) checkSocketDirs() error {
	for i, dir := range c.SocketDirs {
		if c.SocketDirs[i] = filepath.Clean(strings.TrimSpace(dir)); !filepath.IsAbs(c.SocketDirs[i]) {
			return fmt.Errorf("--socket-dir: %q is not a full path; write it like /run/apps", dir)
		}
	}
	return nil
}

func (c *Serve) checkSessions() error {
	switch {
	case c.SessionIdle < time.Second:
		return errors.New("--session-idle must be at least 1s, as in 30m or 1h")
	case c.SessionMax < time.Second:
		return errors.New("--session-max must be at least 1s, as in 8h")
	}
	return nil
}

func (c *Serve) checkDev() error {
	if !c.Dev {
		return nil
	}
	if c.PublicURL != nil || len(c.TrustedProxies) > 0 {
		return errors.New("--dev lets anyone in, so it cannot go with --public-url or --trusted-proxies; drop one or the other")
	}
	for _, address := range c.Listen {
		if host, _, _ := net.SplitHostPort(address); !origin.IsLoopback(host) {
			return fmt.Errorf("--dev lets anyone in, so it cannot listen on %s; use --listen 127.0.0.1:8080", address)
		}
	}
	return nil
}
