//go:build linux

package chaos_test

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/testtool"
)

type object = apptest.Object

var binary string

func TestMain(m *testing.M) {
	folder, err := os.MkdirTemp("", "stagedoor-chaos")
	if err != nil {
		panic(err)
	}
	binary = filepath.Join(folder, "stagedoor")
	build := exec.Command("go", "build", "-trimpath", "-tags", "nomsgpack", "-ldflags", "-s -w", "-o", binary, "../../../cmd/stagedoor")
	build.Env, build.Stderr = append(os.Environ(), "CGO_ENABLED=0"), os.Stderr
	code := 1
	if build.Run() == nil {
		code = pgtest.Run(m)
	}
	_ = os.RemoveAll(folder)
	os.Exit(code)
}

// process is a server on a port that it keeps across restarts.
type process struct {
	t      *testing.T
	args   []string
	port   int
	cmd    *exec.Cmd
	log    *apptest.Output
	origin string
	nobody *apptest.Client
}

// launch starts a server in front of an app, and does not wait for it.
func launch(t *testing.T, db apptest.Database, flags ...string) *process {
	p := &process{t: t, port: testtool.FreePort(t), log: &apptest.Output{}}
	p.origin = fmt.Sprint("http://127.0.0.1:", p.port)
	p.args = slices.Concat([]string{"serve", "--open-setup", "--listen", p.origin[len("http://"):], "--upstream", apptest.Upstream(t)}, db, flags)
	p.nobody = apptest.NewClient(t, p.origin+"/_stagedoor")
	p.nobody.HTTP.Timeout = time.Minute
	p.run()
	t.Cleanup(func() {
		if p.kill(); t.Failed() {
			log := p.log.String()
			t.Log(log[max(0, len(log)-3000):])
		}
	})
	return p
}

func (p *process) run() {
	p.cmd = exec.Command(binary, p.args...)
	p.cmd.Stdout, p.cmd.Stderr, p.cmd.SysProcAttr = p.log, p.log, testtool.SignalWhenOrphaned(syscall.SIGKILL)
	apptest.Check(p.t, p.cmd.Start())
}

func (p *process) kill() {
	_ = p.cmd.Process.Kill()
	_ = p.cmd.Wait()
}

func (p *process) await(route string) *process {
	p.t.Helper()
	apptest.Eventually(p.t, route, func() bool { return p.nobody.Get(route).Status == 200 })
	return p
}

// start returns a server that is set up, and its owner.
func start(t *testing.T, db apptest.Database, flags ...string) (*process, *apptest.Client) {
	t.Helper()
	p := launch(t, db, flags...).await("/ready")
	return p, p.nobody.Post("/api/auth/setup", object{"username": "owner", "password": apptest.Password}).Want(201).Session()
}

// run runs another command, with the test password on its standard input.
func run(db apptest.Database, args ...string) string {
	cmd := exec.Command(binary, append(args, db...)...)
	cmd.Stdin = strings.NewReader(apptest.Password)
	// doctor fails for want of flags; its lines on the database are what the tests read.
	out, _ := cmd.CombinedOutput()
	return string(out)
}

func contains(t *testing.T, text, want string) {
	t.Helper()
	if !strings.Contains(text, want) {
		t.Errorf("%q is not in %q", want, text)
	}
}
