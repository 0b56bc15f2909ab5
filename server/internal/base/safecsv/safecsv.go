// Package safecsv writes CSV in which no cell can become a spreadsheet formula.
package safecsv

import (
	"encoding/csv"
	"io"
	"regexp"
)

// formula matches wherever a cell could begin with a formula. A spreadsheet
// that splits on semicolons or tabs does not honour our quotes, so for it a cell
// also begins after each of those and after each line break.
var formula = regexp.MustCompile(`(^|[;\t\r\n])([\p{Z}\p{Cf}\x00-\x08\x0b\x0c\x0e-\x1f"]*[-=+@－＝＋＠])`)

// Writer writes rows, putting an apostrophe before anything like a formula.
type Writer struct {
	csv *csv.Writer
}

// NewWriter returns a Writer that buffers its output until Flush.
func NewWriter(w io.Writer) *Writer {
	return &Writer{csv: csv.NewWriter(w)}
}

// Write writes one row.
func (w *Writer) Write(row []string) error {
	safe := make([]string, len(row))
	for i, cell := range row {
		safe[i] = formula.ReplaceAllString(cell, "${1}'${2}")
	}
	return w.csv.Write(safe)
}

// Flush writes what is buffered and returns the first error so far.
func (w *Writer) Flush() error {
	w.csv.Flush()
	return w.csv.Error()
}
