package main

import (
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"testing"
)

func send(app http.Handler, method, path, name, text string) *httptest.ResponseRecorder {
	r := httptest.NewRequest(method, path, strings.NewReader(url.Values{"text": {text}}.Encode()))
	r.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	r.Header.Set("Remote-User", "zoe")
	r.Header.Set("Remote-Name", name)
	w := httptest.NewRecorder()
	app.ServeHTTP(w, r)
	return w
}

func TestNoteShowsItsAuthorToOthers(t *testing.T) {
	app := newHandler()
	send(app, http.MethodPost, "/notes", "Zo%C3%AB", "<b>Rehearsal</b> at six")
	page := send(app, http.MethodGet, "/", "Ada", "").Body.String()
	for _, want := range []string{"Zoë", "Ada", "&lt;b&gt;Rehearsal&lt;/b&gt; at six", `href="/_stagedoor/logout"`} {
		if !strings.Contains(page, want) {
			t.Errorf("the page lacks %q", want)
		}
	}
}

func TestDashForANameFallsBackToTheUsername(t *testing.T) {
	app := newHandler()
	send(app, http.MethodPost, "/notes", "-", "hello")
	if got := send(app, http.MethodGet, "/api/notes", "", "").Body.String(); !strings.Contains(got, `"name":"zoe"`) {
		t.Errorf("got %s", got)
	}
}

func TestEmptyAndOverlongNotesAreRefused(t *testing.T) {
	for _, text := range []string{" \n", strings.Repeat("x", maxNoteLength+1)} {
		if w := send(newHandler(), http.MethodPost, "/notes", "Ada", text); w.Code != http.StatusBadRequest {
			t.Errorf("%d characters gave %d", len(text), w.Code)
		}
	}
}
