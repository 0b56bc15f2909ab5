package roster

import (
	"fmt"
	"net/mail"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

func (f *File) readCSV(s sheet) error {
	f.Format = "csv"
	if err := f.checkHeader(s); err != nil {
		return err
	}
	for r, ok := s.body.next(); ok; r, ok = s.body.next() {
		// A Markdown fence comes along with a list copied from a chat or a wiki.
		if s.isRepeatedHeader(r) || (len(r.cells) == 1 && r.cells[0] == "```") {
			continue
		}
		if f.lines() == maxCSVRows {
			return apperr.Field(apperr.TooLarge, field, "The file has more than 5,000 people who need a password made. Split it and import each part.")
		}
		if row, problem := s.person(r); problem != "" {
			f.problem(r.line, "%s", problem)
		} else {
			f.Rows = append(f.Rows, row)
		}
	}
	return nil
}

func (f *File) checkHeader(s sheet) error {
	var unused []string
	for i, c := range s.columns {
		heading := s.header.cells[i]
		switch first := slices.Index(s.columns, c); {
		case c == ignored && heading != "":
			unused = append(unused, fmt.Sprintf("%.40q", heading))
		case c != ignored && c != groups && first < i:
			return apperr.Invalid(field, "Line %d has two columns for the %s, %q and %q. Remove or rename one.",
				s.header.line, c, s.header.cells[first], heading)
		}
	}
	if s.header.line > 1 {
		f.note("The header is on line %d; everything above it was ignored.", s.header.line)
	}
	if len(unused) > 0 {
		f.note("These columns were ignored: %s.", strings.Join(unused, ", "))
	}
	return nil
}

// person returns the person in a record, or what is wrong with it.
func (s sheet) person(r record) (Row, string) {
	if r.problem != "" {
		return Row{}, r.problem
	}
	row, values := Row{Line: r.line}, map[column]string{}
	for i, cell := range r.cells {
		switch {
		case cell == "":
		case i >= len(s.columns), s.header.cells[i] == "" && i > 0:
			return Row{}, fmt.Sprintf("Cell %d has no heading above it. Name that column, or put quotation marks around a value that holds %q.",
				i+1, string(s.body.separator))
		case s.columns[i] == ignored:
		case s.columns[i] == groups:
			row.Groups = appendGroups(row.Groups, cell)
		case strings.Contains(cell, "\n"):
			return Row{}, fmt.Sprintf("The %s runs over more than one line.", s.columns[i])
		default:
			values[s.columns[i]] = unwrapText(cell)
		}
	}
	row.Username, row.Email = values[username], bareAddress(values[email])
	row.Name, row.Role = fullName(values), strings.ToLower(values[role])
	if row.Username == "" && row.Email == "" {
		return Row{}, "The row has neither a username nor an email."
	}
	if len(row.Groups) > maxGroups {
		return Row{}, fmt.Sprintf("The row names more than %d groups.", maxGroups)
	}
	return row, ""
}

// maxGroups only bounds the work on one row.
const maxGroups = 1000

func appendGroups(list []string, cell string) []string {
	for group := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(",;|\n", r) }) {
		if len(list) > maxGroups {
			break
		}
		if group = tidy(group); group != "" && !slices.Contains(list, group) {
			list = append(list, group)
		}
	}
	return list
}

// unwrapText undoes ="007", which exports write to keep leading zeros.
func unwrapText(cell string) string {
	if inner, ok := strings.CutPrefix(cell, `="`); ok && strings.HasSuffix(inner, `"`) {
		return tidy(strings.TrimSuffix(inner, `"`))
	}
	return cell
}

// bareAddress accepts an address as it is copied from a link or a mail program.
func bareAddress(cell string) string {
	if strings.HasSuffix(cell, ">") {
		if parsed, err := mail.ParseAddress(cell); err == nil {
			return parsed.Address
		}
	}
	return strings.TrimPrefix(cell, "mailto:")
}

func fullName(values map[column]string) string {
	full, first, last := values[name], values[firstName], values[lastName]
	switch {
	case full == "":
		full = first + " " + last
	// Beside only one of the two parts, "Name" is the other part.
	case first == "" && !strings.Contains(full, last):
		full += " " + last
	case last == "" && !strings.Contains(full, first):
		full = first + " " + full
	}
	return strings.Join(strings.Fields(full), " ")
}
