package smtp

import (
	"context"
	"crypto/tls"
	"crypto/x509"
	"errors"
	"net"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/mailtest"
)

// serve starts a server that wants a password, and returns settings and roots that suit it.
func serve(t *testing.T, security string) (*mailtest.Server, Config, *x509.CertPool) {
	donor := httptest.NewTLSServer(nil)
	donor.Close()
	roots := x509.NewCertPool()
	roots.AddCert(donor.Certificate())
	options := mailtest.Options{Username: "stagedoor", Password: "open sesame", ImplicitTLS: security == TLS}
	if security != None {
		options.TLS = &tls.Config{Certificates: donor.TLS.Certificates}
	}
	server := mailtest.Start(options)
	t.Cleanup(server.Close)
	return server, Config{
		Host: server.Host, Port: server.Port, Security: security, Username: options.Username, Password: options.Password, From: "login@example.com",
	}, roots
}

func hello() Message { return Message{To: "ada@example.com", Subject: "Hello", Text: "Hello"} }

func wantFailure(t *testing.T, err error, words string) {
	t.Helper()
	if !apperr.Is(err, apperr.BadGateway) || !strings.Contains(err.Error(), words) {
		t.Errorf("got %v, want a bad gateway that says %q", err, words)
	}
}

func TestMailArrivesIntact(t *testing.T) {
	message := Message{
		To: "ada@example.com", Subject: "Grüße", FromName: `Zoë's "team"`,
		Text: "Grüße\n.\nhttps://example.com/reset#code=" + strings.Repeat("x", 200) + "\n",
	}
	for _, security := range []string{None, StartTLS, TLS} {
		server, cfg, roots := serve(t, security)
		if err := send(t.Context(), cfg, message, roots); err != nil {
			t.Fatalf("%s: %v", security, err)
		}
		got, _ := server.Next(time.Second)
		from, _ := got.Header.AddressList("From")
		if got.To != message.To || got.Subject != message.Subject || got.Text != message.Text || len(from) != 1 || from[0].Name != message.FromName {
			t.Errorf("%s: got %+v", security, got)
		}
	}
}

func TestNothingIsSentOverADoubtfulConnection(t *testing.T) {
	_, cfg, roots := serve(t, None)
	cfg.Security = StartTLS
	wantFailure(t, send(t.Context(), cfg, hello(), roots), "STARTTLS")
	for _, security := range []string{StartTLS, TLS} {
		_, cfg, _ = serve(t, security)
		wantFailure(t, Send(t.Context(), cfg, hello()), "certificate")
	}
}

func TestRefusalsQuoteTheServerButNotThePassword(t *testing.T) {
	_, cfg, _ := serve(t, None)
	cfg.Password = "not it"
	wantFailure(t, Send(t.Context(), cfg, hello()), "Wrong password: [hidden]")
	cfg.Username, cfg.Password = "", ""
	wantFailure(t, Send(t.Context(), cfg, hello()), "Please authenticate first")
}

func TestHeadersCannotBeInjected(t *testing.T) {
	const extra = "\r\nBcc: eve@example.com"
	server, cfg, _ := serve(t, None)
	if err := Send(t.Context(), cfg, Message{To: "ada@example.com", Subject: "Hi" + extra, FromName: "Us" + extra}); err != nil {
		t.Fatal(err)
	}
	if got, _ := server.Next(time.Second); got.To != "ada@example.com" || got.Header.Get("Bcc") != "" {
		t.Errorf("got %+v", got)
	}
	for _, to := range []string{"ada@example.com" + extra, "ada@example.com, eve@example.com", ""} {
		if err := Send(t.Context(), cfg, Message{To: to}); !apperr.Is(err, apperr.InvalidRequest) {
			t.Errorf("%q: got %v", to, err)
		}
	}
}

func TestASilentServerIsGivenUpOn(t *testing.T) {
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	if err != nil {
		t.Fatal(err)
	}
	defer listener.Close()
	ctx, cancel := context.WithTimeout(t.Context(), 50*time.Millisecond)
	defer cancel()
	cfg := Config{Host: "127.0.0.1", Port: listener.Addr().(*net.TCPAddr).Port, Security: None, From: "login@example.com"}
	wantFailure(t, Send(ctx, cfg, hello()), "did not answer in time")
}

func TestCheckNamesTheField(t *testing.T) {
	for _, c := range []struct {
		field  string
		change func(*Config)
	}{
		{"", func(c *Config) { c.From = "Login <login@example.com>" }},
		{"", func(c *Config) { c.Security, c.Host = None, "::1" }},
		{"", func(c *Config) { c.Security, c.Password = None, "" }},
		{"host", func(c *Config) { c.Host = "" }},
		{"host", func(c *Config) { c.Host += ":587" }},
		{"port", func(c *Config) { c.Port = 70000 }},
		{"security", func(c *Config) { c.Security = "ssl" }},
		{"security", func(c *Config) { c.Security = None }},
		{"from", func(c *Config) { c.From = "login" }},
	} {
		cfg := Config{Host: "smtp.example.com", Port: 587, Security: StartTLS, Username: "u", Password: "p", From: "login@example.com"}
		c.change(&cfg)
		problem, failed := errors.AsType[*apperr.Error](cfg.Check())
		if failed != (c.field != "") || failed && problem.Fields[c.field] == "" {
			t.Errorf("%+v: got %v, want a problem with %q", cfg, problem, c.field)
		}
	}
}
