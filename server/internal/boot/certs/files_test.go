package certs

import (
	"bytes"
	"crypto/ed25519"
	"crypto/rand"
	"crypto/x509"
	"encoding/pem"
	"log/slog"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func newPair(name string) (cert, key []byte) {
	public, private, _ := ed25519.GenerateKey(nil)
	template := &x509.Certificate{DNSNames: []string{name}, NotAfter: time.Now().Add(time.Hour)}
	return pem.EncodeToMemory(&pem.Block{Type: "CERTIFICATE", Bytes: must(x509.CreateCertificate(rand.Reader, template, template, public, private))}),
		pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: must(x509.MarshalPKCS8PrivateKey(private))})
}

func write(t *testing.T, path string, data []byte) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
}

func TestANewPairIsServedOnlyOnceItIsWhole(t *testing.T) {
	certFile, keyFile := filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	oldCert, oldKey := newPair("old")
	newCert, newKey := newPair("new")
	write(t, certFile, oldCert)
	write(t, keyFile, oldKey)
	var logged bytes.Buffer
	now := time.Now()
	config := must(fromFiles(certFile, keyFile, slog.New(slog.NewTextHandler(&logged, nil)), func() time.Time { return now }))

	for _, step := range []struct {
		name      string
		cert, key []byte
		wait      time.Duration
		want      string
	}{
		{"unchanged", oldCert, oldKey, recheck, "old"},
		{"emptied", nil, oldKey, recheck, "old"},
		{"half a certificate", newCert[:100], oldKey, recheck, "old"},
		{"the old key", newCert, oldKey, recheck, "old"},
		{"half an intermediate", slices.Concat(newCert, oldCert[:100]), newKey, recheck, "old"},
		{"too soon to look", newCert, newKey, 0, "old"},
		{"whole", newCert, newKey, recheck, "new"},
	} {
		write(t, certFile, step.cert)
		write(t, keyFile, step.key)
		now = now.Add(step.wait)
		if got := must(config.GetCertificate(nil)).Leaf.DNSNames[0]; got != step.want {
			t.Errorf("%s: serving the %s certificate", step.name, got)
		}
	}
	// The two steps with no certificate to read make one complaint.
	if text := logged.String(); strings.Count(text, "keeping the previous") != 3 || strings.Count(text, "reloaded") != 1 {
		t.Errorf("the log reads:\n%s", text)
	}
}

func TestABadPairStopsTheStart(t *testing.T) {
	certFile, keyFile := filepath.Join(t.TempDir(), "cert.pem"), filepath.Join(t.TempDir(), "key.pem")
	cert, _ := newPair("one")
	_, key := newPair("another")
	write(t, keyFile, key)
	for _, prepare := range []func(){func() {}, func() { write(t, certFile, nil) }, func() { write(t, certFile, cert) }} {
		prepare()
		if _, err := FromFiles(certFile, keyFile, slog.New(slog.DiscardHandler)); err == nil || !strings.Contains(err.Error(), certFile) {
			t.Errorf("got %v, want an error that names the file", err)
		}
	}
}
