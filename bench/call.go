package main

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"strings"

	"github.com/stagedoor-auth/stagedoor/bench/load"
)

// newClient reaches only loopback, and follows no redirect.
func newClient() *http.Client {
	return &http.Client{
		Transport:     &http.Transport{DialContext: load.Dial, DisableKeepAlives: true},
		CheckRedirect: func(*http.Request, []*http.Request) error { return http.ErrUseLastResponse },
	}
}

func headerOf(lines ...string) http.Header {
	h := http.Header{}
	for _, line := range lines {
		name, value, _ := strings.Cut(line, ": ")
		h.Add(name, value)
	}
	return h
}

// call makes one request with a JSON body or none, and returns the reply's body if it has the wanted status.
func (p *process) call(ctx context.Context, want int, method, target, body string, headers ...string) (string, error) {
	if body != "" {
		headers = append(headers, "Content-Type: application/json")
	}
	var reply strings.Builder
	_, err := p.stream(ctx, want, method, target, strings.NewReader(body), &reply, headers...)
	return reply.String(), err
}

func (p *process) stream(ctx context.Context, want int, method, target string, body io.Reader, reply io.Writer, headers ...string) (int64, error) {
	req, err := http.NewRequestWithContext(ctx, method, "http://"+p.address+target, body)
	if err != nil {
		return 0, err
	}
	req.Header = headerOf(headers...)
	req.Host = req.Header.Get("Host")
	res, err := newClient().Do(req)
	if err != nil {
		return 0, err
	}
	defer res.Body.Close()
	if res.StatusCode != want {
		said, _ := io.ReadAll(io.LimitReader(res.Body, 500))
		return 0, fmt.Errorf("%s %s: wanted status %d, got %d: %s", method, target, want, res.StatusCode, said)
	}
	return io.Copy(reply, res.Body)
}
