package roster

import (
	"iter"
	"regexp"
	"slices"
	"strings"
)

const (
	// headerSearch is how many rows may stand above the header.
	headerSearch = 50
	// Looking further than this for a header only burns time on a file without one.
	headerSearchBytes = 1 << 20
)

var address = regexp.MustCompile(`^[^\s@(),;|]+@[^\s@(),;|]+\.\pL+$`)

// records can be gone through more than once.
type records = iter.Seq[record]

// reading is one way to split a file into cells. A worksheet has no separator.
type reading struct {
	head, rows records
	separator  byte
}

// table is a reading with its header. Its rows are nil if none was found.
type table struct {
	reading
	header record
	fields []Field
	// foreignRoles are the columns that hold another system's roles.
	foreignRoles []int
	// undecided are the columns that wait for the owner's choice.
	undecided []int
	// classColumn holds a directory's objectClass, or is -1.
	classColumn int
}

// findHeader picks the row and the reading that give the most known columns, so that
// a title above the header decides neither. If no row names a username or an email,
// it offers the widest one above the first address, for the owner to explain.
func findHeader(readings []reading, chosen choices) (best table, known bool) {
	var widest table
	bestCount, bestWidth := 0, 0
	for _, reading := range readings {
		seen, inData := 0, false
		for r := range reading.head {
			found, width, hasAddress := map[Field]bool{}, 0, false
			for _, cell := range r.cells {
				if cell == "" {
					continue
				}
				width++
				hasAddress = hasAddress || address.MatchString(cell)
				// A person's row may well read "user, suspended".
				if _, isValue := readStatus(status, cell); !isValue {
					found[chosen.fieldFor(cell)] = true
				}
			}
			inData = inData || hasAddress
			delete(found, ignored)
			if !hasAddress && len(found) > bestCount && (found[username] || found[email]) {
				best, bestCount = table{reading: reading, header: r}, len(found)
			}
			if !inData && width > bestWidth && r.problem == "" {
				widest, bestWidth = table{reading: reading, header: r}, width
			}
			if seen++; seen == headerSearch {
				break
			}
		}
	}
	if bestCount > 0 {
		return best, true
	}
	if bestWidth < 2 && len(chosen) == 0 {
		return table{}, false
	}
	return widest, false
}

// body yields the records below the header.
func (t *table) body(yield func(record) bool) {
	for r := range t.rows {
		// Joined files repeat the header, and a Markdown fence comes along with a list copied from a chat or a wiki.
		if r.line <= t.header.line || slices.EqualFunc(r.cells, t.header.cells, strings.EqualFold) || (len(r.cells) == 1 && r.cells[0] == "```") {
			continue
		}
		if !yield(r) {
			return
		}
	}
}
