//go:build !linux

package testtool

import "syscall"

// SignalWhenOrphaned returns plain attributes: only Linux can signal a child
// when its parent dies.
func SignalWhenOrphaned(syscall.Signal) *syscall.SysProcAttr {
	return &syscall.SysProcAttr{}
}
