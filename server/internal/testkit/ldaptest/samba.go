package ldaptest

import (
	"fmt"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/go-ldap/ldap/v3"

	"github.com/stagedoor-auth/stagedoor/internal/slapd"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

// Samba provisions a domain and starts its LDAP server alone. Its ports are fixed, so it takes a loopback address of its own, and needs root.
// With ownCertificate it makes itself one, as it does when nobody has given it any. Go cannot then talk to it, so it stays empty.
func Samba(t testing.TB, ownCertificate bool) *Server {
	t.Helper()
	host := fmt.Sprintf("127.77.%d.%d", rand.IntN(256), 1+rand.IntN(254))
	s := newServer(t, "active_directory", host)
	s.URL, s.PlainURL, s.admin, s.reader = "ldaps://"+host, "ldap://"+host, "Administrator@example.test", "reader@example.test"
	config := filepath.Join(s.dir, "etc", "smb.conf")
	apptest.Check(t, os.Mkdir(filepath.Dir(config), 0o700))
	// An empty one keeps it from reading the machine's.
	apptest.Check(t, os.WriteFile(config, nil, 0o600))
	args := []string{
		"domain", "provision", "-s", config, "--targetdir", s.dir, "--realm", "EXAMPLE.TEST", "--domain", "EXAMPLE", "--host-name", "dc1", "--host-ip", host,
		"--server-role", "dc", "--dns-backend", "SAMBA_INTERNAL", "--adminpass", slapd.Password,
	}
	options := []string{
		"interfaces=" + host + "/8", "bind interfaces only=yes", "server services=ldap", "vfs objects=dfs_samba4 acl_xattr xattr_tdb",
		"pid directory=" + s.dir, "ncalrpc dir=" + s.dir + "/ncalrpc", "log file=" + s.dir + "/log",
	}
	if !ownCertificate {
		options = append(options, "tls certfile="+s.dir+"/cert.pem", "tls keyfile="+s.dir+"/key.pem", "tls cafile="+s.dir+"/cert.pem")
	}
	for _, option := range options {
		args = append(args, "--option", option)
	}
	if said, err := exec.CommandContext(t.Context(), testtool.Need(t, "samba-tool"), args...).CombinedOutput(); err != nil {
		t.Fatalf("samba-tool: %v\n%s", err, said)
	}
	s.command = []string{testtool.Need(t, "samba"), "-s", config, "--interactive", "--model", "single"}
	if ownCertificate {
		s.launch()
		apptest.Eventually(t, "the directory listens", func() bool {
			conn, err := ldap.DialURL(s.PlainURL)
			return err == nil && conn.Close() == nil
		})
		return s
	}
	s.Start()
	s.Add(s.Base, Attributes{"objectClass": {"organizationalUnit"}})
	s.AddPerson("cn=reader,cn=Users,"+slapd.Base, "reader", slapd.Password)
	return s
}
