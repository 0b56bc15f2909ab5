package roster

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

const maxColumns = 1000

// Column is a column of a table and what it was taken for.
type Column struct {
	// Number counts from 1.
	Number  int
	Heading string
	Field   Field
	// Samples are its first few values, unless they may be secrets.
	Samples []string
	// Undecided is true if it waits for the owner's choice.
	Undecided bool
}

// Used reports whether the column was taken for anything.
func (c Column) Used() bool { return c.Field != ignored }

// assignColumns decides what each column holds: by the owner's choice, else by its heading and values. Where it cannot, it asks.
func (f *File) assignColumns(t *table, chosen choices) error {
	headings := t.header.cells
	if len(headings) > maxColumns {
		return apperr.Field(apperr.TooLarge, field, "The file has more than 1,000 columns. Remove those that are not needed.")
	}
	fixed, err := chosen.in(t.header)
	if err != nil {
		return err
	}
	t.classColumn = slices.IndexFunc(headings, func(h string) bool { return headingKey(h) == "objectclass" })
	contents, err := t.survey()
	if err != nil {
		return err
	}
	t.fields = make([]Field, len(headings))
	ranks, exported := make([]int, len(headings)), false
	for i, heading := range headings {
		guess, rank := recognise(heading)
		// State is a status at JumpCloud and GitLab, and a part of the address at Microsoft.
		if headingKey(heading) == "state" && contents[i].hasStatus {
			guess = status
		}
		exported = exported || guess.isStatus() || exportHeading.MatchString(headingKey(heading))
		switch choice, ok := fixed[i]; {
		case ok:
			guess = choice
		case guess.single() && chosen.has(guess):
			guess = ignored
		// Not Enabled, which Active Directory leaves empty for an account that may not read it.
		case (guess == status || headingKey(heading) == "active") && !contents[i].filled:
			guess = ignored
			f.note("The column %.40q is empty, so it disables nobody.", heading)
		case guess == groups && contents[i].unexpanded:
			guess = ignored
			f.note("PowerShell wrote the name of a type in the column %.40q. To import groups, export them joined with -join ';'.", heading)
		case guess == ignored && contents[i].suspect(heading) != "":
			t.undecided = append(t.undecided, i)
			f.ask(AskColumn, t.header.line, "The column %.40q holds %q. Choose it as status, enabled or disabled if it says who may sign in, or else ignore it.", heading, contents[i].suspect(heading))
		}
		t.fields[i], ranks[i] = guess, rank
	}
	if exported {
		f.distrustRoles(t, fixed, contents)
	}
	if i := slices.Index(t.fields, role); i >= 0 && contents[i].notRoles {
		f.note("Not all that is in the column %.40q is a role here. If it holds job titles, choose to ignore it.", headings[i])
	}
	f.dropRivals(t, ranks, contents)
	// Beside Okta's Login, User is the person's name.
	if i := slices.IndexFunc(headings, func(h string) bool { return headingKey(h) == "user" }); i >= 0 && fixed[i] == "" && t.fields[i] == ignored &&
		!slices.ContainsFunc(t.fields, func(f Field) bool { return f == name || f == firstName || f == lastName }) {
		t.fields[i] = name
	}
	if !slices.Contains(t.fields, username) && !slices.Contains(t.fields, email) {
		f.ask(AskColumn, t.header.line, "There is no header that names a username or an email. Choose the column that holds one, or add a header row.")
	}
	f.describeColumns(t, contents)
	return nil
}

// distrustRoles keeps an admin of another system from becoming one here, unless the owner chose the column.
// One that holds only our own roles was written for us, whatever else is in the file.
func (f *File) distrustRoles(t *table, fixed map[int]Field, contents []content) {
	for i, field := range t.fields {
		if field == role && fixed[i] == "" && contents[i].notRoles {
			t.fields[i], t.foreignRoles = ignored, append(t.foreignRoles, i)
			f.note("The file looks like another system's export, so its column %.40q makes nobody an admin. To use it, choose it as the role.", t.header.cells[i])
		}
	}
}

// dropRivals leaves one column for each field that takes only one.
func (f *File) dropRivals(t *table, ranks []int, contents []content) {
	for _, field := range allFields {
		var rivals []int
		for i := range t.fields {
			if t.fields[i] == field && field.single() {
				rivals = append(rivals, i)
			}
		}
		if len(rivals) < 2 {
			continue
		}
		slices.SortStableFunc(rivals, func(a, b int) int { return ranks[a] - ranks[b] })
		best := rivals[0]
		if at := slices.IndexFunc(rivals, func(i int) bool { return contents[i].filled }); at >= 0 {
			best = rivals[at]
		}
		for _, i := range rivals {
			if i == best {
				continue
			}
			t.fields[i] = ignored
			if ranks[i] == ranks[best] && contents[i].filled && contents[i].digest != contents[best].digest {
				t.fields[best], t.undecided = ignored, append(t.undecided, best, i)
				f.ask(AskColumn, t.header.line, "There are two columns for the %s, %q and %q. Choose one.", field.label(), t.header.cells[best], t.header.cells[i])
			}
		}
	}
}

func (f *File) describeColumns(t *table, contents []content) {
	var unused []string
	for i, heading := range t.header.cells {
		if heading == "" && !contents[i].filled {
			continue
		}
		c := Column{Number: i + 1, Heading: fmt.Sprintf("%.*s", longestHeading, heading), Field: t.fields[i], Undecided: slices.Contains(t.undecided, i)}
		if !secretHeading.MatchString(heading) {
			c.Samples = contents[i].samples
		}
		f.Columns = append(f.Columns, c)
		if !c.Used() && heading != "" {
			unused = append(unused, fmt.Sprintf("%.40q", heading))
		} else if !c.Used() && t.separator == 0 {
			unused = append(unused, fmt.Sprintf("#%d", c.Number))
		}
	}
	const named = 12
	if len(unused) > named {
		unused = append(unused[:named], fmt.Sprintf("and %d more", len(unused)-named))
	}
	if len(unused) > 0 && f.Question == nil {
		f.note("These columns were ignored: %s.", strings.Join(unused, ", "))
	}
}
