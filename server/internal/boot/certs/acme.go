package certs

import (
	"context"
	"crypto/tls"
	"fmt"
	"net/http"
	"net/url"
	"strings"

	"golang.org/x/crypto/acme"
	"golang.org/x/crypto/acme/autocert"
)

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
}

// ACMEManager gets a certificate at a host's first handshake, and renews it in good time.
type ACMEManager struct{ manager *autocert.Manager }

// ACME returns a manager that accepts the authority's terms. It contacts nobody until a certificate is needed.
func ACME(options ACMEOptions) *ACMEManager {
	manager := &autocert.Manager{
		Prompt: autocert.AcceptTOS,
		Email:  options.Email,
		Client: &acme.Client{DirectoryURL: options.DirectoryURL, HTTPClient: options.HTTPClient, UserAgent: "Stagedoor"},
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
func (m *ACMEManager) TLSConfig() *tls.Config {
	config := m.manager.TLSConfig()
	config.MinVersion = tls.VersionTLS12
	return config
}

// HTTPHandler answers the http-01 challenge on port 80. Other requests go to fallback, or if that is nil are redirected to https.
func (m *ACMEManager) HTTPHandler(fallback http.Handler) http.Handler {
	return m.manager.HTTPHandler(fallback)
}
