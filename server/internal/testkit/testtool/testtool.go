// Package testtool finds the real programs that tests run against, and ports for them.
package testtool

import (
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"testing"
)

// Need returns the path of a program on PATH or in one of the usual places.
// Without it the test fails under CI=true, and is otherwise skipped loudly.
func Need(t testing.TB, name string) string {
	t.Helper()
	if path := find(name); path != "" {
		return path
	}
	if os.Getenv("CI") == "true" {
		t.Fatalf("%s is not installed, and under CI=true nothing may be skipped", name)
	}
	// go test shows the reason for a skip only with -v.
	fmt.Fprintf(os.Stderr, "SKIPPED %s: %s is not installed\n", t.Name(), name)
	t.Skipf("%s is not installed", name)
	return ""
}

func find(name string) string {
	if path, err := exec.LookPath(name); err == nil {
		return path
	}
	for _, folder := range []string{
		"/usr/sbin", "/usr/local/sbin", "/usr/lib/postgresql/*/bin", "/usr/pgsql-*/bin", "/usr/local/pgsql/bin",
		"/opt/homebrew/opt/postgresql*/bin", "/usr/local/opt/postgresql*/bin",
		"/Applications/Postgres.app/Contents/Versions/latest/bin",
	} {
		if paths, _ := filepath.Glob(filepath.Join(folder, name)); len(paths) > 0 {
			return slices.Max(paths)
		}
	}
	return ""
}
