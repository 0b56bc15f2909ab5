package certs

import (
	"cmp"
	"context"
	"crypto/tls"
	"fmt"
	"log/slog"
	"net/http"
	"net/url"
	"strings"
	"time"

	"golang.org/x/crypto/acme"
	"golang.org/x/crypto/acme/autocert"
)

// handshakeTime is how long a client has to finish its handshake once the certificate is there.
const handshakeTime = 10 * time.Second

// ACMEOptions says where certificates come from and who may have one.
type ACMEOptions struct {
	Email string
	// DirectoryURL is empty for Let's Encrypt.
	DirectoryURL string
	// CacheDir keeps the account's key and the certificates. Without it every start would spend the authority's rate limit.
	CacheDir string
	// Allow gets a lower-case ASCII name with no port. It is asked at every handshake, so it must be quick.
	Allow func(ctx context.Context, host string) bool
	// HTTPClient reaches the authority; nil for the default.
	HTTPClient *http.Client
	// Log is told why a certificate could not be had.
	Log *slog.Logger
}

// ACMEManager gets a certificate at a host's first handshake, and renews it in good time.
type ACMEManager struct{ manager *autocert.Manager }

// ACME returns a manager that accepts the authority's terms. It contacts nobody until a certificate is needed.
func ACME(options ACMEOptions) *ACMEManager {
	client := *cmp.Or(options.HTTPClient, http.DefaultClient)
	client.Transport = &reporter{next: cmp.Or(client.Transport, http.DefaultTransport), log: options.Log, warned: map[string]time.Time{}}
	manager := &autocert.Manager{
		Prompt: autocert.AcceptTOS,
		Email:  options.Email,
		Client: &acme.Client{DirectoryURL: options.DirectoryURL, HTTPClient: &client, UserAgent: "Stagedoor"},
		HostPolicy: func(ctx context.Context, host string) error {
			// For an HTTP challenge this is a Host header.
			host = strings.TrimSuffix(strings.ToLower((&url.URL{Host: host}).Hostname()), ".")
			if options.Allow == nil || !options.Allow(ctx, host) {
				return fmt.Errorf("no certificate for %q, which is neither the portal nor an app", host)
			}
			return nil
		},
	}
	if options.CacheDir != "" {
		manager.Cache = autocert.DirCache(options.CacheDir)
	}
	return &ACMEManager{manager}
}

// TLSConfig serves the certificates, and answers the authority's tls-alpn-01 challenge on port 443.
// Its server must have a handshake timeout, as only then does net/http clear the deadline that this sets.
func (m *ACMEManager) TLSConfig() *tls.Config {
	config := m.manager.TLSConfig()
	config.MinVersion = tls.VersionTLS12
	config.GetCertificate = func(hello *tls.ClientHelloInfo) (*tls.Certificate, error) {
		certificate, err := m.manager.GetCertificate(hello)
		// The wait for the authority is not the client's slowness, and may have used up its time.
		_ = hello.Conn.SetDeadline(time.Now().Add(handshakeTime))
		return certificate, err
	}
	return config
}

// HTTPHandler answers the http-01 challenge on port 80. Other requests go to fallback, or if that is nil are redirected to https.
func (m *ACMEManager) HTTPHandler(fallback http.Handler) http.Handler {
	return m.manager.HTTPHandler(fallback)
}
