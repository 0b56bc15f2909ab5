package certs

import (
	"bytes"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"time"
)

const (
	maxReplyBytes = 1 << 20
	// repeatAfter spaces out equal warnings, as the client polls and retries.
	repeatAfter = time.Minute
)

// reporter logs what goes wrong between us and the authority, by reading the replies as they pass.
// autocert drops the reason for a failed challenge, and says nothing at all about a failed renewal.
type reporter struct {
	next http.RoundTripper
	log  *slog.Logger

	mu     sync.Mutex
	warned map[string]time.Time
}

// problem is an ACME error document.
type problem struct{ Type, Detail string }

// authorityReply holds the fields of an error, or of an authorization.
type authorityReply struct {
	problem
	Identifier struct{ Value string }
	Challenges []struct {
		Type  string
		Error *problem
	}
}

func (r *reporter) RoundTrip(request *http.Request) (*http.Response, error) {
	response, err := r.next.RoundTrip(request)
	if err != nil {
		r.warn("unreachable", "the certificate authority cannot be reached", "authority", request.URL.Host, "error", err)
		return nil, err
	}
	if !strings.Contains(response.Header.Get("Content-Type"), "json") {
		return response, nil
	}
	body, err := io.ReadAll(io.LimitReader(response.Body, maxReplyBytes))
	_ = response.Body.Close()
	if err != nil {
		return nil, err
	}
	response.Body = io.NopCloser(bytes.NewReader(body))
	var reply authorityReply
	if json.Unmarshal(body, &reply) == nil {
		r.inspect(response.StatusCode, reply)
	}
	return response, nil
}

func (r *reporter) inspect(status int, reply authorityReply) {
	// A stale nonce is routine, and the client tries again by itself.
	if status >= http.StatusBadRequest && !strings.HasSuffix(reply.Type, ":badNonce") {
		r.warn("refused", "the certificate authority refused a request", "status", status, "reason", reply.Detail)
	}
	for _, challenge := range reply.Challenges {
		if challenge.Error == nil {
			continue
		}
		advice := "point the name's DNS here, and let port 443 reach --listen with no proxy ending TLS; or open port 80 to --redirect-listen"
		if challenge.Type == "http-01" {
			advice = "point the name's DNS here, and let port 80 reach --redirect-listen"
		}
		host := reply.Identifier.Value
		r.warn(challenge.Type+" "+host, "the certificate authority could not reach this server",
			"host", host, "challenge", challenge.Type, "reason", challenge.Error.Detail, "suggestion", advice)
	}
}

func (r *reporter) warn(topic, message string, attributes ...any) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if time.Since(r.warned[topic]) >= repeatAfter {
		r.warned[topic] = time.Now()
		r.log.Warn(message, attributes...)
	}
}
