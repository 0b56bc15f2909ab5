package roster

import (
	"slices"
	"strconv"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// MaxChoices is how many columns can be chosen.
const MaxChoices = 100

// choice is the owner's word on what a column holds.
type choice struct {
	field  Field
	column string
}

type choices []choice

func parseChoices(options []string) (choices, error) {
	if len(options) > MaxChoices {
		return nil, apperr.Invalid(AskColumn, "Choose at most %d columns.", MaxChoices)
	}
	var chosen choices
	for _, option := range options {
		before, after, _ := strings.Cut(option, "=")
		c := choice{Field(strings.NewReplacer("-", "_", " ", "_").Replace(strings.ToLower(tidy(before)))), tidy(after)}
		if c.column == "" || !slices.Contains(allFields, c.field) {
			return nil, apperr.Invalid(AskColumn, "%.60q does not choose a column. Write FIELD=HEADING, such as username=Login, where FIELD is one of %v.", option, allFields)
		}
		if c.field.single() && chosen.has(c.field) {
			return nil, apperr.Invalid(AskColumn, "Two columns were chosen for the %s. Choose one.", c.field.label())
		}
		chosen = append(chosen, c)
	}
	return chosen, nil
}

func (cs choices) has(f Field) bool {
	return slices.ContainsFunc(cs, func(c choice) bool { return c.field == f })
}

// fieldFor says what a cell would stand for as a heading. One that is to be ignored still marks the header.
func (cs choices) fieldFor(cell string) Field {
	for _, c := range cs {
		if c.field != ignored && strings.EqualFold(c.column, cell) {
			return c.field
		}
	}
	f, _ := recognise(cell)
	return f
}

// in returns the chosen fields by the index of their columns.
func (cs choices) in(header record) (map[int]Field, error) {
	fields := map[int]Field{}
	for _, c := range cs {
		var found []int
		for i, heading := range header.cells {
			if strings.EqualFold(heading, c.column) {
				found = append(found, i)
			}
		}
		if n, err := strconv.Atoi(strings.TrimPrefix(c.column, "#")); err == nil && n >= 1 && n <= len(header.cells) && (found == nil || c.column[0] == '#') {
			found = []int{n - 1}
		}
		switch {
		case found == nil:
			return nil, apperr.Invalid(AskColumn, "Line %d has no column %.60q. Its headings are: %.600s.", header.line, c.column, strings.Join(header.cells, ", "))
		case len(found) > 1 && c.field.single():
			return nil, apperr.Invalid(AskColumn, "Several columns are headed %.60q. Choose one by its number, such as %s=#%d.", c.column, c.field, found[0]+1)
		}
		for _, i := range found {
			if other, taken := fields[i]; taken && other != c.field {
				return nil, apperr.Invalid(AskColumn, "The column %.60q was chosen as both %s and %s. Choose one.", c.column, other, c.field)
			}
			fields[i] = c.field
		}
	}
	return fields, nil
}
