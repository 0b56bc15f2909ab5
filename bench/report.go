package main

import (
	"cmp"
	"fmt"
	"io"
	"runtime"
	"slices"
	"strings"
	"time"
)

// report is the table. Rows are printed together by what they measure, in the order first seen.
type report struct {
	order []string
	rows  []row
}

type row struct {
	what                              string
	by                                way
	measured, baseline, ratio, target string
	met                               bool
	engine                            string
}

func (r *run) add(line row) {
	line.engine = map[string]string{"sqlite": "SQLite", "postgres": "PostgreSQL"}[r.engine]
	if !slices.Contains(r.report.order, line.what) {
		r.report.order = append(r.report.order, line.what)
	}
	r.report.rows = append(r.report.rows, line)
}

// addShare compares two rates.
func (r *run) addShare(what string, by way, c, base *contender, least float64) {
	ratio := c.rate.over(base.rate)
	r.add(row{
		what: what, by: by, measured: c.String(), baseline: base.String(), ratio: ratio.show("%.2f", ""),
		target: fmt.Sprint("≥ ", least), met: ratio.median() >= least,
	})
}

func (r *run) addMemory(what string, by way, mib, most float64) {
	r.add(row{what: what, by: by, measured: fmt.Sprintf("%.1f MiB", mib), target: fmt.Sprint("≤ ", most, " MiB"), met: mib > 0 && mib <= most})
}

func (t *report) print(w io.Writer, o *options, took time.Duration) {
	if len(t.rows) == 0 {
		return
	}
	var memory float64
	_, _ = fmt.Sscan(procValue("/proc/meminfo", "MemTotal"), &memory)
	_, _ = fmt.Fprintf(w, "%s, %d cores, %.0f GiB, %s/%s, %s. %d rounds of %s over %d connections; the run took %s.\n\n",
		cmp.Or(procValue("/proc/cpuinfo", "model name"), "Unknown processor"), runtime.NumCPU(), memory/(1<<20),
		runtime.GOOS, runtime.GOARCH, runtime.Version(), o.rounds, o.duration, o.connections, took.Round(time.Second))
	line := func(cells ...string) { _, _ = fmt.Fprintf(w, "| %s |\n", strings.Join(cells, " | ")) }
	line("what", "database", "by", "measured", "baseline", "ratio", "target", "met")
	line(slices.Repeat([]string{"---"}, 8)...)
	slices.SortStableFunc(t.rows, func(a, b row) int { return slices.Index(t.order, a.what) - slices.Index(t.order, b.what) })
	for i, r := range t.rows {
		met := "**no**"
		if r.target == "" {
			met = ""
		} else if r.met {
			met = "yes"
		}
		if i > 0 && r.what == t.rows[i-1].what {
			r.what = ""
		}
		line(r.what, r.engine, string(r.by), r.measured, r.baseline, r.ratio, r.target, met)
	}
}
