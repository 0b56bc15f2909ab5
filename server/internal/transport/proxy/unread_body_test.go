package proxy_test

import (
	"bufio"
	"fmt"
	"io"
	"net"
	"net/textproto"
	"net/url"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/proxytest"
)

// Traefik cannot tell an app to close a connection, so it does not run this test.
func TestUnreadBodyIsNotTakenForARequest(t *testing.T) { eachProxy(t, unreadBody) }

func unreadBody(t *testing.T, proxy string, run runner) {
	app, served := appThatReadsNoBody(t)
	fields := proxyCasesApp()
	fields["upstream"] = app
	g := startGuarded(t, fields)
	g.serveThrough(t, proxy, run)
	wiki, _ := url.Parse(g.url)
	member := "Authorization: Bearer " + g.Person("member", role.User, "crew").Token + "\r\n"

	const hidden = "GET /admin/secret HTTP/1.1\r\nConnection: close\r\n\r\n"
	const upgrade = "Connection: Upgrade\r\nUpgrade: websocket\r\n"
	sized := fmt.Sprintf("Content-Length: %d\r\n\r\n%s", len(hidden), hidden)
	chunked := fmt.Sprintf("Transfer-Encoding: chunked\r\n\r\n%x\r\n%s\r\n0\r\n\r\n", len(hidden), hidden)
	bodies := []string{sized, chunked}
	if proxy == "caddy" {
		// Caddy cannot match a body that has no length.
		bodies = []string{sized}
	}
	for _, c := range []struct{ line, headers string }{
		{"GET /health", ""}, {"POST /health", ""}, {"GET /health", upgrade}, {"GET /doc", member}, {"OPTIONS /doc", member}, {"GET /doc", member + upgrade},
	} {
		for _, body := range bodies {
			request := c.line + " HTTP/1.1\r\nHost: " + wiki.Host + "\r\n" + c.headers + body
			apptest.Check(t, sendBytes(wiki.Port(), request))
			select {
			case got := <-served:
				apptest.Equal(t, request, got, []string{c.line})
			case <-time.After(30 * time.Second):
				t.Fatalf("the app's connection never ended after\n%s", request)
			}
		}
	}
}

func TestOrdinaryRequestsKeepTheAppsConnection(t *testing.T) {
	for proxy, run := range map[string]runner{"builtin": nil, "caddy": proxytest.Caddy} {
		t.Run(proxy, func(t *testing.T) {
			g := startGuarded(t, object{"public_paths": []string{"/hook"}})
			g.serveThrough(t, proxy, run)
			g.Nobody().Get(g.url+"/hook").Want(200).Has("headers.connection", nil)
			g.owner.Post(g.url+"/hook", "x").Want(200).Has("headers.connection", nil)
			g.Nobody().Post(g.url+"/hook", strings.NewReader("whole")).Want(200).Has("headers.connection", "close").Has("size", 5)
		})
	}
}

// appThatReadsNoBody does as Python's http.server, and reports each connection's requests when it ends.
func appThatReadsNoBody(t *testing.T) (address string, served <-chan []string) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	apptest.Check(t, err)
	t.Cleanup(func() { _ = listener.Close() })
	connections := make(chan []string, 64)
	go func() {
		for conn, err := listener.Accept(); err == nil; conn, err = listener.Accept() {
			go func() {
				defer conn.Close()
				connections <- serveWithoutBodies(conn)
				// Closing on unread bytes could discard the reply.
				_ = conn.(*net.TCPConn).CloseWrite()
				_, _ = io.Copy(io.Discard, conn)
			}()
		}
	}()
	return "http://" + listener.Addr().String(), connections
}

func serveWithoutBodies(conn net.Conn) (requests []string) {
	text := textproto.NewReader(bufio.NewReader(conn))
	for {
		line, _ := text.ReadLine()
		request, ok := strings.CutSuffix(line, " HTTP/1.1")
		if requests = append(requests, request); !ok {
			return requests
		}
		header, _ := text.ReadMIMEHeader()
		_, _ = io.WriteString(conn, "HTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n")
		if header.Get("Connection") == "close" {
			return requests
		}
	}
}
