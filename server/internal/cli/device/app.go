package device

import (
	"errors"
	"fmt"
	"net/url"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// App is a guarded app, which its origin names.
type App struct {
	origin *url.URL
	// path matters only for recognising a portal that lives under one.
	path string
}

// ParseApp accepts any address within an app, such as a page's or a git remote's.
// Its errors never repeat the address, which may hold a password.
func ParseApp(address string) (App, error) {
	u, err := url.Parse(strings.TrimSpace(address))
	if err != nil || u.Scheme != "http" && u.Scheme != "https" {
		if !strings.Contains(address, "://") {
			return App{}, errors.New("start the app's address with https:// or http://, as in https://wiki.example.com")
		}
		return App{}, errors.New("that is not a web address; give the app's, as in https://wiki.example.com")
	}
	site, err := origin.Parse((&url.URL{Scheme: u.Scheme, Host: u.Host}).String())
	if err != nil {
		return App{}, fmt.Errorf("the app's address %w, as in https://wiki.example.com", err)
	}
	return App{origin: site, path: strings.TrimRight(u.EscapedPath(), "/")}, nil
}

// String returns the origin as browsers spell it.
func (a App) String() string { return a.origin.String() }

// originOf returns the origin of an http or https address, which is safe to print, and "" for anything else.
func originOf(address string) string {
	app, err := ParseApp(address)
	if err != nil {
		return ""
	}
	return app.String()
}
