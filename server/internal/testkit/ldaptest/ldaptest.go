// Package ldaptest runs a real directory on loopback, with TLS: OpenLDAP, or Samba as a domain controller.
package ldaptest

import (
	"crypto/tls"
	"crypto/x509"
	"encoding/pem"
	"fmt"
	"maps"
	"os"
	"os/exec"
	"path/filepath"
	"sync"
	"syscall"
	"testing"
	"time"

	"github.com/go-ldap/ldap/v3"

	"github.com/stagedoor-auth/stagedoor/internal/slapd"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

// Server is a directory whose people and groups are under Base.
type Server struct {
	// Kind is Stagedoor's name for it.
	Kind string
	// URL has TLS from the start, and PlainURL takes StartTLS.
	URL, PlainURL, Base string
	// Stop ends it, as an outage would. Start brings it back.
	Stop func()

	t             testing.TB
	dir           string
	certificate   *apptest.Certificate
	command       []string
	admin, reader string
	conn          *ldap.Conn
}

func newServer(t testing.TB, kind, host string) *Server {
	s := &Server{Kind: kind, Base: "ou=team," + slapd.Base, t: t, dir: t.TempDir(), certificate: apptest.NewCertificate(t, host, time.Hour, nil)}
	key, err := x509.MarshalPKCS8PrivateKey(s.certificate.PrivateKey)
	apptest.Check(t, err)
	apptest.Check(t, os.WriteFile(filepath.Join(s.dir, "cert.pem"), []byte(s.certificate.PEM()), 0o600))
	apptest.Check(t, os.WriteFile(filepath.Join(s.dir, "key.pem"), pem.EncodeToMemory(&pem.Block{Type: "PRIVATE KEY", Bytes: key}), 0o600))
	return s
}

// Slapd starts OpenLDAP.
func Slapd(t testing.TB) *Server {
	t.Helper()
	program, s := testtool.Need(t, "slapd"), newServer(t, "openldap", "127.0.0.1")
	s.URL, s.PlainURL = fmt.Sprint("ldaps://127.0.0.1:", testtool.FreePort(t)), fmt.Sprint("ldap://127.0.0.1:", testtool.FreePort(t))
	args, err := slapd.Prepare(t.Context(), program, s.dir, "", s.PlainURL, s.URL)
	apptest.Check(t, err)
	s.command, s.admin, s.reader = append([]string{program}, args...), slapd.Admin, slapd.Reader
	s.Start()
	return s
}

// Start runs the server, and returns once its administrator can bind.
func (s *Server) Start() {
	s.t.Helper()
	s.launch()
	apptest.Eventually(s.t, "the directory answers", func() bool {
		conn, err := ldap.DialURL(s.URL, ldap.DialWithTLSConfig(&tls.Config{InsecureSkipVerify: true}))
		if err != nil {
			return false
		}
		s.conn = conn
		s.t.Cleanup(func() { _ = conn.Close() })
		return conn.Bind(s.admin, slapd.Password) == nil
	})
}

func (s *Server) launch() {
	s.t.Helper()
	var said apptest.Output
	cmd := exec.Command(s.command[0], s.command[1:]...) //nolint:noctx // Stop ends it.
	cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = &said, &said, testtool.SignalWhenOrphaned(syscall.SIGKILL)
	apptest.Check(s.t, cmd.Start())
	s.Stop = sync.OnceFunc(func() {
		_ = cmd.Process.Signal(syscall.SIGTERM)
		if _ = cmd.Wait(); s.t.Failed() {
			s.t.Logf("the directory said:\n%s", &said)
		}
	})
	s.t.Cleanup(s.Stop)
}

// Settings are those that reach it, with these further fields.
func (s *Server) Settings(fields apptest.Object) apptest.Object {
	settings := apptest.Object{"kind": s.Kind, "url": s.URL, "ca": s.certificate.PEM(), "bind_dn": s.reader, "bind_password": slapd.Password, "base_dn": s.Base}
	maps.Copy(settings, fields)
	return settings
}
