package urlpath_test

import (
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/urlpath"
)

func parse(t *testing.T, text string) urlpath.Pattern {
	t.Helper()
	pattern, err := urlpath.Parse(text)
	if err != nil {
		t.Fatalf("%s: %v", text, err)
	}
	return pattern
}

func TestAmbiguousPatternsAreRefusedWithTheReason(t *testing.T) {
	for text, reason := range map[string]string{
		"": "must start with /", "admin": "must start with /", "/a*": "last segment", "/*/b": "last segment",
		"/a/../b": "plain path", "/a//b": "plain path", "/%61": "plain path", "/a?b": "plain path", "/a;b": "plain path", `/a\b`: "plain path",
	} {
		if _, err := urlpath.Parse(text); err == nil || !strings.Contains(err.Error(), reason) {
			t.Errorf("%q: got %v, want %q", text, err, reason)
		}
	}
	for _, text := range []string{"/", "/*", "/health", "/static/*", "/caf%C3%A9%20menu"} {
		parse(t, text)
	}
}

func TestPathIsPublicOnlyIfEveryReadingIs(t *testing.T) {
	public := []urlpath.Pattern{parse(t, "/health"), parse(t, "/static/*")}
	for path, want := range map[string]bool{
		"/health": true, "/static/a.css": true, "/static/a/../b.css": true, "/static/caf%C3%A9%20menu": true, "/static/caf%E9": true,
		"/health/": false, "/healthz": false, "/HEALTH": false, "/static": false, "*": false,
		"/static/../admin": false, "/static/%252e%252e/admin": false, "/static/..;/admin": false, `/static/..\admin`: false,
		"/admin/../static/a": false, "/static/%u002e%u002e/admin": false,
	} {
		if got := urlpath.Read(path).AllIn(public) != nil; got != want {
			t.Errorf("%s: public is %t", path, got)
		}
	}
}

func TestRuleAppliesIfAnyReadingMatches(t *testing.T) {
	rule := parse(t, "/admin/*")
	for path, want := range map[string]bool{
		"/admin": true, "/admin/": true, "/ADMIN/x": true, "/%61dmin": true, "//admin": true, "//host/admin": true, "/x/../admin": true,
		"/admin;a=b/x": true, "/admin./x": true, "/adm%C4%B1n": true, "/admin/../x": true, "*": true,
		"/admin\xa0": true, "/admin\x85": true, "/voilà": false, "/voil%C3%A0": false,
		"/": false, "/administrator": false, "/x/admin": false, "/x/%61dmin": false,
	} {
		if folded := urlpath.Read(path).Fold(); folded.AnyIn(&rule) != want {
			t.Errorf("%s: the rule applies is %t", path, !want)
		}
	}
}

func TestRuleAppliesInEveryEncodingOfALetter(t *testing.T) {
	for _, text := range []string{"/Verträge/*", "/Vertra\u0308ge/*"} {
		rule := parse(t, text)
		for path, want := range map[string]bool{
			"/Vertr%C3%A4ge/x": true, "/Vertr\xe4ge/x": true, "/VERTR%C4GE/x": true, "/Vertr%25E4ge/x": true, "/Vertr\xe4ge/%C3%BC": true, "/Vertra%CC%88ge/x": true,
			"/Vertrage/x": false, "/Vertr%E9ge/x": false,
		} {
			if folded := urlpath.Read(path).Fold(); folded.AnyIn(&rule) != want {
				t.Errorf("%q: the rule %q applies is %t", path, text, !want)
			}
		}
	}
}

func TestExactRuleAppliesToWhatAnAppTakesForTheSameName(t *testing.T) {
	for text, path := range map[string]string{
		"/café": "/caf\xe9\xa0\xa0", "/gruß": "/gru\xdf\xa0", "/voilà": "/voilà", "/straße": "/STRASSE", "/finance": "/%EF%AC%81nance", "/ǰ": "/J%CC%8C", "/i": "/%C4%B0",
	} {
		rule, other := parse(t, text), parse(t, "/other")
		if folded := urlpath.Read(path).Fold(); !folded.AnyIn(&rule) || folded.AnyIn(&other) {
			t.Errorf("%q: the rule %s applies is %t, and another %t", path, text, folded.AnyIn(&rule), folded.AnyIn(&other))
		}
	}
}
