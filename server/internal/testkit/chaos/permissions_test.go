//go:build linux

package chaos_test

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestBackupLeavesAFileThatItCannotRead(t *testing.T) {
	t.Parallel()
	// Root can read anything, so another user has to reach this folder and the binary.
	folder, err := os.MkdirTemp("", "stagedoor-permissions")
	apptest.Check(t, err)
	t.Cleanup(func() { _ = os.RemoveAll(folder) })
	theirs := filepath.Join(folder, "theirs")
	apptest.Check(t, errors.Join(os.Chmod(folder, 0o777), os.Chmod(filepath.Dir(binary), 0o755), os.WriteFile(theirs, []byte("text"), 0o200)))
	unprivileged := func(args ...string) string {
		cmd := exec.Command(binary, append(args, "--data-dir", filepath.Join(folder, "data"))...)
		cmd.Dir, cmd.Stdin = folder, strings.NewReader(apptest.Password)
		if os.Geteuid() == 0 {
			cmd.SysProcAttr = &syscall.SysProcAttr{Credential: &syscall.Credential{Uid: 65534, Gid: 65534}}
		}
		out, _ := cmd.CombinedOutput()
		return string(out)
	}
	contains(t, unprivileged("user", "create", "owner", "--password-stdin"), "owner")

	contains(t, unprivileged("backup", "ours"), "Wrote ours")
	contains(t, unprivileged("backup", "theirs"), "exists and cannot be read (permission denied)")
	info, err := os.Stat(theirs)
	apptest.Check(t, err)
	apptest.Equal(t, "size", info.Size(), len("text"))
}
