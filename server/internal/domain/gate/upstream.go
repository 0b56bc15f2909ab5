package gate

import (
	"context"
	"crypto/tls"
	"errors"
	"fmt"
	"net"
	"net/http"
	"strings"
	"syscall"
	"time"
)

// Probe asks an upstream for its front page, as the built-in proxy would, and says what happened.
func Probe(ctx context.Context, app *App) (ok bool, message string) {
	if app.damage != nil {
		return false, app.damage.Error()
	}
	ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	req, err := http.NewRequestWithContext(ctx, http.MethodGet, app.Upstream+"/", nil)
	if err != nil {
		return false, "The upstream is not a usable URL."
	}
	req.Host = app.origin.Host
	req.Header.Set(LoopHeader, app.ID)
	res, err := (&http.Transport{DisableKeepAlives: true}).RoundTrip(req)
	if err != nil {
		return false, app.Upstream + " did not answer: " + DescribeFailure(err)
	}
	_ = res.Body.Close()
	if res.StatusCode == http.StatusLoopDetected {
		return false, app.Upstream + " leads back to Stagedoor. Enter the address that the app itself listens on."
	}
	return true, fmt.Sprintf("%s answered with status %d.", app.Upstream, res.StatusCode)
}

// LoopHeader (RFC 8586) carries the app's id upstream, so that a request that comes round again is recognised.
const LoopHeader = "Cdn-Loop"

// DescribeFailure names the cause of a failed connection and its cure, without addresses or URLs.
func DescribeFailure(err error) string {
	var dns *net.DNSError
	var certificate *tls.CertificateVerificationError
	var record tls.RecordHeaderError
	var network net.Error
	switch {
	case errors.Is(err, syscall.ECONNREFUSED) || strings.Contains(err.Error(), "refused"):
		return "connection refused. Start the app, or check the upstream's port."
	case errors.As(err, &dns):
		return "its host name was not found. Check the upstream's spelling."
	case errors.As(err, &certificate):
		return "its TLS certificate is not trusted. Add its authority to this machine, or use http:// on a private network."
	case errors.As(err, &record):
		return "it does not speak TLS. Use http:// in the upstream."
	case errors.As(err, &network) && network.Timeout():
		return "the connection timed out. Check the upstream's address and any firewall."
	default:
		return "the connection broke before a reply came. Look at the app's own log."
	}
}
