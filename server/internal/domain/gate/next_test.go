package gate_test

import (
	"net/url"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// browserHost returns the host that a browser on login.test would go to, by the WHATWG rules:
// it drops tabs, newlines and outer spaces, and takes a backslash for a slash.
func browserHost(location string) string {
	location = strings.NewReplacer("\t", "", "\n", "", "\r", "", `\`, "/").Replace(strings.TrimFunc(location, func(r rune) bool { return r <= ' ' }))
	if strings.HasPrefix(location, "/") && !strings.HasPrefix(location, "//") {
		return "login.test"
	}
	authority := strings.TrimLeft(regexp.MustCompile(`^[a-zA-Z]+:`).ReplaceAllString(location, ""), "/")
	authority = regexp.MustCompile(`(?s)[/?#].*`).ReplaceAllString(authority, "")
	return authority[strings.LastIndex(authority, "@")+1:]
}

func resolver(t testing.TB) func(string) (string, bool) {
	portal := &url.URL{Scheme: "https", Host: "login.test"}
	apps := gate.NewDirectory([]gate.App{*compiled(t)}, gate.Flags{Portal: portal})
	return func(next string) (string, bool) {
		to, ok := apps.Resolve(next, portal)
		return to.URL(), ok
	}
}

func checkNext(t interface{ Fatalf(string, ...any) }, resolve func(string) (string, bool), next string) {
	if location, ok := resolve(next); ok && browserHost(location) != "login.test" && browserHost(location) != "wiki.test" {
		t.Fatalf("%q leads to %q", next, location)
	}
}

func TestNextKeepsGoodURLsExactly(t *testing.T) {
	resolve := resolver(t)
	for next, want := range map[string]string{
		"/a?b=%26#c": "/a?b=%26#c", "https://WIKI.test:443/a/../b?c": "https://wiki.test/a/../b?c", "http://wiki.test?x": "https://wiki.test/?x",
		"https://login.test/keys": "/keys", "//evil.test/x": "/.//evil.test/x",
	} {
		if got, ok := resolve(next); !ok || got != want {
			t.Errorf("%q: got %q %t, want %q", next, got, ok, want)
		}
	}
}

func TestNoNextLeadsOffTheRegisteredHosts(t *testing.T) {
	resolve := resolver(t)
	piece := rapid.SampledFrom([]string{"/", "//", `\`, "\t", "\n", " ", "@", ":", ".", "..", "?", "#", "%2f", ":443", "evil.test", "wiki.test", "login.test", "https:"})
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			start := rapid.SampledFrom([]string{"", "/", "https://", "https://wiki.test", "https://login.test", "javascript:"}).Draw(t, "start")
			checkNext(t, resolve, start+strings.Join(rapid.SliceOfN(piece, 0, 5).Draw(t, "pieces"), ""))
		}
	})
}

func FuzzNext(f *testing.F) {
	for _, seed := range []string{"/a", "//evil.test", "/\t/evil.test", `/\evil.test`, "https://wiki.test@evil.test", `https://evil.test\@wiki.test`, "https://login.test//evil.test"} {
		f.Add(seed)
	}
	resolve := resolver(f)
	f.Fuzz(func(t *testing.T, next string) { checkNext(t, resolve, next) })
}
