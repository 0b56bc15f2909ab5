package roster

import (
	"regexp"
	"slices"
	"strings"
	"unicode"
)

const (
	// headerSearch is how many rows may stand above the header.
	headerSearch = 50
	// Looking further than this for a header only burns time on a file without one.
	headerSearchBytes = 1 << 20
	longestHeading    = 100
)

type column string

const (
	ignored   column = ""
	username  column = "username"
	email     column = "email"
	name      column = "name"
	firstName column = "first name"
	lastName  column = "last name"
	role      column = "role"
	groups    column = "groups"
)

var (
	remark        = regexp.MustCompile(`\(.*\)|\[.*\]`)
	separatorLine = regexp.MustCompile(`^(?i)"?sep=([[:punct:]\t])`)
)

// columnFor ignores case, spacing, punctuation and remarks such as "(optional)".
func columnFor(heading string) column {
	// An address such as e@mail would otherwise pass for a heading.
	if len(heading) > longestHeading || strings.Contains(heading, "@") {
		return ignored
	}
	letters := strings.Map(func(r rune) rune {
		if unicode.IsLetter(r) || unicode.IsDigit(r) {
			return unicode.ToLower(r)
		}
		return -1
	}, remark.ReplaceAllString(heading, ""))
	switch letters {
	case "username", "usernames", "user", "login", "loginname", "logonname", "accountname", "samaccountname", "benutzername":
		return username
	case "email", "emails", "mail", "emailaddress", "mailaddress", "emailid", "workemail", "useremail", "primaryemail", "emailadresse":
		return email
	case "name", "names", "fullname", "displayname", "realname":
		return name
	case "firstname", "givenname", "forename", "first", "vorname":
		return firstName
	case "lastname", "surname", "familyname", "last", "nachname":
		return lastName
	case "role", "roles", "userrole", "rolle":
		return role
	case "groups", "group", "usergroups", "groupnames", "groupname", "gruppen":
		return groups
	}
	return ignored
}

// sheet is a header and a scanner that stands just below it.
type sheet struct {
	header  record
	columns []column
	body    scanner
}

// findHeader picks the row and the separator that give the most known columns,
// so that a title above the header decides neither.
func findHeader(text string) (best sheet, found bool) {
	separators := ",;\t|"
	if m := separatorLine.FindStringSubmatch(text[:min(len(text), 8)]); m != nil {
		separators = m[1] + separators
	}
	head := text[:min(len(text), headerSearchBytes)]
	bestKnown := 0
	for _, separator := range []byte(separators) {
		s := scanner{rest: head, separator: separator, line: 1}
		for range headerSearch {
			r, ok := s.next()
			if !ok {
				break
			}
			columns, known := make([]column, len(r.cells)), map[column]bool{}
			for i, cell := range r.cells {
				if columns[i] = columnFor(cell); columns[i] != ignored {
					known[columns[i]] = true
				}
			}
			if len(known) > bestKnown && (known[username] || known[email]) {
				best, bestKnown = sheet{r, columns, s}, len(known)
				best.body.rest = text[len(head)-len(s.rest):]
			}
		}
	}
	return best, bestKnown > 0
}

// isRepeatedHeader spots the header of a second file joined to the first.
func (s sheet) isRepeatedHeader(r record) bool {
	return slices.EqualFunc(r.cells, s.header.cells, strings.EqualFold)
}
