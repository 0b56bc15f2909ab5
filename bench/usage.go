package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"
)

// pid reads a process's use of the machine. What cannot be read counts as 0, which the table shows as a miss or a blank.
type pid int

// cpu sums the threads' scheduler times, which unlike /proc/PID/stat are finer than 10 ms.
func (p pid) cpu() (total time.Duration) {
	threads, _ := filepath.Glob(fmt.Sprintf("/proc/%d/task/*/schedstat", p))
	for _, thread := range threads {
		var ran time.Duration
		text, _ := os.ReadFile(thread)
		_, _ = fmt.Sscan(string(text), &ran)
		total += ran
	}
	return total
}

// memory returns a line of /proc/PID/status, such as VmRSS, in MiB.
func (p pid) memory(name string) float64 {
	var kib float64
	_, _ = fmt.Sscan(procValue(fmt.Sprintf("/proc/%d/status", p), name), &kib)
	return kib / 1024
}

// peakDuring returns the most resident memory seen while work runs, in MiB.
func (p pid) peakDuring(work func() error) (peak float64, err error) {
	done := make(chan error, 1)
	go func() { done <- work() }()
	for {
		select {
		case <-time.After(50 * time.Millisecond):
			peak = max(peak, p.memory("VmRSS"))
		case err := <-done:
			return max(peak, p.memory("VmRSS")), err
		}
	}
}

func procValue(file, name string) string {
	text, _ := os.ReadFile(file)
	for line := range strings.Lines(string(text)) {
		if key, value, _ := strings.Cut(line, ":"); strings.TrimSpace(key) == name {
			return strings.TrimSpace(value)
		}
	}
	return ""
}
