package boot

import (
	"context"
	"crypto/tls"
	"fmt"
	"path/filepath"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/boot/certs"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// tlsConfig returns nil for plain http.
func (s *Server) tlsConfig() (*tls.Config, error) {
	cfg := s.config
	switch {
	case cfg.TLSCert != "":
		secured, err := certs.FromFiles(cfg.TLSCert, cfg.TLSKey, s.env.Log)
		if err != nil {
			return nil, fmt.Errorf("--tls-cert, --tls-key: %w; name PEM files such as fullchain.pem and privkey.pem", err)
		}
		return secured, nil
	case cfg.ACMEEmail != "":
		return certs.ACME(certs.ACMEOptions{
			Email: cfg.ACMEEmail, DirectoryURL: cfg.ACMEDirectory, CacheDir: filepath.Join(cfg.DataDir, "certificates"), Allow: s.OwnsHost,
		}).TLSConfig(), nil
	}
	return nil, nil
}

// OwnsHost reports whether a name is the portal's or a registered app's, the only ones that get certificates.
func (s *Server) OwnsHost(ctx context.Context, name string) bool {
	if name == s.flags.Portal.Hostname() {
		return true
	}
	service := s.Service()
	if service == nil {
		return false
	}
	// While the database is down the last known apps keep their certificates, and get their 503 over https.
	apps, _ := service.Apps.Directory(ctx)
	return slices.ContainsFunc(apps.Apps, func(a *gate.App) bool { return a.Origin().Hostname() == name })
}
