package testtool

import "syscall"

// SignalWhenOrphaned returns attributes under which a child process receives
// sig if the test binary dies without cleaning up, as it does on a timeout.
func SignalWhenOrphaned(sig syscall.Signal) *syscall.SysProcAttr {
	return &syscall.SysProcAttr{Pdeathsig: sig}
}
