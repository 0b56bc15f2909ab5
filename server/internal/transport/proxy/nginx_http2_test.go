package proxy_test

import (
	"io"
	"net/http"
	"regexp"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/proxytest"
)

func TestNginxOverHTTP2RefusesAnUploadWithoutStoringIt(t *testing.T) {
	g := startGuarded(t, nil)
	g.serveThrough(t, "nginx", func(t testing.TB, snippet string, port int) {
		proxytest.Nginx(t, regexp.MustCompile(`listen (\d+);`).ReplaceAllString(snippet, "listen $1 http2;"), port)
	})
	post := func(c *apptest.Client, body io.Reader, length int64) *apptest.Reply {
		transport := c.HTTP.Transport.(*http.Transport).Clone()
		transport.Protocols = new(http.Protocols)
		transport.Protocols.SetUnencryptedHTTP2(true)
		t.Cleanup(transport.CloseIdleConnections)
		c = c.With()
		c.HTTP = &http.Client{Transport: transport}
		request := c.Request("POST", g.url+"/", body)
		request.ContentLength = length
		return c.Send(request)
	}
	post(g.owner, strings.NewReader("four"), 4).Want(200).Has("size", 4)
	post(g.Nobody(), strings.NewReader("four"), 4).Want(401, "invalid_token")
	for _, length := range []int64{1 << 30, -1} {
		// The body never ends, so an answer shows that nginx did not wait to store it.
		body, sender := io.Pipe()
		go func() { _, _ = sender.Write(make([]byte, 1000)) }()
		post(g.Nobody(), body, length).Want(401, "invalid_token")
		_ = sender.Close()
	}
}
