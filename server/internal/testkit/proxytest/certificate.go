package proxytest

import (
	"crypto/ecdsa"
	"crypto/elliptic"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"errors"
	"net"
	"regexp"
	"strings"
	"testing"
	"time"
)

var httpsHost = regexp.MustCompile(`https://([\w.-]+)`)

// withCertificate fills in the one thing that an https snippet leaves to its owner.
func withCertificate(t testing.TB, dir, snippet string) string {
	t.Helper()
	// Caddy picks a certificate by the name that the client asks for.
	subject := &x509.Certificate{NotBefore: time.Now().Add(-time.Hour), NotAfter: time.Now().Add(24 * time.Hour)}
	for _, m := range httpsHost.FindAllStringSubmatch(snippet, -1) {
		if ip := net.ParseIP(m[1]); ip != nil {
			subject.IPAddresses = append(subject.IPAddresses, ip)
		} else {
			subject.DNSNames = append(subject.DNSNames, m[1])
		}
	}
	subject.Subject.CommonName = "proxytest"
	key, err := ecdsa.GenerateKey(elliptic.P256(), rand.Reader)
	if err != nil {
		t.Fatal(err)
	}
	certDER, certErr := x509.CreateCertificate(rand.Reader, subject, subject, key.Public(), key)
	keyDER, keyErr := x509.MarshalPKCS8PrivateKey(key)
	if err := errors.Join(certErr, keyErr); err != nil {
		t.Fatal(err)
	}
	return strings.NewReplacer(
		"/path/to/certificate.pem", write(t, dir, "certificate.pem", pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: certDER})),
		"/path/to/key.pem", write(t, dir, "key.pem", pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: keyDER})),
	).Replace(snippet)
}
