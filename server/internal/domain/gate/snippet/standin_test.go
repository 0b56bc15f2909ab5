package snippet

import (
	"bufio"
	"crypto/tls"
	"encoding/json"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/http/httptest"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/proxytest"
)

// standInGate answers checks as Stagedoor does, with the status that the
// request's Verdict header asks for. Its reply says what it was asked.
func standInGate(w http.ResponseWriter, r *http.Request) {
	h, nginx := r.Header, r.URL.Path == "/_stagedoor/api/gate/nginx"
	asked := h.Get("X-Forwarded-Method") + " " + h.Get("X-Forwarded-Proto") + "://" + h.Get("X-Forwarded-Host") + h.Get("X-Forwarded-Uri")
	if nginx {
		asked = h.Get("X-Original-Method") + " " + h.Get("X-Original-URL")
	} else if r.URL.Path != "/_stagedoor/api/gate/caddy" {
		fmt.Fprint(w, "portal ", h.Get("X-Forwarded-Proto"), "://", r.Host, r.RequestURI, " for ", h.Get("X-Forwarded-For"))
		return
	}
	if r.Method != http.MethodGet || r.ContentLength != 0 || h.Get("Remote-User") != "" {
		http.Error(w, "not a bare check", http.StatusTeapot)
		return
	}
	if status, _ := strconv.Atoi(h.Get("Verdict")); status != 0 {
		if nginx && status == http.StatusSeeOther && h.Get("X-Stagedoor-Reply") != "1" {
			status = http.StatusUnauthorized
		}
		w.Header().Set("Location", "http://portal.example/login")
		w.WriteHeader(status)
		fmt.Fprint(w, "refused ", asked)
		return
	}
	for name, value := range map[string]string{
		"User": "ada", "Id": "1", "Email": "-", "Name": asked, "Groups": "upgrade=" + h.Get("Upgrade"), "Role": "user",
	} {
		w.Header().Set("Remote-"+name, value)
	}
	if nginx {
		w.Header().Set("X-Stagedoor-Cookie", strings.Join(slices.DeleteFunc(strings.Split(h.Get("Cookie"), "; "), func(c string) bool {
			return strings.HasPrefix(strings.TrimPrefix(c, "__Host-"), "stagedoor_")
		}), "; "))
		if !strings.HasPrefix(h.Get("Authorization"), "Bearer dbb_") {
			w.Header().Set("X-Stagedoor-Authorization", h.Get("Authorization"))
		}
	}
}

// seen is what reached the app.
type seen struct {
	Target string
	Header http.Header
	Bytes  int64
}

func standInApp(w http.ResponseWriter, r *http.Request) {
	control := http.NewResponseController(w)
	switch r.URL.Path {
	case "/socket":
		if conn, buffered, err := control.Hijack(); err == nil {
			defer conn.Close()
			fmt.Fprintf(conn, "HTTP/1.1 101 Switching Protocols\r\nConnection: %s\r\nUpgrade: %s\r\nChecked: %s\r\n\r\n",
				r.Header.Get("Connection"), r.Header.Get("Upgrade"), r.Header.Get("Remote-Groups"))
			_, _ = io.Copy(conn, buffered)
		}
	case "/stream":
		fmt.Fprintln(w, "first")
		_ = control.Flush()
		<-r.Context().Done()
	case "/own-refusal":
		http.Error(w, "the app's own", http.StatusUnauthorized)
	default:
		n, _ := io.Copy(io.Discard, r.Body)
		_ = json.NewEncoder(w).Encode(seen{Target: r.RequestURI, Header: r.Header, Bytes: n})
	}
}

// site is a real proxy between a test and the stand-ins.
type site struct {
	*testing.T
	url, host string
	port      int
	gate      *httptest.Server
}

func eachProxy(t *testing.T, test func(s site)) {
	for proxy, run := range map[string]func(testing.TB, string, int){"nginx": proxytest.Nginx, "caddy": proxytest.Caddy} {
		for _, origin := range []string{"http://wiki.example", "https://wiki.example", "http://127.0.0.1"} {
			t.Run(proxy+" "+strings.Replace(origin, "://", " ", 1), func(t *testing.T) {
				app := httptest.NewServer(http.HandlerFunc(standInApp))
				s := site{T: t, port: proxytest.FreePort(t), gate: httptest.NewServer(http.HandlerFunc(standInGate))}
				t.Cleanup(app.Close)
				t.Cleanup(s.gate.Close)
				s.url = fmt.Sprintf("%s:%d", origin, s.port)
				_, s.host, _ = strings.Cut(s.url, "://")
				run(t, render(t, proxy, params("Wiki", s.url, app.URL, s.gate.URL)), s.port)
				test(s)
			})
		}
	}
}

// open writes a request by hand, so that no client tidies its path or headers.
func (s site) open(line, body string, headers ...string) (*http.Response, net.Conn, *bufio.Reader) {
	s.Helper()
	conn, err := net.Dial("tcp", fmt.Sprintf("127.0.0.1:%d", s.port))
	if err != nil {
		s.Fatal(err)
	}
	if strings.HasPrefix(s.url, "https") {
		conn = tls.Client(conn, &tls.Config{ServerName: "wiki.example", InsecureSkipVerify: true})
	}
	s.Cleanup(func() { _ = conn.Close() })
	_ = conn.SetDeadline(time.Now().Add(30 * time.Second))
	// A refusal may come before the body has been taken.
	go fmt.Fprintf(conn, "%s HTTP/1.1\r\n%s\r\n\r\n%s", line, strings.Join(append([]string{"Host: " + s.host}, headers...), "\r\n"), body)
	reader := bufio.NewReader(conn)
	reply, err := http.ReadResponse(reader, nil)
	if err != nil {
		s.Fatalf("%s %q: %v", line, headers, err)
	}
	return reply, conn, reader
}

func (s site) send(line, body string, headers ...string) (*http.Response, string) {
	s.Helper()
	reply, _, _ := s.open(line, body, headers...)
	text, err := io.ReadAll(reply.Body)
	if err != nil {
		s.Fatal(err)
	}
	return reply, string(text)
}

func (s site) reach(line, body string, headers ...string) (got seen) {
	s.Helper()
	if reply, text := s.send(line, body, headers...); json.Unmarshal([]byte(text), &got) != nil {
		s.Fatalf("%s did not reach the app: %s %s", line, reply.Status, text)
	}
	return got
}
