// Package guard puts Stagedoor's sign-in in front of a Go app with no proxy between them.
//
// Register the app in Stagedoor without an upstream, and wrap its handlers. Each request is
// put to Stagedoor once, and nothing is cached, so a revoked key stops working at once. If
// Stagedoor gives no answer, every middleware here replies 503.
package guard

import (
	"cmp"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/internal/untrusted"
)

// Config says where Stagedoor and the app are.
type Config struct {
	// Stagedoor is an address that it listens on, such as http://127.0.0.1:8080.
	// A proxy in between must not route by Host, as the app's is sent.
	Stagedoor string
	// App is the app's address as registered in Stagedoor. A request's own
	// Host is never used, so no client can borrow another app's rules.
	App string
	// Timeout bounds each call to Stagedoor. The default is 5 seconds.
	Timeout time.Duration
	// Transport is optional, for instance to trust a private certificate authority.
	Transport http.RoundTripper
	// Log receives the reason for each 503. The default is slog.Default().
	Log *slog.Logger
	// PassHeaders names, with commas between, identity, path or address headers that your own proxy sets and
	// handlers need. X-Forwarded-For, X-Forwarded-Host, X-Forwarded-Proto and X-Real-IP always pass.
	PassHeaders string
}

// Guard makes middleware for one app. It is safe for concurrent use.
type Guard struct {
	stagedoor, app *url.URL
	timeout        time.Duration
	transport      http.RoundTripper
	log            *slog.Logger
	// passed is a pointer so that a Guard stays comparable.
	passed *untrusted.Passed
}

// New checks the configuration. It does not contact Stagedoor, which may start later.
func New(cfg Config) (*Guard, error) {
	stagedoor, stagedoorErr := parseOrigin("Stagedoor", cfg.Stagedoor)
	app, appErr := parseOrigin("App", cfg.App)
	if err := errors.Join(stagedoorErr, appErr); err != nil {
		return nil, err
	}
	passed, err := untrusted.ParsePassed(strings.FieldsFunc(cfg.PassHeaders, func(r rune) bool { return r == ',' }))
	if err != nil {
		return nil, fmt.Errorf("guard: Config.PassHeaders: %w", err)
	}
	// Middleware cannot set these as a proxy does, and the app's framework knows which peers to believe.
	passed = append(passed, "X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto", "X-Real-IP")
	if cfg.Transport == nil {
		// No HTTP_PROXY: these calls carry people's keys.
		cfg.Transport = &http.Transport{MaxIdleConnsPerHost: 64, IdleConnTimeout: 30 * time.Second, DisableCompression: true}
	}
	return &Guard{
		stagedoor: stagedoor, app: app, transport: cfg.Transport, passed: &passed,
		timeout: cmp.Or(cfg.Timeout, 5*time.Second), log: cmp.Or(cfg.Log, slog.Default()),
	}, nil
}

func parseOrigin(field, raw string) (*url.URL, error) {
	u, err := url.Parse(strings.TrimSuffix(raw, "/"))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" || u.Host == "" || u.User != nil || u.Path+u.RawQuery+u.Fragment != "" {
		return nil, fmt.Errorf("guard: Config.%s must be only a scheme, host and port, as in http://127.0.0.1:8080", field)
	}
	return u, nil
}

// SignInURL returns a link that signs a browser in and brings it to a path of the app.
func (g *Guard) SignInURL(next string) string {
	return g.app.String() + Path + "start?next=" + url.QueryEscape(next)
}
