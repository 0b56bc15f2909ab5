package cli_test

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// terminal is someone's empty home folder, and a guarded app to sign in to.
type terminal struct {
	*apptest.Server
	t     *testing.T
	owner *apptest.Client
	home  string
}

func newTerminal(t *testing.T) terminal {
	s := apptest.Start(t, "--upstream", apptest.Upstream(t))
	term := terminal{Server: s, t: t, owner: s.Owner(), home: t.TempDir()}
	apptest.Check(t, os.WriteFile(filepath.Join(term.home, "browser"), []byte("#!/bin/sh\necho \"$1\" >\"$HOME/opened\"\n"), 0o700))
	return term
}

func (term terminal) command(verb string, flags ...string) *exec.Cmd {
	cmd := command(term.t, flags, verb, term.Origin())
	cmd.Dir = term.home
	cmd.Env = append(cmd.Env, "HOME="+term.home, "XDG_CONFIG_HOME=", "BROWSER="+filepath.Join(term.home, "browser"))
	return cmd
}

// run returns a command's output, and insists on its exit status.
func (term terminal) run(verb string, status int) string {
	term.t.Helper()
	cmd := term.command(verb)
	out, _ := cmd.CombinedOutput()
	apptest.Equal(term.t, "the status with "+string(out), cmd.ProcessState.ExitCode(), status)
	return string(out)
}

var userCode = regexp.MustCompile(`(?m)^  (\S+)\n`)

// login starts the command, and returns once it shows its code. finish insists on its exit status.
func (term terminal) login(flags ...string) (cmd *exec.Cmd, code string, finish func(status int) string) {
	cmd, out := term.command("login", flags...), &apptest.Output{}
	cmd.Stdout, cmd.Stderr = out, out
	apptest.Check(term.t, cmd.Start())
	apptest.Eventually(term.t, "a code", func() bool { return userCode.MatchString(out.String()) })
	return cmd, userCode.FindStringSubmatch(out.String())[1], func(status int) string {
		term.t.Helper()
		_ = cmd.Wait()
		apptest.Equal(term.t, "the status with "+out.String(), cmd.ProcessState.ExitCode(), status)
		return out.String()
	}
}

func (term terminal) answer(verb, code string) {
	term.owner.Post("/api/auth/device/"+verb, apptest.Object{"user_code": code}).Want(204)
	// Had the command polled already, a clock that stood still would make its next poll too early.
	term.Clock.Advance(time.Minute)
}

// signIn returns what login prints, and a client with the key that it kept.
func (term terminal) signIn(flags ...string) (string, *apptest.Client) {
	_, code, finish := term.login(flags...)
	term.answer("approve", code)
	out := finish(0)
	return out, term.Nobody().Bearer(strings.TrimSpace(term.run("token", 0)))
}

func TestLoginKeepsAPrivateKeyThatTheNextLoginOrLogoutRevokes(t *testing.T) {
	t.Parallel()
	term := newTerminal(t)
	app, opened := term.Origin()+"/", filepath.Join(term.home, "opened")

	out, first := term.signIn("--no-browser", "--read-only", "--name", "Edit suite")
	contains(t, out, "git config --global --add credential."+term.Origin()+".helper '!stagedoor git-credential'")
	if _, err := os.Stat(opened); err == nil || strings.Contains(out, first.Token) {
		t.Errorf("login opened a browser or printed the key: %s", out)
	}
	term.owner.Get("/api/keys").Has("keys.*.name", "[Edit suite]")
	first.Get(app).Want(200)
	first.Post(app, "text").Want(403)

	file := regexp.MustCompile(`is in (.+\.json)`).FindStringSubmatch(out)[1]
	for path, mode := range map[string]string{file: "-rw-------", filepath.Dir(file): "drwx------"} {
		info, err := os.Stat(path)
		apptest.Check(t, err)
		apptest.Equal(t, path, info.Mode(), mode)
	}

	_, second := term.signIn()
	link, _ := os.ReadFile(opened)
	apptest.Equal(t, "opened", string(link), term.Origin()+"/_stagedoor/device\n")
	first.Get(app).Want(401)
	second.Post(app, "text").Want(200)

	contains(t, term.run("logout", 0), "Signed out")
	second.Get(app).Want(401)
	contains(t, term.run("token", 1), "no key is kept")
}

func TestLogoutKeepsAKeyThatItCouldNotRevoke(t *testing.T) {
	t.Parallel()
	term := newTerminal(t)
	_, holder := term.signIn()
	term.Stop()
	contains(t, term.run("logout", 1), "is not revoked, and is still kept", "no answer from")
	apptest.Equal(t, "the key", term.run("token", 0), holder.Token+"\n")
}

func TestALoginThatIsNotApprovedSaysWhyAndKeepsNothing(t *testing.T) {
	t.Parallel()
	for reason, happen := range map[string]func(terminal, *exec.Cmd, string){
		"denied":  func(term terminal, _ *exec.Cmd, code string) { term.answer("deny", code) },
		"expired": func(term terminal, _ *exec.Cmd, _ string) { term.Clock.Advance(11 * time.Minute) },
		"stopped": func(term terminal, cmd *exec.Cmd, _ string) { apptest.Check(term.t, cmd.Process.Signal(os.Interrupt)) },
	} {
		t.Run(reason, func(t *testing.T) {
			t.Parallel()
			term := newTerminal(t)
			cmd, code, finish := term.login("--no-browser")
			happen(term, cmd, code)
			contains(t, finish(1), reason, "run the command again")
			contains(t, term.run("token", 1), "no key is kept")
		})
	}
}
