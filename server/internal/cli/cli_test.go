package cli_test

import (
	"os"
	"os/exec"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/stagedoor-auth/stagedoor/server/internal/cli"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/pgtest"
)

type runner struct{ *testing.M }

// Run lets pgtest stop its server after testscript has put the stagedoor command on PATH.
func (r runner) Run() int { return pgtest.Run(r.M) }

func TestMain(m *testing.M) {
	testscript.Main(runner{m}, map[string]func(){"stagedoor": func() { os.Exit(cli.Main()) }})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir: "testdata", RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			// The race detector otherwise sleeps for a second at every exit.
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			return nil
		},
	})
}

func command(t *testing.T, db apptest.Database, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(t.Context(), "stagedoor", append(args, db...)...)
	cmd.Env = append(os.Environ(), "GORACE=atexit_sleep_ms=0")
	return cmd
}

// refusal returns the output of a command that must fail.
func refusal(t *testing.T, db apptest.Database, args ...string) string {
	t.Helper()
	out, err := command(t, db, args...).CombinedOutput()
	if err == nil {
		t.Errorf("%v succeeded: %s", args, out)
	}
	return string(out)
}

func contains(t *testing.T, text string, wanted ...string) {
	t.Helper()
	for _, want := range wanted {
		if !strings.Contains(text, want) {
			t.Errorf("%q is not in %q", want, text)
		}
	}
}

func stagedoor(t *testing.T, db apptest.Database, args ...string) string {
	t.Helper()
	var stderr strings.Builder
	cmd := command(t, db, args...)
	cmd.Stderr = &stderr
	out, err := cmd.Output()
	if err != nil {
		t.Fatalf("%v: %v\n%s", args, err, &stderr)
	}
	return strings.TrimSpace(string(out))
}
