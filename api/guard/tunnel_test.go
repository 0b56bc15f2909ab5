package guard_test

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/api/guard"
)

func TestRequestsThatCannotBeJudgedAreRefused(t *testing.T) {
	s := startStagedoor(t)
	const app = "http://files.localhost:1"
	if made := send(t, http.DefaultClient, "POST", s.url+"/api/apps", `{"name": "Files", "url": "`+app+`"}`, "Authorization", "Bearer "+s.owner); made.StatusCode != 201 {
		t.Fatal(made.body)
	}
	protected := must(guard.New(guard.Config{Stagedoor: s.url, App: app})).Protect(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	for line, want := range map[string]int{
		"GET /admin/a": 200, "CONNECT /admin/a": 200, "CONNECT files.localhost:1": 200,
		"CONNECT x://admin/a": 405, "CONNECT x/admin/a": 405, "PRI *": 405,
	} {
		method, target, _ := strings.Cut(line, " ")
		r, w := httptest.NewRequestWithContext(t.Context(), method, target, nil), httptest.NewRecorder()
		r.Header.Set("Authorization", "Bearer "+s.owner)
		protected.ServeHTTP(w, r)
		if w.Code != want || strings.Contains(w.Body.String(), "tunnel") != (want == 405) {
			t.Errorf("%s: got %d %s, want %d", line, w.Code, w.Body, want)
		}
	}
}

// HTTP/2 lets these through, and a header to the check would lose the spaces at its ends.
func TestSpaceInMethodOrTargetIsRefused(t *testing.T) {
	s := startStagedoor(t)
	const app = "http://spaces.localhost:1"
	if made := send(t, http.DefaultClient, "POST", s.url+"/api/apps", `{"name": "Spaces", "url": "`+app+`", "public_paths": ["/health"]}`, "Authorization", "Bearer "+s.owner); made.StatusCode != 201 {
		t.Fatal(made.body)
	}
	protected := must(guard.New(guard.Config{Stagedoor: s.url, App: app})).Protect(http.HandlerFunc(func(http.ResponseWriter, *http.Request) {}))
	for line, want := range map[[2]string]int{
		{"GET", "/health"}: 200, {"GET", "/health?a=%20"}: 200,
		{"GET", "x: /health"}: 400, {"DELETE", "/health "}: 400, {"GET ", "/health"}: 400, {"\tGET", "/health"}: 400,
	} {
		r, w := httptest.NewRequestWithContext(t.Context(), "GET", "/", nil), httptest.NewRecorder()
		r.Method, r.RequestURI, r.URL = line[0], line[1], must(url.ParseRequestURI(line[1]))
		protected.ServeHTTP(w, r)
		if w.Code != want || strings.Contains(w.Body.String(), "space") != (want == 400) {
			t.Errorf("%q: got %d %s, want %d", line, w.Code, w.Body, want)
		}
	}
}
