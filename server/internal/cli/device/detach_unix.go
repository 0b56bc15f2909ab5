//go:build unix

package device

import (
	"os/exec"
	"syscall"
)

// detach gives a program no terminal, so that it cannot take this one over and Ctrl-C does not close it.
func detach(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setsid: true} }
