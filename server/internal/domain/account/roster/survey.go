package roster

import (
	"fmt"
	"hash/maphash"
	"slices"
	"strings"
)

// content is what a column's values say about it.
type content struct {
	filled  bool
	samples []string
	// digest is the same for two columns with the same values.
	digest uint64
	// hasStatus is true if some value is a word such as Active, and leaver is one such as Suspended.
	hasStatus bool
	leaver    string
	// unexpanded is true where PowerShell wrote a list's type in place of its items.
	unexpanded bool
}

// survey goes through the body once, and so also holds it to its bound.
func (t *table) survey() ([]content, error) {
	contents, seed, people := make([]content, len(t.header.cells)), maphash.MakeSeed(), 0
	for r := range t.body {
		if !t.isPerson(r) {
			continue
		}
		if people++; people > maxTableRows {
			return nil, errTooManyRows()
		}
		for i, cell := range r.cells[:min(len(r.cells), len(contents))] {
			if cell != "" {
				contents[i].add(cell)
				contents[i].digest += maphash.Comparable(seed, struct {
					line int
					cell string
				}{r.line, cell})
			}
		}
	}
	return contents, nil
}

func (c *content) add(cell string) {
	c.filled = true
	if len(c.samples) < 3 {
		if sample := fmt.Sprintf("%.60s", unhex(cell)); !slices.Contains(c.samples, sample) {
			c.samples = append(c.samples, sample)
		}
	}
	c.unexpanded = c.unexpanded || cell == "System.Object[]" || strings.HasPrefix(cell, "Microsoft.ActiveDirectory.")
	if word := statusWord(cell); slices.Contains(leaverWords, word) {
		c.hasStatus, c.leaver = true, cell
	} else if slices.Contains(activeWords, word) || slices.Contains(inactiveWords, word) {
		c.hasStatus = true
	}
}
