package guard_test

import (
	"encoding/json"
	"fmt"
	"log/slog"
	"net/http"
	"net/http/httptest"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/gin-gonic/gin"

	"github.com/stagedoor-auth/stagedoor/api/guard"
	"github.com/stagedoor-auth/stagedoor/api/guard/ginguard"
)

// seen is what reached a handler.
type seen struct {
	User   guard.User
	Header http.Header
}

func echo(w http.ResponseWriter, r *http.Request) {
	user, _ := guard.CurrentUser(r.Context())
	_ = json.NewEncoder(w).Encode(seen{user, r.Header})
}

func plainRoutes(g *guard.Guard) http.Handler {
	mux, handler := http.NewServeMux(), http.HandlerFunc(echo)
	mux.Handle(guard.Path, g.Handoff())
	mux.Handle("/", g.Protect(handler))
	mux.Handle("/public/required", g.RequireAuth(handler))
	mux.Handle("/editors/optional", g.OptionalAuth(handler))
	mux.Handle("/admin", g.OptionalAuth(g.RequireRole(guard.RoleAdmin)(handler)))
	return mux
}

func ginRoutes(g *guard.Guard) http.Handler {
	gin.SetMode(gin.TestMode)
	router, handler := gin.New(), gin.WrapF(echo)
	ginguard.Mount(router, g)
	router.NoRoute(ginguard.Protect(g), func(c *gin.Context) { c.Status(http.StatusOK) }, handler)
	router.Any("/public/required", ginguard.RequireAuth(g), handler)
	router.Any("/editors/optional", ginguard.OptionalAuth(g), handler)
	router.Any("/admin", ginguard.OptionalAuth(g), ginguard.RequireRole(g, guard.RoleAdmin), handler)
	return router
}

const nobody, isAda = `"Username":""`, `"Username":"ada"`

func TestAgainstTheRealServer(t *testing.T) {
	s := startStagedoor(t)
	s.addPerson(t, "ada", "--name", "Ada Żółć 100% +", "--groups", "editors,ops")
	s.addPerson(t, "bob")
	keys := map[string]string{
		"ada": s.newKey(t, "ada"), "read-only": s.newKey(t, "ada", "--read-only"), "bob": s.newKey(t, "bob"), "owner": s.newKey(t, "owner"),
	}
	for name, routes := range map[string]func(*guard.Guard) http.Handler{"net/http": plainRoutes, "gin": ginRoutes} {
		app := s.startApp(t, routes)
		t.Run(name+"/verdicts", func(t *testing.T) { testVerdicts(t, app, keys) })
		t.Run(name+"/the handler sees the user and nothing of ours", func(t *testing.T) { testWhatArrives(t, app, keys["ada"]) })
		t.Run(name+"/a browser signs in and out", func(t *testing.T) { testBrowser(t, s, app) })
	}
	t.Run("middleware around everything serves the handoff", func(t *testing.T) {
		app := s.startApp(t, func(g *guard.Guard) http.Handler { return g.RequireAuth(http.HandlerFunc(echo)) })
		send(t, s.signedInBrowser(t, "ada"), "GET", app, "", "Accept", "text/html").want(t, 200, isAda)
	})
	t.Run("PassHeaders lets a header through in its usual spelling", func(t *testing.T) {
		registered := s.startApp(t, plainRoutes)
		app := httptest.NewServer(plainRoutes(must(guard.New(guard.Config{Stagedoor: s.url, App: registered, PassHeaders: "Forwarded, x-forwarded-prefix"}))))
		defer app.Close()
		reply := send(t, app.Client(), "GET", app.URL+"/notes", "", "X-Stagedoor-Key", keys["ada"], "X-Forwarded-Prefix", "/mount", "X_Forwarded_Prefix", "forged")
		if reply.want(t, 200, "/mount"); strings.Contains(reply.body, "forged") {
			t.Errorf("got %s", reply.body)
		}
		if _, err := guard.New(guard.Config{Stagedoor: s.url, App: registered, PassHeaders: "Remote-User"}); err == nil {
			t.Error("Remote-User can be passed")
		}
	})
	t.Run("an app that is not registered is told so", func(t *testing.T) {
		app := httptest.NewServer(plainRoutes(must(guard.New(guard.Config{Stagedoor: s.url, App: "http://unknown.localhost"}))))
		defer app.Close()
		send(t, app.Client(), "GET", app.URL+"/editors/optional", "", "Accept", "text/html").want(t, 403, "unknown_app")
	})
}

