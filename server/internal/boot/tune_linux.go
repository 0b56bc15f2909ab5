package boot

import (
	"fmt"
	"os"
	"strings"
	"syscall"
)

// releaseProgramPages unmaps the pages of the executable's code and constants. Starting touches
// most of them once, and serving needs few. They stay in the page cache, and return on use.
func releaseProgramPages() {
	program, err := os.Executable()
	if err != nil {
		return
	}
	mappings, _ := os.ReadFile("/proc/self/smaps")
	var start, end uintptr
	readOnly := false
	for line := range strings.Lines(string(mappings)) {
		if strings.HasSuffix(line, " "+program+"\n") {
			var access string
			_, err := fmt.Sscanf(line, "%x-%x %s", &start, &end, &access)
			readOnly = err == nil && !strings.Contains(access, "w")
		} else if size, ok := strings.CutPrefix(line, "Anonymous:"); ok {
			// Pages that a loader or a debugger has changed exist nowhere else.
			if readOnly && strings.TrimSpace(size) == "0 kB" {
				_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, end-start, syscall.MADV_DONTNEED)
			}
			readOnly = false
		}
	}
}
