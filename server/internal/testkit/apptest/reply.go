package apptest

import (
	"encoding/json"
	"fmt"
	"net/http"
	"net/url"
	"strconv"
	"strings"
)

// Reply is a response, read whole.
type Reply struct {
	Status  int
	Header  http.Header
	Cookies []*http.Cookie
	Body    string
	URL     *url.URL
	method  string
	client  *Client
}

// Want ends the test unless the reply has this status and, if one is given, this error code.
func (r *Reply) Want(status int, code ...string) *Reply {
	r.client.t.Helper()
	if r.Status != status || len(code) > 0 && r.Text("error") != code[0] {
		r.client.t.Fatalf("%s %.200s: got %d %.600s, want %d %v", r.method, r.URL, r.Status, r.Body, status, code)
	}
	return r
}

// Value returns the JSON value at a dotted path such as "keys.0.id", or nil. A * stands for every item of a list.
func (r *Reply) Value(path string) any {
	var document any
	_ = json.Unmarshal([]byte(r.Body), &document)
	return walk(document, strings.Split(path, "."))
}

func walk(node any, steps []string) any {
	if len(steps) == 0 {
		return node
	}
	switch n := node.(type) {
	case Object:
		return walk(n[steps[0]], steps[1:])
	case []any:
		if i, err := strconv.Atoi(steps[0]); err == nil && i < len(n) {
			return walk(n[i], steps[1:])
		} else if steps[0] == "*" {
			every := make([]any, len(n))
			for i, item := range n {
				every[i] = walk(item, steps[1:])
			}
			return every
		}
	}
	return nil
}

// Text is Value, printed.
func (r *Reply) Text(path string) string { return fmt.Sprint(r.Value(path)) }

// Has fails the test unless the value at path prints as want does.
func (r *Reply) Has(path string, want any) *Reply {
	r.client.t.Helper()
	Equal(r.client.t, r.URL.Path+" "+path, r.Value(path), want)
	return r
}

// Says fails the test unless the body contains text.
func (r *Reply) Says(text string) *Reply {
	r.client.t.Helper()
	if !strings.Contains(r.Body, text) {
		r.client.t.Errorf("%s: %q is not in %.900s", r.URL.Path, text, r.Body)
	}
	return r
}

// Location returns where a redirect leads, as an absolute URL, or "".
func (r *Reply) Location() string {
	next, err := r.URL.Parse(r.Header.Get("Location"))
	if err != nil || r.Header.Get("Location") == "" {
		return ""
	}
	return next.String()
}

// Session returns a client for the bearer session that a login's reply holds.
func (r *Reply) Session() *Client {
	c := r.client.Bearer(r.Text("token"))
	c.ID, c.KeyID = r.Text("user.id"), r.Text("user.session.id")
	return c
}