func testVerdicts(t *testing.T, app string, keys map[string]string) {
	for _, c := range []struct {
		who, method, path string
		status            int
		words             string
		headers           []string
	}{
		{"", "GET", "/notes", 401, "login_url", nil},
		{"", "GET", "/notes", 401, "login_url", []string{"X-Forwarded-Uri", "/public/x", "Remote-User", "ada"}},
		{"ada", "POST", "/notes", 200, isAda, nil},
		{"ada", "GET", "/notes", 200, isAda, []string{"Host", "other.localhost", "X-Forwarded-Host", "other.localhost"}},
		{"", "GET", "/public/x", 200, nobody, nil},
		{"", "GET", "/public/%2e%2e/notes", 401, "invalid_token", nil},
		{"", "GET", "/public/required", 401, "login_url", nil},
		{"ada", "GET", "/public/required", 200, isAda, nil},
		{"ada", "GET", "/editors/x", 200, isAda, nil},
		{"bob", "GET", "/editors/x", 403, "forbidden", nil},
		{"", "GET", "/editors/optional", 200, nobody, []string{"Accept", "text/html"}},
		{"bob", "GET", "/editors/optional", 200, nobody, nil},
		{"ada", "GET", "/editors/optional", 200, isAda, nil},
		{"", "GET", "/admin", 401, "invalid_token", nil},
		{"ada", "GET", "/admin", 403, "role admin", nil},
		{"owner", "GET", "/admin", 200, `"Role":"superadmin"`, nil},
		{"read-only", "GET", "/notes", 200, isAda, nil},
		{"read-only", "POST", "/notes", 403, "forbidden", nil},
		{"read-only", "GET", "/notes", 403, "forbidden", []string{"X-HTTP-Method-Override", "DELETE"}},
		{"read-only", "GET", "/notes", 403, "Read-only", []string{"X_HTTP_Method_Override", "DELETE"}},
		{"read-only", "GET", "/notes", 403, "Read-only", []string{"X-Method-Override", "GET", "x.http.method", "DELETE"}},
		{"read-only", "GET", "/notes", 200, isAda, []string{"X_HTTP_Method_Override", "HEAD"}},
		{"read-only", "GET", "/notes", 403, "forbidden", []string{"Upgrade", "websocket"}},
		{"ada", "GET", "/_stagedoor/api/gate/caddy", 404, "page not found", nil},
	} {
		if c.who != "" {
			c.headers = append(c.headers, "Authorization", "Bearer "+keys[c.who])
		}
		send(t, http.DefaultClient, c.method, app+c.path, "", c.headers...).want(t, c.status, c.words)
	}
}

