//go:build linux

package chaos_test

import (
	"errors"
	"fmt"
	"net"
	"net/http/httptest"
	"net/http/httputil"
	"net/url"
	"os"
	"os/exec"
	"regexp"
	"strings"
	"sync/atomic"
	"syscall"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/idptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

// pgBouncer returns the database's URL through a PgBouncer in transaction mode, with fewer connections than its clients have.
func pgBouncer(t *testing.T, direct string, poolSize int) string {
	program, port := testtool.Need(t, "pgbouncer"), testtool.FreePort(t)
	address, _ := url.Parse(direct)
	// It refuses to run as root, so another user has to be able to read this folder.
	folder, err := os.MkdirTemp("", "pgbouncer")
	apptest.Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	password, _ := address.User.Password()
	settings := fmt.Sprintf("[databases]\n* = host=127.0.0.1 port=%s\n[pgbouncer]\nlisten_addr = 127.0.0.1\nlisten_port = %d\nunix_socket_dir =\n"+
		"pool_mode = transaction\ndefault_pool_size = %d\nauth_type = trust\nauth_file = %s/users\n", address.Port(), port, poolSize, folder)
	apptest.Check(t, errors.Join(os.Chmod(folder, 0o755), os.WriteFile(folder+"/ini", []byte(settings), 0o644),
		os.WriteFile(folder+"/users", fmt.Appendf(nil, "%q %q\n", address.User.Username(), password), 0o644)))
	cmd := exec.Command(program, folder+"/ini")
	if cmd.SysProcAttr = testtool.SignalWhenOrphaned(syscall.SIGKILL); os.Geteuid() == 0 {
		cmd.SysProcAttr.Credential = &syscall.Credential{Uid: 65534, Gid: 65534}
	}
	apptest.Check(t, cmd.Start())
	t.Cleanup(func() {
		_ = cmd.Process.Kill()
		_ = cmd.Wait()
	})
	address.Host = fmt.Sprint("127.0.0.1:", port)
	apptest.Eventually(t, "PgBouncer listens", func() bool {
		conn, err := net.Dial("tcp", address.Host)
		return err == nil && conn.Close() == nil
	})
	return address.String()
}

func TestEverythingWorksAcrossInstancesThroughPgBouncer(t *testing.T) {
	t.Parallel()
	var fleet []*process
	var turn atomic.Int64
	balancer := httptest.NewUnstartedServer(&httputil.ReverseProxy{Rewrite: func(r *httputil.ProxyRequest) {
		r.Out.URL.Scheme, r.Out.URL.Host = "http", fmt.Sprint("127.0.0.1:", fleet[turn.Add(1)%3].port)
	}})
	_, port, _ := net.SplitHostPort(balancer.Listener.Addr().String())
	public, db := "http://localhost:"+port, append(apptest.SQLite(t), "--database-url", pgBouncer(t, pgtest.URL(t), 4))
	for range 3 {
		fleet = append(fleet, launch(t, db, "--public-url", public, "--open-setup=false"))
	}
	balancer.Start()
	defer balancer.Close()
	codes := map[string]bool{}
	var code string
	for _, p := range fleet {
		p.await("/ready")
		apptest.Eventually(t, "the setup link", func() bool { return strings.Contains(p.log.String(), "#code=") })
		code = regexp.MustCompile(`#code=(\w+)`).FindStringSubmatch(p.log.String())[1]
		codes[code] = true
	}
	apptest.Equal(t, "different setup codes", len(codes), 1)

	s := apptest.Remote(t, public, "/_stagedoor")
	owner := s.Nobody().Post("/api/auth/setup", object{"username": "owner", "password": apptest.Password, "code": code}).Want(201).Session()
	wiki := owner.Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test:" + port, "upstream": apptest.Upstream(t)}).Want(201).Text("url")
	browser := s.Browser("owner")
	browser.Navigate(wiki+"/page").Want(200).Has("headers.remote-user", "owner")

	provider := s.AddProvider(owner, "oidc", nil)
	provider.SetUser(idptest.User{Subject: "1"})
	provider.Link(browser)
	apptest.Equal(t, "provider", provider.SignIn(s.NewBrowser()), "/after?a=1#b")
	s.Nobody().Post("/api/auth/login/passkey", s.AddPasskey(owner).Answer()).Want(200)
	app := s.EnrolTOTP(owner)
	s.Nobody().SecondFactor(s.Nobody().Login("owner", apptest.Password).Want(401).Text("challenge"), app.Code(1)).Want(200)

	browser.Post("/api/auth/logout", nil).Want(204)
	for range fleet {
		browser.Get(wiki + "/").Want(401)
	}
	apptest.Equal(t, "guesses", apptest.Race(30, func(int) *apptest.Reply { return s.Nobody().Login("owner", "wrong") }), map[int]int{401: 5, 429: 25})
}

func TestInstancesStartThroughAPoolOfOneConnection(t *testing.T) {
	t.Parallel()
	db := append(apptest.SQLite(t), "--database-url", pgBouncer(t, pgtest.URL(t), 1))
	other := launch(t, db)
	p, owner := start(t, db)
	other.await("/ready")
	owner.NewKey(nil).Get(p.origin + "/").Want(200)
}
