package certs

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"io"
	"log"
	"log/slog"
	"net"
	"net/http"
	"net/http/httptest"
	"net/url"
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/letsencrypt/pebble/v2/ca"
	"github.com/letsencrypt/pebble/v2/db"
	"github.com/letsencrypt/pebble/v2/va"
	"github.com/letsencrypt/pebble/v2/wfe"
	"github.com/miekg/dns"
)

func listen(t *testing.T) net.Listener {
	listener := must(net.Listen("tcp", "127.0.0.1:0"))
	t.Cleanup(func() { _ = listener.Close() })
	return listener
}

func port(l net.Listener) int { return l.Addr().(*net.TCPAddr).Port }

// loopbackDNS answers that every name is 127.0.0.1.
func loopbackDNS(t *testing.T) string {
	listener := listen(t)
	go func() {
		_ = dns.ActivateAndServe(listener, nil, dns.HandlerFunc(func(w dns.ResponseWriter, query *dns.Msg) {
			reply := new(dns.Msg).SetReply(query)
			if q := query.Question[0]; q.Qtype == dns.TypeA {
				reply.Answer = []dns.RR{must(dns.NewRR(q.Name + " A 127.0.0.1"))}
			}
			_ = w.WriteMsg(reply)
		}))
	}()
	return listener.Addr().String()
}

type syncBuffer struct {
	mu   sync.Mutex
	text strings.Builder
}

func (b *syncBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.text.Write(p)
}

func (b *syncBuffer) count(text string) int {
	b.mu.Lock()
	defer b.mu.Unlock()
	return strings.Count(b.text.String(), text)
}

// authority is Pebble, which really connects back to check each challenge.
type authority struct {
	options  ACMEOptions
	roots    *x509.CertPool
	requests atomic.Int64
	log      syncBuffer
}

func startAuthority(t *testing.T, httpPort, tlsPort int) *authority {
	t.Setenv("PEBBLE_VA_NOSLEEP", "1")
	t.Setenv("PEBBLE_WFE_NONCEREJECT", "0")
	quiet, store := log.New(io.Discard, "", 0), db.NewMemoryStore()
	issuer := ca.New(quiet, store, "", "ecdsa", 0, 1, map[string]ca.Profile{"default": {}})
	front := wfe.New(quiet, store, va.New(quiet, httpPort, tlsPort, false, loopbackDNS(t), store), issuer, []string{"pebble.test"}, false, false, 0, 0)

	a, handler := &authority{roots: x509.NewCertPool()}, front.Handler()
	server := httptest.NewTLSServer(http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		a.requests.Add(1)
		handler.ServeHTTP(w, r)
	}))
	t.Cleanup(server.Close)
	a.roots.AddCert(issuer.GetRootCert(0).Cert)
	a.options = ACMEOptions{
		Email: "owner@example.com", DirectoryURL: server.URL + wfe.DirectoryPath, CacheDir: t.TempDir(), HTTPClient: server.Client(),
		Log:   slog.New(slog.NewTextHandler(&a.log, nil)),
		Allow: func(_ context.Context, host string) bool { return host == "app.stagedoor.test" },
	}
	return a
}

const handshakeTimeout = 2 * time.Second

func serveTLS(listener net.Listener, manager *ACMEManager) {
	server := &http.Server{TLSConfig: manager.TLSConfig(), ReadHeaderTimeout: handshakeTimeout, ErrorLog: log.New(io.Discard, "", 0)}
	go func() { _ = server.ServeTLS(listener, "", "") }()
}

func (a *authority) handshake(listener net.Listener, host string) error {
	conn, err := tls.Dial("tcp", listener.Addr().String(), &tls.Config{ServerName: host, RootCAs: a.roots})
	if err != nil {
		return err
	}
	return conn.Close()
}

func TestOnlyAnAllowedHostGetsACertificate(t *testing.T) {
	secure := listen(t)
	a := startAuthority(t, port(listen(t)), port(secure))
	serveTLS(secure, ACME(a.options))

	if err := a.handshake(secure, "stranger.stagedoor.test"); err == nil || a.requests.Load() != 0 {
		t.Fatalf("a stranger's handshake gave %v, and %d requests to the authority", err, a.requests.Load())
	}
	if err := a.handshake(secure, "App.stagedoor.test"); err != nil {
		t.Fatal(err)
	}
	if a.log.count("WARN") != 0 {
		t.Errorf("an issuance that went well logged %s", &a.log.text)
	}

	restarted := listen(t)
	a.options.DirectoryURL += "/gone"
	serveTLS(restarted, ACME(a.options))
	if err := a.handshake(restarted, "app.stagedoor.test"); err != nil {
		t.Errorf("the certificate did not survive a restart: %v", err)
	}
}

func TestFirstVisitOutlastsASlowAuthority(t *testing.T) {
	secure := listen(t)
	a := startAuthority(t, port(listen(t)), port(secure))
	transport := a.options.HTTPClient.Transport.(*http.Transport)
	// Connection deadlines follow the real clock, so this has to wait.
	delay := sync.OnceFunc(func() { time.Sleep(handshakeTimeout) })
	transport.Proxy = func(*http.Request) (*url.URL, error) {
		delay()
		return nil, nil
	}
	serveTLS(secure, ACME(a.options))
	if err := a.handshake(secure, "app.stagedoor.test"); err != nil {
		t.Fatal(err)
	}
}

func TestLogSaysWhenTheAuthorityCannotReachUs(t *testing.T) {
	secure, closed := listen(t), listen(t)
	a := startAuthority(t, port(closed), port(closed))
	_ = closed.Close()
	manager := ACME(a.options)
	manager.HTTPHandler(nil)
	serveTLS(secure, manager)
	if a.handshake(secure, "app.stagedoor.test") == nil {
		t.Fatal("the handshake succeeded")
	}
	for _, challenge := range []string{"tls-alpn-01", "http-01"} {
		if a.log.count(`could not reach this server" host=app.stagedoor.test challenge=`+challenge) != 1 {
			t.Errorf("want one line about %s in %s", challenge, &a.log.text)
		}
	}
}

func TestLogSaysWhenWeCannotReachTheAuthority(t *testing.T) {
	secure, closed := listen(t), listen(t)
	a := startAuthority(t, port(closed), port(secure))
	_ = closed.Close()
	a.options.DirectoryURL = "https://" + closed.Addr().String()
	serveTLS(secure, ACME(a.options))
	if a.handshake(secure, "app.stagedoor.test") == nil || a.log.count("authority cannot be reached") != 1 {
		t.Errorf("the log has %q", &a.log.text)
	}
}

func TestPort80ServesWhenTheTLSChallengeCannot(t *testing.T) {
	plain, secure, balancer := listen(t), listen(t), httptest.NewUnstartedServer(nil)
	// A load balancer that ends TLS itself keeps that challenge from us.
	balancer.Config.ErrorLog = log.New(io.Discard, "", 0)
	balancer.StartTLS()
	defer balancer.Close()
	a := startAuthority(t, port(plain), port(balancer.Listener))
	manager := ACME(a.options)
	handler := manager.HTTPHandler(http.HandlerFunc(func(w http.ResponseWriter, _ *http.Request) { w.WriteHeader(http.StatusTeapot) }))
	go func() { _ = http.Serve(plain, handler) }()
	serveTLS(secure, manager)

	if err := a.handshake(secure, "app.stagedoor.test"); err != nil {
		t.Fatal(err)
	}
	if reply := must(http.Get("http://" + plain.Addr().String())); reply.StatusCode != http.StatusTeapot {
		t.Errorf("another request got %s, not the fallback", reply.Status)
	}
}