func testWhatArrives(t *testing.T, app, key string) {
	reply := send(t, http.DefaultClient, "GET", app+"/notes", "",
		"X-Stagedoor-Key", key, "Authorization", "Basic b3du", "Authorization", "Bearer "+key, "Remote-Role", "forged", "Remote_User", "forged",
		"X-Forwarded-User", "forged", "X_WEBAUTH_USER", "forged", "X-Original-URI", "forged", "X_Forwarded_For", "forged", "X_Stagedoor_Key", key,
		"Connection", "Upgrade", "Upgrade", "forged, h2c", "X-Forwarded-For", "192.0.2.1", "X-Forwarded-Proto", "https", "X-Real-IP", "192.0.2.1",
		"Cookie", "stagedoor_x=forged; theme=dark; __Host-stagedoor_y=forged; lang=en")
	var got seen
	if err := json.Unmarshal([]byte(reply.body), &got); err != nil {
		t.Fatal(err)
	}
	want := guard.User{ID: got.User.ID, Username: "ada", Name: "Ada Żółć 100% +", Groups: []string{"editors", "ops"}, Role: guard.RoleUser}
	if !reflect.DeepEqual(got.User, want) || len(got.User.ID) != 36 || !got.User.InGroup("ops") {
		t.Errorf("got %+v", got.User)
	}
	if strings.Contains(reply.body, key) || strings.Contains(reply.body, "forged") ||
		got.Header.Get("Cookie") != "theme=dark; lang=en" || got.Header.Get("Authorization") != "Basic b3du" {
		t.Errorf("got %v", got.Header)
	}
	if h := got.Header; h.Get("X-Forwarded-For") != "192.0.2.1" || h.Get("X-Forwarded-Proto") != "https" || h.Get("X-Real-IP") != "192.0.2.1" {
		t.Errorf("an app behind its own proxy needs that proxy's headers, and got %v", h)
	}
}

func testBrowser(t *testing.T, s *stagedoor, app string) {
	for name, path := range map[string]string{"ada": "/notes?q=a%20b", "bob": "/public/required?x=1", "owner": "/admin"} {
		browser := s.signedInBrowser(t, name)
		page := send(t, browser, "GET", app+path, "", "Accept", "text/html")
		if page.want(t, 200, `"Username":"`+name); page.Request.URL.String() != app+path {
			t.Errorf("asked for %s, and ended on %s", path, page.Request.URL)
		}
		send(t, browser, "POST", app+"/notes", "", "Origin", app).want(t, 200, name)
		send(t, browser, "POST", app+"/notes", "", "Origin", "http://other.localhost").want(t, 403, "csrf")
		send(t, browser, "POST", app+"/notes", "", "Sec-Fetch-Site", "cross-site").want(t, 403, "csrf")

		send(t, browser, "GET", app+guard.Path+"logout", "")
		send(t, browser, "GET", app+"/notes", "").want(t, 401, "invalid_token")
		send(t, browser, "GET", s.url+"/api/auth/me", "").want(t, 401, "invalid_token")
	}
}

func TestEveryMiddlewareFailsClosed(t *testing.T) {
	for name, answer := range map[string]http.HandlerFunc{
		"hangs up":       func(http.ResponseWriter, *http.Request) { panic(http.ErrAbortHandler) },
		"never answers":  func(_ http.ResponseWriter, r *http.Request) { <-r.Context().Done() },
		"another server": func(w http.ResponseWriter, _ *http.Request) { fmt.Fprint(w, "ok") },
		"no content":     func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusNoContent) },
		"database down": func(w http.ResponseWriter, _ *http.Request) {
			http.Error(w, `{"error": "unavailable"}`, http.StatusServiceUnavailable)
		},
	} {
		t.Run(name, func(t *testing.T) {
			broken := httptest.NewServer(answer)
			defer broken.Close()
			app := httptest.NewServer(plainRoutes(must(guard.New(guard.Config{
				Stagedoor: broken.URL, App: "http://app.localhost", Timeout: 100 * time.Millisecond, Log: slog.New(slog.DiscardHandler),
			}))))
			defer app.Close()
			for _, path := range []string{"/public/x", "/public/required", "/editors/optional", "/admin"} {
				send(t, app.Client(), "GET", app.URL+path, "").want(t, 503, "unavailable")
			}
		})
	}
}

func TestNewNamesTheBadAddress(t *testing.T) {
	for _, bad := range []string{"", "localhost:3000", "http://localhost/path", "http://user:pw@localhost"} {
		if _, err := guard.New(guard.Config{Stagedoor: "http://localhost:8080/", App: bad}); err == nil || !strings.HasPrefix(err.Error(), "guard: Config.App") {
			t.Errorf("%q: got %v", bad, err)
		}
	}
}
