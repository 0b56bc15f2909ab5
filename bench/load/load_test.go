package load_test

import (
	"io"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/bench/load"
)

func TestOnlyStatus200Passes(t *testing.T) {
	server := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		switch r.URL.Path {
		case "/short":
			_, _ = io.WriteString(w, "hello")
		case "/chunked":
			_, _ = io.WriteString(w, strings.Repeat("hello", 10_000))
		case "/redirect":
			w.WriteHeader(http.StatusSeeOther)
		case "/refused":
			w.WriteHeader(http.StatusUnauthorized)
		}
	}))
	defer server.Close()
	for path, passes := range map[string]bool{"/empty": true, "/short": true, "/chunked": true, "/redirect": false, "/refused": false} {
		good := load.Request("GET", "app", "/empty", "")
		job := load.Job{Address: server.Listener.Addr().String(), Connections: 1, Requests: [][]byte{good, load.Request("GET", "app", path, ""), good}}
		if err := job.Once(t.Context()); (err == nil) != passes {
			t.Errorf("%s: %v", path, err)
		}
	}
}

// Loopback only reads the text, so nothing is sent to these.
func TestOnlyLoopbackIsATarget(t *testing.T) {
	for address, allowed := range map[string]bool{
		"127.0.0.1:80": true, "[::1]:80": true, "localhost:80": true,
		"192.0.2.1:80": false, "app.invalid:80": false, "127.0.0.1.invalid:80": false, "0.0.0.0:80": false, ":80": false,
	} {
		if _, err := load.Loopback(address); (err == nil) != allowed {
			t.Errorf("%s: %v", address, err)
		}
	}
}
