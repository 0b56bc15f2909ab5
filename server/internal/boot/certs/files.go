// Package certs supplies HTTPS certificates, from files or from an ACME authority.
package certs

import (
	"bytes"
	"crypto/tls"
	"encoding/pem"
	"errors"
	"fmt"
	"log/slog"
	"os"
	"sync"
	"sync/atomic"
	"time"
)

// recheck is the least time between two looks at the files. Only a handshake causes one.
const recheck = time.Second

// FromFiles serves a PEM certificate chain and its key, and follows changes to them.
// While the files do not make a pair, the last good one stays in use.
func FromFiles(certFile, keyFile string, log *slog.Logger) (*tls.Config, error) {
	return fromFiles(certFile, keyFile, log, time.Now)
}

func fromFiles(certFile, keyFile string, log *slog.Logger, now func() time.Time) (*tls.Config, error) {
	f := &files{certFile: certFile, keyFile: keyFile, log: log, now: now, checked: now()}
	if _, err := f.load(); err != nil {
		return nil, err
	}
	return &tls.Config{GetCertificate: f.certificate, MinVersion: tls.VersionTLS12, NextProtos: []string{"h2", "http/1.1"}}, nil
}

type files struct {
	certFile, keyFile string
	log               *slog.Logger
	now               func() time.Time
	current           atomic.Pointer[tls.Certificate]

	mu      sync.Mutex
	checked time.Time
	// chain is compared in place of modification times, which copying and symlink swaps make unreliable.
	chain     []byte
	complaint string
}

func (f *files) certificate(*tls.ClientHelloInfo) (*tls.Certificate, error) {
	// A slow disk holds up one handshake, not all of them.
	if f.mu.TryLock() {
		defer f.mu.Unlock()
		if now := f.now(); now.Sub(f.checked) >= recheck {
			f.checked = now
			f.reload()
		}
	}
	return f.current.Load(), nil
}

func (f *files) reload() {
	changed, err := f.load()
	switch {
	case err == nil:
		if f.complaint = ""; changed {
			f.log.Info("certificate reloaded", "file", f.certFile, "expires", f.current.Load().Leaf.NotAfter)
		}
	case err.Error() != f.complaint:
		f.complaint = err.Error()
		f.log.Warn("keeping the previous certificate", "error", err)
	}
}

func (f *files) load() (changed bool, err error) {
	chain, err := os.ReadFile(f.certFile)
	if err != nil || f.chain != nil && bytes.Equal(chain, f.chain) {
		return false, err
	}
	key, err := os.ReadFile(f.keyFile)
	if err != nil {
		return false, err
	}
	pair, err := tls.X509KeyPair(chain, key)
	if err == nil && cutShort(chain) {
		err = errors.New("the chain is cut short")
	}
	if err != nil {
		return false, fmt.Errorf("%s and %s are not a PEM certificate and its key: %w", f.certFile, f.keyFile, err)
	}
	f.chain = chain
	f.current.Store(&pair)
	return true, nil
}

// cutShort notices an unfinished intermediate, which crypto/tls would leave out without a word.
func cutShort(chain []byte) bool {
	for {
		block, rest := pem.Decode(chain)
		if block == nil {
			return bytes.Contains(rest, []byte("-----"))
		}
		chain = rest
	}
}
