package boot_test

import (
	"crypto/tls"
	"fmt"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

// startWithRedirect returns a server whose authority refuses everything, and its plain port.
func startWithRedirect(t *testing.T) (*apptest.Server, string) {
	authority := httptest.NewServer(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) {
		w.Header().Set("Content-Type", "application/problem+json")
		w.WriteHeader(http.StatusForbidden)
		_, _ = fmt.Fprint(w, `{"detail": "closed today"}`)
	}))
	t.Cleanup(authority.Close)
	port := fmt.Sprint(":", testtool.FreePort(t))
	return apptest.Start(t, "--public-url", "https://login.test:8443", "--redirect-listen", "127.0.0.1"+port,
		"--acme-email", "owner@login.test", "--acme-directory", authority.URL), port
}

func TestPlainPortRedirectsOnlyToOurOwnSites(t *testing.T) {
	t.Parallel()
	s, port := startWithRedirect(t)
	for name, address := range map[string]string{"A": "https://wiki.test:9443", "B": "https://wiki.test", "C": "http://plain.test"} {
		_, err := s.Service().Apps.Save(t.Context(), "", "", func(a *gate.App) { a.Name, a.URL = name, address })
		apptest.Check(t, err)
	}
	for from, to := range map[string]string{
		"login.test" + port + "/a%2Fb?c=d":    "https://login.test:8443/a%2Fb?c=d",
		"WIKI.test." + port + "//evil.test/x": "https://wiki.test//evil.test/x",
	} {
		apptest.Equal(t, from, s.Nobody().Get("http://"+from).Want(308).Header.Get("Location"), to)
	}
	s.Nobody().Post("http://login.test"+port+"/api/auth/setup", apptest.Object{"username": "owner", "password": apptest.Password}).Want(308)
	s.Nobody().Get("http://evil.test" + port + "/").Want(404)
	s.Nobody().Get("http://plain.test" + port + "/").Want(404)

	s.Stop()
	apptest.Equal(t, "after a stop", s.Nobody().Get("http://login.test"+port+"/").Status, 0)
}

func TestPlainPortAnswersTheAuthoritysChallenge(t *testing.T) {
	t.Parallel()
	s, port := startWithRedirect(t)
	// This is where a pending challenge's answer is kept.
	folder := filepath.Join(s.Config.DataDir, "certificates")
	apptest.Check(t, os.MkdirAll(folder, 0o700))
	apptest.Check(t, os.WriteFile(filepath.Join(folder, "token+http-01"), []byte("the answer"), 0o600))
	s.Nobody().Get("http://login.test" + port + "/.well-known/acme-challenge/token").Want(200).Says("the answer")
	s.Nobody().Get("http://evil.test" + port + "/.well-known/acme-challenge/token").Want(403)
}

func TestAuthoritysRefusalIsLogged(t *testing.T) {
	t.Parallel()
	s, _ := startWithRedirect(t)
	if _, err := tls.Dial("tcp", "127.0.0.1:"+s.Port(), &tls.Config{ServerName: "login.test"}); err == nil {
		t.Fatal("the handshake succeeded")
	}
	contains(t, s.Log.String(), "the certificate authority refused a request")
}

func TestRedirectListenNeedsHTTPSAndAnAddress(t *testing.T) {
	for want, args := range map[string][]string{
		"--redirect-listen needs":    {"--redirect-listen", "127.0.0.1:0"},
		`--redirect-listen: "80" is`: {"--redirect-listen", "80", "--tls-cert", "a.pem", "--tls-key", "b.pem"},
	} {
		_, err := apptest.Configure(args...)
		contains(t, fmt.Sprint(err), want)
	}
}
