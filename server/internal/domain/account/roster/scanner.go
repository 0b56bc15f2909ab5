package roster

import (
	"regexp"
	"strings"
)

// maxCells is the width of a sheet in Excel.
const maxCells = 16_384

// scanner splits CSV into records. encoding/csv either refuses the stray quotes
// and spaces of a hand-edited file or, when told to be lazy, lets one unclosed
// quote swallow the people below it without a word.
type scanner struct {
	rest      string
	separator byte
	line      int // of rest
}

type record struct {
	line    int
	cells   []string
	problem string
}

func (r record) cell(i int) string {
	if i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

var separatorLine = regexp.MustCompile(`^(?i)"?sep=([[:punct:]\t])`)

// csvReadings splits text by each separator that it may have.
func csvReadings(text string) []reading {
	separators := ",;\t|"
	if m := separatorLine.FindStringSubmatch(text[:min(len(text), 8)]); m != nil {
		separators = m[1] + separators
	}
	var readings []reading
	for _, separator := range []byte(separators) {
		records := func(text string) records {
			return func(yield func(record) bool) {
				s := scanner{rest: text, separator: separator, line: 1}
				for {
					if r, ok := s.next(); !ok || !yield(r) {
						return
					}
				}
			}
		}
		readings = append(readings, reading{records(text[:min(len(text), headerSearchBytes)]), records(text), separator})
	}
	return readings
}

// next returns the next record that has anything in it.
func (s *scanner) next() (record, bool) {
	var cells []string
	for s.rest != "" {
		r, filled := record{line: s.line, cells: cells[:0]}, false
		for more := true; more; {
			var cell string
			cell, more = s.cell(&r)
			filled = filled || cell != ""
			if len(r.cells) < maxCells {
				r.cells = append(r.cells, cell)
			}
		}
		s.line++
		if filled {
			return r, true
		}
		cells = r.cells
	}
	return record{}, false
}

// cell consumes one cell and reports whether the record has another.
func (s *scanner) cell(r *record) (value string, more bool) {
	if inside, ok := strings.CutPrefix(strings.TrimLeft(s.rest, " \u00a0"), `"`); ok {
		if end := closingQuote(inside); end >= 0 {
			value = inside[:end]
			if gap, rest, more := s.cut(inside[end+1:]); tidy(gap) == "" {
				s.rest, s.line = rest, s.line+strings.Count(value, "\n")
				return tidy(strings.ReplaceAll(value, `""`, `"`)), more
			}
		}
		// `"Ada" Lovelace` is only text; a lone quote is a mistake.
		if bare, _, _ := s.cut(inside); !strings.Contains(bare, `"`) {
			r.problem = `A quotation mark (") opens a cell and none closes it.`
		}
	}
	value, s.rest, more = s.cut(s.rest)
	return tidy(value), more
}

// cut splits text at the first separator or line end.
func (s *scanner) cut(text string) (before, after string, more bool) {
	for i := range len(text) {
		if text[i] == s.separator || text[i] == '\n' {
			return text[:i], text[i+1:], text[i] != '\n'
		}
	}
	return text, "", false
}

func closingQuote(text string) int {
	for i := 0; i < len(text); i++ {
		if text[i] == '"' {
			if !strings.HasPrefix(text[i+1:], `"`) {
				return i
			}
			i++
		}
	}
	return -1
}
