package snippet

import (
	"net/url"
	"strings"
	"testing"

	"github.com/goccy/go-yaml"
	"pgregory.net/rapid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

func params(name, app, backend, gate string) Params {
	parse := func(text string) *url.URL {
		u, _ := url.Parse(text) // nil is one of the inputs under test
		return u
	}
	return Params{AppName: name, AppURL: parse(app), Backend: parse(backend), Gate: parse(gate)}
}

func render(t rapid.TB, proxy string, p Params) string {
	t.Helper()
	text, err := Render(proxy, p)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

const wiki, backendURL, gateURL = "https://wiki.example", "http://127.0.0.1:3000", "http://127.0.0.1:8080/"

func TestNameCannotLeaveItsComment(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		proxy := rapid.SampledFrom([]string{"nginx", "caddy", "traefik"}).Draw(t, "proxy")
		first, rest, _ := strings.Cut(render(t, proxy, params(rapid.String().Draw(t, "name"), wiki, backendURL, gateURL)), "\n")
		_, want, _ := strings.Cut(render(t, proxy, params("Wiki", wiki, backendURL, gateURL)), "\n")
		if rest != want || first[0] != '#' || strings.ContainsAny(first, "{}$\\\"`\r\u0085\u2028") {
			t.Fatalf("the first line is %q", first)
		}
	})
}

func TestAnythingButAPlainOriginIsRefused(t *testing.T) {
	for _, bad := range []string{
		"", "\n", "127.0.0.1:3000", "ftp://a", "http://", "http://a/path", "http://a?q", "http://u:p@a", "http://a;b", "http://$host",
		`http://a"b`, "http://*.example", "http://a:0", "http://a:70000", "http://[fe80::1%25a;b]", "http://bücher.example", wiki,
	} {
		for _, p := range []Params{params("", bad, wiki, gateURL), params("", wiki, bad, gateURL), params("", wiki, backendURL, bad)} {
			if _, err := Render("nginx", p); !apperr.Is(err, apperr.InvalidRequest) {
				t.Errorf("%q gave %v", bad, err)
			}
		}
	}
	if _, err := Render("apache", params("", wiki, backendURL, gateURL)); !apperr.Is(err, apperr.InvalidRequest) {
		t.Errorf("an unknown proxy gave %v", err)
	}
}

func TestTraefikRoutersNameWhatTheFileDefines(t *testing.T) {
	for app, entryPoint := range map[string]string{wiki: "websecure", "http://wiki.example": "web", "http://[::1]:9001": "port-9001"} {
		var file struct {
			HTTP struct {
				Routers map[string]struct {
					EntryPoints []string `yaml:"entryPoints"`
					Middlewares []string
					Service     string
				}
				Middlewares map[string]map[string]map[string]any
				Services    map[string]any
			}
		}
		if err := yaml.Unmarshal([]byte(render(t, "traefik", params("Wiki", app, backendURL, gateURL))), &file); err != nil {
			t.Fatal(err)
		}
		checked := 0
		for name, router := range file.HTTP.Routers {
			if file.HTTP.Services[router.Service] == nil || router.EntryPoints[0] != entryPoint {
				t.Errorf("router %s is %+v", name, router)
			}
			for _, middleware := range router.Middlewares {
				if file.HTTP.Middlewares[middleware] == nil {
					t.Errorf("%s is not defined", middleware)
				}
				if file.HTTP.Middlewares[middleware]["forwardAuth"]["address"] == gateURL+"_stagedoor/api/gate/traefik" {
					checked++
				}
			}
		}
		if len(file.HTTP.Routers) != 2 || checked != 1 {
			t.Errorf("%s: %d routers, %d of them checked", app, len(file.HTTP.Routers), checked)
		}
	}
}

func FuzzAcceptedOriginsHoldNoSyntax(f *testing.F) {
	f.Add("wiki.example:8443")
	f.Add("[::1]:80")
	f.Fuzz(func(t *testing.T, host string) {
		o, err := newOrigin("url", &url.URL{Scheme: "http", Host: host})
		if err == nil && strings.Trim(o.Address(), "abcdefghijklmnopqrstuvwxyz0123456789._-:[]") != "" {
			t.Fatalf("accepted %q", o.Address())
		}
	})
}
