package boot_test

import (
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

func TestServesHTTPSFromFiles(t *testing.T) {
	t.Parallel()
	sample := httptest.NewTLSServer(nil)
	defer sample.Close()
	key, err := x509.MarshalPKCS8PrivateKey(sample.TLS.Certificates[0].PrivateKey)
	apptest.Check(t, err)
	both := filepath.Join(t.TempDir(), "both.pem")
	apptest.Check(t, os.WriteFile(both, slices.Concat(
		pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: sample.Certificate().Raw}), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key})), 0o600))
	s := apptest.Start(t, "--tls-cert", both, "--tls-key", both, "--upstream", apptest.Upstream(t))

	for _, http2 := range []bool{false, true} {
		c := s.NewBrowser()
		c.Base = s.URL() + "/_stagedoor"
		transport := c.HTTP.Transport.(*http.Transport)
		transport.TLSClientConfig, transport.ForceAttemptHTTP2 = sample.Client().Transport.(*http.Transport).TLSClientConfig.Clone(), http2
		route := map[bool]string{false: "/api/auth/setup", true: "/api/auth/login"}[http2]
		r := c.Post(route, apptest.Object{"username": "owner", "password": apptest.Password, "transport": "cookie"})
		contains(t, r.Header.Get("Set-Cookie"), "__Host-stagedoor_")
		c.Post(s.URL()+"/", "four").Want(200).Has("headers.x-forwarded-proto", "https").Has("size", 4)
	}
	contains(t, startError(t, "--listen", "127.0.0.1:0", "--tls-cert", os.DevNull, "--tls-key", both), "--tls-cert")
}

func TestCertificatesAreOnlyForThePortalAndRegisteredApps(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t, "--public-url", "https://login.test", "--upstream", apptest.Upstream(t))
	s.Owner().Post("/api/apps", apptest.Object{"name": "Wiki", "url": "https://wiki.test:8443"}).Want(201)
	for name, want := range map[string]bool{"login.test": true, "wiki.test": true, "other.test": false, "sub.wiki.test": false} {
		apptest.Equal(t, name, s.OwnsHost(t.Context(), name), want)
	}
}

func TestMetricsAndLogsTellWhatHappened(t *testing.T) {
	t.Parallel()
	address := fmt.Sprint("127.0.0.1:", testtool.FreePort(t))
	s := apptest.Start(t, "--metrics-listen", address, "--upstream", apptest.Upstream(t))
	s.Owner().Get(s.Origin() + "/").Want(200)
	s.Nobody().Get(s.Origin() + "/metrics").Want(401)
	id := s.Nobody().Login("owner", "wrong").Want(401).Header.Get("X-Request-Id")
	s.Nobody().Get("http://" + address + "/metrics").Want(200).Says(`stagedoor_gate_requests_total{result="allowed"} 1`).
		Says(`{result="refused"} 1`).Says("stagedoor_sign_in_failures_total 1").Says("stagedoor_database_up 1")
	line := regexp.MustCompile(`.*sign-in failed.*`).FindString(s.Log.String())
	contains(t, line, "ip=127.0.0.1")
	contains(t, line, "request_id="+id)
}
