// Package device signs a terminal in to a guarded app by RFC 8628, and keeps the key that it gets.
//
// Its errors are sentences for the person at the terminal, and a server's text in them has no control characters.
package device

import (
	"context"
	"crypto/tls"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net"
	"net/http"
	"net/url"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
)

const (
	clientID     = "stagedoor"
	requestLimit = 20 * time.Second
	maxReply     = 64 << 10
	maxRedirects = 3
)

// Clock is the time, and a wait that ends early with its context's error.
type Clock interface {
	Now() time.Time
	Sleep(ctx context.Context, d time.Duration) error
}

// SystemClock is the real time.
type SystemClock struct{}

// Now returns the time.
func (SystemClock) Now() time.Time { return time.Now() }

// Sleep waits.
func (SystemClock) Sleep(ctx context.Context, d time.Duration) error {
	select {
	case <-time.After(d):
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Client talks to an app's Stagedoor.
type Client struct {
	http  *http.Client
	clock Clock
}

// NewClient returns a client that trusts the system's authorities, and heeds HTTPS_PROXY and its kin.
func NewClient(clock Clock) *Client {
	transport := &http.Transport{Proxy: proxy, DialContext: dial, DisableKeepAlives: true, MaxResponseHeaderBytes: maxReply}
	return &Client{clock: clock, http: &http.Client{Transport: transport, Timeout: requestLimit, CheckRedirect: stayOnOrigin}}
}

func proxy(req *http.Request) (*url.URL, error) {
	if origin.IsLoopback(req.URL.Hostname()) {
		return nil, nil
	}
	return http.ProxyFromEnvironment(req)
}

// dial takes app.localhost to be this machine, as browsers and git do and some resolvers do not.
func dial(ctx context.Context, network, address string) (net.Conn, error) {
	if host, port, _ := net.SplitHostPort(address); strings.HasSuffix(host, ".localhost") {
		address = net.JoinHostPort("localhost", port)
	}
	return new(net.Dialer).DialContext(ctx, network, address)
}

// stayOnOrigin follows no redirect of a form, which holds a secret or would be sent on without its body.
func stayOnOrigin(next *http.Request, before []*http.Request) error {
	first := before[0]
	if first.Method != http.MethodGet || len(before) > maxRedirects || originOf(next.URL.String()) != originOf(first.URL.String()) {
		return http.ErrUseLastResponse
	}
	return nil
}

type reply struct {
	status int
	// redirect is the origin that a redirect led to, if it was not followed.
	redirect string
	body     []byte
}

// into reports whether the reply is a success, and JSON that fits.
func (r reply) into(v any) bool { return r.status == http.StatusOK && json.Unmarshal(r.body, v) == nil }

// refusal returns OAuth's error code, if there is one, and the reason in words that are safe to print.
func (r reply) refusal() (code, reason string) {
	var body struct {
		Error       string `json:"error"`
		Description string `json:"error_description"`
	}
	if json.Unmarshal(r.body, &body) != nil || body.Description == "" {
		return body.Error, strings.TrimSpace(fmt.Sprint("status ", r.status, " ", printable(body.Error)))
	}
	return body.Error, strings.TrimSuffix(printable(body.Description), ".")
}

// call sends a GET, or a POST if there is a form.
func (c *Client) call(ctx context.Context, target string, form url.Values) (reply, error) {
	method := http.MethodGet
	if form != nil {
		method = http.MethodPost
	}
	req, err := http.NewRequestWithContext(ctx, method, target, strings.NewReader(form.Encode()))
	if err != nil {
		return reply{}, unreachable(target, err)
	}
	req.Header.Set("Accept", "application/json")
	if form != nil {
		req.Header.Set("Content-Type", "application/x-www-form-urlencoded")
	}
	res, err := c.http.Do(req)
	if err != nil {
		return reply{}, unreachable(target, err)
	}
	defer res.Body.Close()
	r := reply{status: res.StatusCode}
	if to, err := res.Location(); err == nil {
		r.redirect = originOf(to.String())
	}
	if r.body, err = io.ReadAll(io.LimitReader(res.Body, maxReply)); err != nil {
		return reply{}, unreachable(target, err)
	}
	return r, nil
}

func unreachable(target string, err error) error {
	if wrapper, ok := errors.AsType[*url.Error](err); ok {
		err = wrapper.Err
	}
	site := originOf(target)
	if _, ok := errors.AsType[*tls.CertificateVerificationError](err); ok {
		return fmt.Errorf("the certificate of %s is not trusted (%s); check the address, or add its authority to those that this system trusts", site, printable(err.Error()))
	}
	return fmt.Errorf("no answer from %s (%s); check the address and your network", site, printable(err.Error()))
}

func printable(s string) string { return text.Force(s, 300) }
