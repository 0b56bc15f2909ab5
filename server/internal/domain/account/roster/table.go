package roster

import (
	"fmt"
	"net/mail"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

func errTooManyRows() error {
	return apperr.Field(apperr.TooLarge, field, "The file has more than 5,000 people who need a password made. Split it and import each part.")
}

// readTable reads the people below the header of a CSV file or a worksheet.
func (f *File) readTable(t table, chosen choices) error {
	if t.rows == nil {
		return apperr.Invalid(field, "The file has no header row. Add one that names a username or email column, "+
			"such as: username,email,name,role,groups")
	}
	if t.header.line > 1 {
		f.note("The header is on line %d; everything above it was ignored.", t.header.line)
	}
	if err := f.assignColumns(&t, chosen); err != nil || f.Question != nil {
		return err
	}
	others, guests := 0, 0
	for r := range t.body {
		if !t.isPerson(r) {
			others++
		} else if row, problem := t.person(r); problem != "" {
			f.problem(r.line, "%s", problem)
		} else {
			f.Rows = append(f.Rows, row)
			guests += strings.Count(row.Username, "#EXT#")
		}
	}
	if others > 0 {
		f.note("Rows whose objectClass is not a person's were left out: %d.", others)
	}
	if guests > 0 {
		f.note("Guests from other organisations, with #EXT# in their names, are in the file: %d. Remove their rows to leave them out.", guests)
	}
	return nil
}

// person returns the person in a record, or what is wrong with it.
func (t *table) person(r record) (Row, string) {
	if r.problem != "" {
		return Row{}, r.problem
	}
	row, values := Row{Line: r.line}, map[Field]string{}
	for i, cell := range r.cells {
		switch {
		case cell == "":
		case t.separator != 0 && (i >= len(t.fields) || t.header.cells[i] == "" && i > 0 && t.fields[i] == ignored):
			return Row{}, fmt.Sprintf("Cell %d has no heading above it. Name that column, or put quotation marks around a value that holds %q.",
				i+1, string(t.separator))
		case i >= len(t.fields), t.fields[i] == ignored:
		case t.fields[i] == groups:
			row.Groups = appendGroups(row.Groups, unhex(cell))
		case strings.Contains(cell, "\n"):
			return Row{}, fmt.Sprintf("The %s runs over more than one line.", t.fields[i].label())
		default:
			values[t.fields[i]] = unhex(unwrapText(cell))
		}
	}
	row.Username, row.Email = values[username], bareAddress(values[email])
	row.Name, row.Role = fullName(values), strings.ToLower(values[role])
	// Distrust of another system's roles must not raise anybody.
	if slices.ContainsFunc(t.foreignRoles, func(i int) bool { return letters(r.cell(i)) == "readonly" }) {
		row.Role = "readonly"
	}
	if row.Username == "" && row.Email == "" {
		return Row{}, "The row has neither a username nor an email."
	}
	if len(row.Groups) > maxGroups {
		return Row{}, fmt.Sprintf("The row names more than %d groups.", maxGroups)
	}
	var problem string
	row.Disabled, problem = t.isDisabled(r)
	return row, problem
}

// maxGroups only bounds the work on one row.
const maxGroups = 1000

func appendGroups(list []string, cell string) []string {
	names := strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(",;|\n", r) })
	if isDN(cell) {
		names = commonNames(cell)
	}
	for group := range names {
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

func fullName(values map[Field]string) string {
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
