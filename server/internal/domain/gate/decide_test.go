package gate_test

import (
	"net/url"
	"path"
	"regexp"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

func compiled(t testing.TB) *gate.App {
	app := &gate.App{
		ID: "wiki", Name: "Wiki", URL: "https://wiki.test", Groups: []string{"crew", "cast"}, PublicPaths: []string{"/health", "/static/*"},
		Rules: []gate.Rule{
			{Path: "/admin/*", MinRole: role.Admin},
			{Path: "/admin/money/*", Groups: []string{"finance"}},
			{Path: "/report", Methods: []string{"get", "DELETE"}, MinRole: role.Admin},
		},
	}
	if err := app.Compile(); err != nil {
		t.Fatal(err)
	}
	return app
}

func member(r role.Role, groups ...string) *gate.Caller {
	return &gate.Caller{Role: r, Groups: append(groups, "crew")}
}

func TestDecide(t *testing.T) {
	app := compiled(t)
	for _, c := range []struct {
		method, path string
		who          *gate.Caller
		reason       gate.Reason
		rule         int
	}{
		{"POST", "/health", nil, gate.Public, 0},
		{"GET", "/static/a/b", &gate.Caller{AppIDs: []string{"other"}}, gate.Public, 0},
		{"GET", "/", nil, gate.NeedSignIn, 0},
		{"OPTIONS", "*", nil, gate.NeedSignIn, 0},
		{"GET", "/", &gate.Caller{Role: role.Superadmin}, gate.NeedGroup, 0},
		{"GET", "/", &gate.Caller{Role: role.User, Groups: []string{"cast"}, AppIDs: []string{"other"}}, gate.OtherApp, 0},
		{"HEAD", "/", member(role.Readonly), gate.Admitted, 0},
		{"PROPFIND", "/", member(role.Readonly), gate.ReadOnly, 0},
		{"GET", "/administrator", member(role.User), gate.Admitted, 0},
		{"GET", "/admin", member(role.User), gate.NeedRole, 1},
		{"GET", "/admin/money/1", member(role.Admin), gate.NeedGroup, 2},
		{"GET", "/admin/money/1", member(role.User, "finance"), gate.NeedRole, 1},
		{"GET", "/admin/money/1", member(role.Admin, "finance"), gate.Admitted, 0},
		{"HEAD", "/report/", member(role.User), gate.NeedRole, 3},
		{"delete", "/report", member(role.User), gate.NeedRole, 3},
		{"POST", "/report", member(role.User), gate.Admitted, 0},
		{"GET", "/report/2", member(role.User), gate.Admitted, 0},
		{"GET", "/adm%C4%B1n", member(role.User), gate.NeedRole, 1},
		{"GET", "/static/%c0%ae%c0%ae/x", nil, gate.NeedSignIn, 0},
	} {
		if got := gate.Decide(app, gate.Request{Method: c.method, Path: c.path}, c.who); got.Reason != c.reason || got.Rule != c.rule {
			t.Errorf("%s %s as %+v: got %+v, want %s by rule %d", c.method, c.path, c.who, got, c.reason, c.rule)
		}
	}
	if gate.Decide(app, gate.Request{Method: "POST", Override: "DELETE", Path: "/report"}, member(role.User)).Allowed() {
		t.Error("a method override got round a rule")
	}
}

// serverReadings imitates real servers with the standard library, apart from the code under test.
func serverReadings(raw string) []string {
	unescape := func(p string) string {
		if decoded, err := url.PathUnescape(p); err == nil {
			return decoded
		}
		return p
	}
	// Cleaning keeps a final slash, as servers do.
	clean := func(p string) string {
		if strings.HasSuffix(p, "/") || strings.HasSuffix(p, "/.") || strings.HasSuffix(p, "/..") {
			return strings.TrimSuffix(path.Clean(p), "/") + "/"
		}
		return path.Clean(p)
	}
	slashes := strings.NewReplacer(`\`, "/").Replace
	tomcat := regexp.MustCompile(`;[^/]*`).ReplaceAllString(raw, "")
	return []string{
		raw, unescape(raw), clean(raw), clean(unescape(raw)), unescape(clean(raw)), clean(unescape(unescape(raw))),
		clean(slashes(unescape(raw))), clean(slashes(raw)), clean(unescape(tomcat)),
	}
}

func checkPath(t interface{ Fatalf(string, ...any) }, app *gate.App, raw string) {
	req := gate.Request{Method: "GET", Path: raw}
	public, admitted := gate.Decide(app, req, nil).Allowed(), gate.Decide(app, req, member(role.User)).Allowed()
	for _, reading := range serverReadings(raw) {
		if public && reading != "/health" && !strings.HasPrefix(reading, "/static/") {
			t.Fatalf("%q is judged public, and can be read as %q", raw, reading)
		}
		if admitted && strings.HasPrefix(strings.ToLower(reading)+"/", "/admin/") {
			t.Fatalf("%q gets round the rule, and can be read as %q", raw, reading)
		}
	}
}

func TestNoSpellingOfAProtectedPathPasses(t *testing.T) {
	app := compiled(t)
	segment := rapid.SampledFrom([]string{"static", "health", "admin", "ADMIN", "%61dmin", "x", "", ".", "..", "%2e%2E", ".%2e", "%252e%252e", "..;", "admin;x", ";"})
	separator := rapid.SampledFrom([]string{"/", "/", "/", "//", `\`, "%2f", "%5C", "%252f"})
	rapid.Check(t, func(t *rapid.T) {
		for range 20 {
			raw := rapid.SampledFrom([]string{"/", "/static/", "/static/", "/health"}).Draw(t, "start")
			for range rapid.IntRange(0, 4).Draw(t, "length") {
				raw += segment.Draw(t, "segment") + separator.Draw(t, "separator")
			}
			checkPath(t, app, raw+segment.Draw(t, "last"))
		}
	})
}

func FuzzPath(f *testing.F) {
	for _, seed := range []string{"/static/a", "/static/..%2fadmin", "/static/..;/admin", `/static/..\admin`, "//admin", "/static/%", "/health%00"} {
		f.Add(seed)
	}
	app := compiled(f)
	f.Fuzz(func(t *testing.T, raw string) {
		if strings.HasPrefix(raw, "/") {
			checkPath(t, app, raw)
		}
	})
}
