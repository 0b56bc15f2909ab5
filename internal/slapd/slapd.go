// Package slapd prepares an OpenLDAP server on loopback, for the tests and the benchmark.
package slapd

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// The directory's base and accounts. Reader has the limits that a real one would.
const (
	Base     = "dc=example,dc=test"
	Admin    = "cn=admin," + Base
	Reader   = "cn=reader," + Base
	Password = "Reads-the-directory-1"
)

// The folders are Debian's.
const config = `include /etc/ldap/schema/core.schema
include /etc/ldap/schema/cosine.schema
include /etc/ldap/schema/inetorgperson.schema
include /etc/ldap/schema/nis.schema
modulepath /usr/lib/ldap
moduleload back_mdb
moduleload ppolicy
%s
database mdb
suffix "` + Base + `"
rootdn "` + Admin + `"
rootpw ` + Password + `
directory "%s"
maxsize 1073741824
dbnosync
index objectClass,entryUUID eq
overlay ppolicy
limits dn.exact="` + Reader + `" size=1000 size.prtotal=unlimited
access to attrs=userPassword by anonymous auth by * none
access to filter=(description=hidden-id) attrs=entryUUID by * none
access to * by users read by * none
`

const tree = "dn: " + Base + "\nobjectClass: domain\ndc: example\n\n" +
	"dn: " + Reader + "\nobjectClass: organizationalRole\nobjectClass: simpleSecurityObject\ncn: reader\nuserPassword: " + Password + "\n\n" +
	"dn: ou=team," + Base + "\nobjectClass: organizationalUnit\nou: team\n\n"

// Prepare fills an empty folder with a database of ou=team and the entries in ldif, and returns the arguments for slapd.
// It has TLS if the folder holds cert.pem and key.pem.
func Prepare(ctx context.Context, slapd, dir, ldif string, urls ...string) ([]string, error) {
	secured, file := "", filepath.Join(dir, "slapd.conf")
	if _, err := os.Stat(filepath.Join(dir, "cert.pem")); err == nil {
		secured = fmt.Sprintf("TLSCertificateFile \"%[1]s/cert.pem\"\nTLSCertificateKeyFile \"%[1]s/key.pem\"", dir)
	}
	if err := os.WriteFile(file, fmt.Appendf(nil, config, secured, dir), 0o600); err != nil {
		return nil, err
	}
	add := exec.CommandContext(ctx, slapd, "-T", "add", "-q", "-f", file) //nolint:gosec // Only tests and the benchmark call this.
	add.Stdin = strings.NewReader(tree + ldif)
	if said, err := add.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("slapadd: %w: %s", err, said)
	}
	// With -d it stays in the foreground.
	return []string{"-f", file, "-h", strings.Join(urls, " "), "-d", "0"}, nil
}
