// Package snippet writes the nginx, Caddy or Traefik configuration that puts Stagedoor in front of one app.
package snippet

import (
	"cmp"
	"embed"
	"net/url"
	"regexp"
	"strings"
	"text/template"
	"unicode"

	"github.com/stagedoor-auth/stagedoor/internal/basic"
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
	// GRPC adds what a pass snippet needs to carry gRPC.
	GRPC bool
	// OAuthAccess routes the resource metadata to Stagedoor, and OwnHost sends the backend its own Host.
	OAuthAccess, OwnHost bool
}

// Render returns a complete forward-auth configuration for "nginx", "caddy" or "traefik".
func Render(proxy string, p Params) (string, error) { return execute(proxy, "", p) }

// RenderPass returns a configuration that hands everything to the built-in proxy. It has no use for Backend.
func RenderPass(proxy string, p Params) (string, error) {
	p.Backend = p.Gate
	return execute(proxy, "-pass", p)
}

func execute(proxy, style string, p Params) (string, error) {
	if proxy != "nginx" && proxy != "caddy" && proxy != "traefik" {
		return "", apperr.Invalid("proxy", "The proxy must be nginx, caddy or traefik.")
	}
	app, appErr := newOrigin("url", p.AppURL)
	gate, gateErr := newOrigin("gate", p.Gate)
	backend, backendErr := newOrigin("backend", p.Backend)
	if err := cmp.Or(appErr, gateErr, backendErr); err != nil {
		return "", err
	}
	if gate == app {
		return "", apperr.Invalid("gate", "The gate is the address that the proxy itself listens on. Give Stagedoor's own, such as http://127.0.0.1:8080.")
	}
	if backend == app {
		return "", apperr.Invalid("backend", "The backend is the address that the proxy itself listens on. Give the app's own, such as http://127.0.0.1:3000.")
	}

	t, err := template.New("").Funcs(template.FuncMap{"lower": strings.ToLower, "literal": regexp.QuoteMeta}).ParseFS(templates, "templates/"+proxy+"*.tmpl")
	if err != nil {
		return "", err
	}
	sent := app
	if p.OwnHost {
		sent = backend
	}
	var text strings.Builder
	err = t.ExecuteTemplate(&text, proxy+style+".tmpl", map[string]any{
		"Name": comment(p.AppName), "App": app, "Backend": backend, "Gate": gate, "Drops": newDrops(p.PassHeaders), "GRPC": p.GRPC,
		"Identity": []string{"User", "Id", "Email", "Name", "Groups", "Role"}, "BasicMark": basic.Mark,
		"OAuthAccess": p.OAuthAccess, "OwnHost": p.OwnHost, "SentHost": sent.Host(),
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
