package httpapi_test

import (
	"context"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestCookieChangesNeedOurHeaderAndOrigin(t *testing.T) {
	s, owner := start(t, "--allowed-origins", "https://tools.example,null")
	c, edit := s.Browser("owner"), object{"display_name": "x"}
	login := object{"username": "owner", "password": password, "transport": "cookie"}
	for _, forged := range []*apptest.Client{
		c.With("X-Requested-With", ""), c.With("Origin", "https://evil.example"), c.With("Origin", "null"), c.With("Origin", "http://localhost:1"),
	} {
		forged.Put("/api/auth/me", edit).Want(403, "csrf")
		forged.Post("/api/auth/login", login).Want(403, "csrf")
		forged.Me().Want(200)
	}
	c.With("Origin", s.Origin()).Put("/api/auth/me", edit).Want(200)
	c.With("Origin", "https://tools.example").Put("/api/auth/me", edit).Want(200)
	owner.With("Origin", "https://evil.example").Put("/api/auth/me", edit).Want(200)
	c.Bearer("dbb_" + strings.Repeat("a", 32)).Me().Want(401)
	c.With("Authorization", "Basic eDp5").Me().Want(200)
}

func TestCORSAnswersOnlyAllowedOrigins(t *testing.T) {
	s, _ := start(t, "--allowed-origins", "https://tools.example,null")
	for from, want := range map[string]string{"https://tools.example": "https://tools.example true", "null": "null ", "https://evil.example": " "} {
		c := s.Nobody().With("Origin", from)
		for _, r := range []*apptest.Reply{c.Me(), c.With("Access-Control-Request-Method", "PUT").Do("OPTIONS", "/api/auth/me", nil)} {
			apptest.Equal(t, from, r.Header.Get("Access-Control-Allow-Origin")+" "+r.Header.Get("Access-Control-Allow-Credentials"), want)
		}
	}
}

func TestCookieIsLockedDownAndNeverInTheBody(t *testing.T) {
	s, _ := start(t, trustLoopback)
	login := object{"username": "owner", "password": password, "transport": "cookie"}
	plain := s.NewBrowser().Post("/api/auth/login", login).Has("token", nil).Header.Get("Set-Cookie")
	apptest.Equal(t, plain, regexp.MustCompile(`^stagedoor_\w{8}=web_[a-z0-9]{32}; Path=/; HttpOnly; SameSite=Lax$`).MatchString(plain), true)

	https := s.Nobody().With("X-Requested-With", "x", "X-Forwarded-Proto", "https")
	secure := https.Post("/api/auth/login", login).Cookies[0]
	apptest.Equal(t, secure.String(), strings.HasPrefix(secure.Name, "__Host-stagedoor_") && secure.Secure, true)
	https.With("Cookie", secure.Name+"="+secure.Value).Me().Want(200)
	// A sibling domain can plant a cookie without the prefix.
	https.With("Cookie", strings.TrimPrefix(secure.Name, "__Host-")+"="+secure.Value).Me().Want(401)
}

func TestPagesAndAPIMoveUnderTheSubPath(t *testing.T) {
	s, owner := start(t, "--public-url", "http://login.example/auth/")
	page := s.Nobody().Get("/keys").Want(200).Says(`<base href="/auth/"`)
	for name, want := range map[string]string{"Content-Security-Policy": "default-src 'self'", "X-Frame-Options": "DENY", "Cache-Control": "no-store"} {
		apptest.Equal(t, name, strings.HasPrefix(page.Header.Get(name), want), true)
	}
	script := regexp.MustCompile(`assets/[^"]+\.js`).FindString(page.Body)
	apptest.Equal(t, "encoding", s.Nobody().With("Accept-Encoding", "gzip").Get("/"+script).Want(200).Header.Get("Content-Encoding"), "gzip")
	s.Nobody().Get("/assets/gone.js").Want(404)
	s.Nobody().Do("HEAD", "/health", nil).Want(200)
	s.Nobody().Get("/ready").Want(200)
	owner.Get(s.Origin() + "/api/auth/me").Want(404)
	apptest.Equal(t, "root", s.Nobody().Get(s.Origin()+"/").Location(), s.Origin()+"/auth/")
}

func TestBadInputGetsAClearError(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		owner := db.Start(t).Owner()
		for _, c := range []struct {
			method, target string
			body           any
			status         int
			says           string
		}{
			{"POST", "/api/keys", `{"name":`, 400, "not valid JSON"},
			{"POST", "/api/keys", `{"name":"a"} trailing`, 400, "not valid JSON"},
			{"POST", "/api/keys", "{\"name\":\"\xff\"}", 400, "UTF-8"},
			{"POST", "/api/keys", nil, 400, "JSON object"},
			{"POST", "/api/keys", `[]`, 400, "JSON object"},
			{"POST", "/api/keys", `null`, 400, "name is required"},
			{"POST", "/api/keys", `{"name":5}`, 400, "name has the wrong type"},
			{"POST", "/api/keys", `{"name":"  "}`, 400, "Enter a name"},
			{"POST", "/api/keys", `{"name":"a\u0000b"}`, 400, "control characters"},
			{"POST", "/api/keys", `{"name":"a","expires_at":"tomorrow"}`, 400, "RFC 3339"},
			{"POST", "/api/keys", `{"name":"a","expires_at":"2001-01-01T00:00:00Z"}`, 400, "in the future"},
			{"POST", "/api/keys", object{"name": "a", "app_ids": []string{anyID}}, 400, "no app"},
			{"POST", "/api/keys", object{"name": strings.Repeat("a", 1<<20)}, 413, "1 MiB"},
			{"POST", "/api/auth/login", `{"username":"a","password":"b","transport":"pigeon"}`, 400, "transport must be one of"},
			{"POST", "/api/users", `{"username":"-","role":"user"}`, 400, "A username is"},
			{"POST", "/api/users", `{"email":"Name <a@example.com>","role":"user"}`, 400, "not an email"},
			{"POST", "/api/users", `{"username":"a","role":"user","groups":["x,y"]}`, 400, "no comma"},
			{"POST", "/api/auth/me/avatar", `{}`, 415, "multipart"},
			{"PUT", "/api/settings", `{"min_password_length":2}`, 400, "at least 8"},
			{"GET", "/api/users?limit=many", nil, 400, "limit"},
			{"GET", "/api/users?limit=0", nil, 400, "limit"},
			{"GET", "/api/users?cursor=*", nil, 400, "cursor"},
			{"GET", "/api/audit?actor=%00", nil, 400, "not text"},
			{"GET", "/api/audit?cursor=1_2", nil, 400, "cursor"},
			{"GET", "/api/users/%ff", nil, 400, "not text"},
			{"GET", "/api/users/not-an-id", nil, 404, "no such person"},
			{"GET", "/api/nothing", nil, 404, "no such route"},
			{"PATCH", "/api/keys", nil, 405, "GET, POST"},
		} {
			owner.Do(c.method, c.target, c.body).Want(c.status).Says(c.says)
		}
		owner.With("Content-Type", "text/plain").Post("/api/keys", `{"name":"a"}`).Want(415).Says("application/json")
		owner.With("X-Big", strings.Repeat("a", 65<<10)).Me().Want(431)
	})
}

func TestGeneratedClientWorks(t *testing.T) {
	s, owner := start(t)
	client, err := api.NewClientWithResponses(s.URL(), api.WithRequestEditorFn(func(_ context.Context, r *http.Request) error {
		r.Header = owner.Request(r.Method, "/", "").Header
		return nil
	}))
	apptest.Check(t, err)
	made, err := client.CreateKeyWithResponse(t.Context(), api.CreateKeyRequest{Name: "generated"})
	apptest.Check(t, err)
	s.Nobody().Bearer(made.JSON201.Key).Me().Want(200)
}

func TestHSTSNeverCutsOffAPlainAppOnAnotherPort(t *testing.T) {
	_, owner := start(t, "--public-url", "https://tools.test")
	header := func() string { return owner.With("Host", "tools.test").Me().Header.Get("Strict-Transport-Security") }
	apptest.Equal(t, "at first", header(), "max-age=15552000")
	owner.Post("/api/apps", object{"name": "Plain", "url": "http://tools.test:8081"}).Want(201)
	apptest.Equal(t, "with the app", header(), "max-age=0")
}
