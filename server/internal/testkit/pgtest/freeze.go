package pgtest

import (
	"os/exec"
	"strconv"
	"strings"
	"syscall"
)

// Freeze suspends the server. Connections stay open and nothing answers, as
// when a network drops packets.
func (s *Server) Freeze() {
	s.t.Helper()
	if s.process == nil {
		s.t.Fatal("PostgreSQL cannot be frozen while it is stopped")
	}
	// The parent goes first so that it starts no more children. Each child has
	// a process group of its own, so they have to be listed.
	s.suspend(s.process.Pid)
	children, err := exec.Command("pgrep", "-P", strconv.Itoa(s.process.Pid)).Output()
	if err != nil {
		s.t.Fatalf("listing PostgreSQL's processes with pgrep: %v", err)
	}
	for child := range strings.FieldsSeq(string(children)) {
		if pid, err := strconv.Atoi(child); err == nil {
			s.suspend(pid)
		}
	}
}

// Thaw lets a frozen server carry on.
func (s *Server) Thaw() {
	for _, pid := range s.frozen {
		_ = syscall.Kill(pid, syscall.SIGCONT)
	}
	s.frozen = nil
}

func (s *Server) suspend(pid int) {
	if syscall.Kill(pid, syscall.SIGSTOP) == nil {
		s.frozen = append(s.frozen, pid)
	}
}
