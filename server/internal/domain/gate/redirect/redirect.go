// Package redirect checks and matches the URIs to which an OpenID client has people sent back.
// Matching compares text and never parses, so no browser can read a URI differently than we did.
package redirect

import (
	"errors"
	"net/url"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// MaxLength is that of the longest URI, in bytes.
const MaxLength = 2000

// browserScheme matches the schemes that run or show content in the browser, and so cannot be an app's own.
var browserScheme = regexp.MustCompile(`^(javascript|vbscript|data|file|filesystem|blob|about|view-source|jar|intent|ftp|wss?)$`)

// Check says why a URI cannot be registered. Its errors complete "The URI …".
func Check(uri string) error {
	u, err := url.Parse(uri)
	switch {
	case len(uri) > MaxLength:
		return errors.New("is longer than 2,000 characters")
	case strings.ContainsFunc(uri, func(c rune) bool { return c <= ' ' || c > '~' || strings.ContainsRune(`\"<>{}`, c) }):
		return errors.New("has a space or another character that a URI cannot hold; write that percent-encoded")
	case strings.Contains(uri, "*"):
		return errors.New("has a wildcard, and URIs match exactly; list each one")
	case strings.Contains(uri, "#"):
		return errors.New("cannot have a fragment")
	case err == nil && browserScheme.MatchString(u.Scheme):
		return errors.New("cannot have the scheme " + u.Scheme)
	case err != nil || u.Scheme == "" || u.Opaque != "":
		return errors.New("must be whole, as in https://app.example.com/callback")
	case u.User != nil:
		return errors.New("cannot have a username or a password")
	case strings.ContainsFunc(u.Host, func(c rune) bool { return c > '~' || c == '%' }):
		return errors.New("has a percent-encoded host; write that in ASCII, as in xn--bcher-kva.example")
	case u.Scheme == "http" || u.Scheme == "https":
		_, err = origin.Parse(u.Scheme + "://" + u.Host)
	}
	return err
}

// InTheClear reports whether a URI would carry a code over a network unencrypted.
func InTheClear(uri string) bool {
	u, err := url.Parse(uri)
	return err == nil && u.Scheme == "http" && !origin.IsLoopback(u.Hostname())
}

// Matches reports whether a URI is one of those registered. With anyLoopbackPort, as for a program that listens where it can, such a port does not count.
func Matches(registered []string, uri string, anyLoopbackPort bool) bool {
	return slices.ContainsFunc(registered, func(known string) bool {
		return known == uri || anyLoopbackPort && withoutLoopbackPort(known) == withoutLoopbackPort(uri)
	})
}

var loopback = regexp.MustCompile(`^(https?://(?:localhost|127\.0\.0\.1|\[::1\])):([1-9][0-9]{0,4})([/?].*)?$`)

func withoutLoopbackPort(uri string) string {
	if parts := loopback.FindStringSubmatch(uri); parts != nil {
		if _, err := strconv.ParseUint(parts[2], 10, 16); err == nil {
			return parts[1] + parts[3]
		}
	}
	return uri
}

// With adds parameters to a URI, and leaves its own query as it is.
func With(uri string, parameters url.Values) string {
	separator := "?"
	switch {
	case len(parameters) == 0:
		return uri
	case strings.Contains(uri, "?"):
		separator = "&"
	}
	// Apps on phones often decode a query without taking + for a space.
	return uri + separator + strings.ReplaceAll(parameters.Encode(), "+", "%20")
}
