// Package snippet writes the nginx, Caddy or Traefik configuration that puts Stagedoor in front of one app.
package snippet

import (
	"embed"
	"net/url"
	"strings"
	"text/template"
	"unicode"

	"github.com/stagedoor-auth/stagedoor/internal/untrusted"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

//go:embed templates
var templates embed.FS

// Params describes one app. The URLs are origins: a scheme, a host and perhaps a port.
type Params struct {
	AppName string
	// AppURL is where people reach the app. Backend and Gate are where the
	// proxy reaches the app and Stagedoor.
	AppURL, Backend, Gate *url.URL
	PassHeaders           untrusted.Passed
}

// Render returns a complete configuration for "nginx", "caddy" or "traefik".
func Render(proxy string, p Params) (string, error) {
	if proxy != "nginx" && proxy != "caddy" && proxy != "traefik" {
		return "", apperr.Invalid("proxy", "The proxy must be nginx, caddy or traefik.")
	}
	app, appErr := newOrigin("url", p.AppURL)
	backend, backendErr := newOrigin("backend", p.Backend)
	gate, gateErr := newOrigin("gate", p.Gate)
	for _, err := range []error{appErr, backendErr, gateErr} {
		if err != nil {
			return "", err
		}
	}
	if backend == app {
		return "", apperr.Invalid("backend", "The backend is the address that the proxy itself listens on. Give the app's own, such as http://127.0.0.1:3000.")
	}
	if gate == app {
		return "", apperr.Invalid("gate", "The gate is the address that the proxy itself listens on. Give Stagedoor's own, such as http://127.0.0.1:8080.")
	}

	file := proxy + ".tmpl"
	t, err := template.New(file).Funcs(template.FuncMap{"lower": strings.ToLower}).ParseFS(templates, "templates/"+file)
	if err != nil {
		return "", err
	}
	var text strings.Builder
	err = t.Execute(&text, map[string]any{
		"Name": comment(p.AppName), "App": app, "Backend": backend, "Gate": gate, "Drops": newDrops(p.PassHeaders),
		"Identity": []string{"User", "Id", "Email", "Name", "Groups", "Role"},
	})
	return text.String(), err
}

// comment makes a name safe after a "#". Line breaks are not the only way out:
// Caddy expands {$VAR} and Traefik runs {{templates}} even in comments.
func comment(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool {
		return !unicode.In(r, unicode.Letter, unicode.Mark, unicode.Digit) && !strings.ContainsRune("-_.,()&+/", r)
	})
	if len(words) == 0 {
		return "this app"
	}
	return strings.Join(words, " ")
}
