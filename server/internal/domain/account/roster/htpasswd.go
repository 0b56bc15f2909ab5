package roster

import (
	"iter"
	"regexp"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/password"
)

var (
	hashedEntry = regexp.MustCompile(`^[^:,;\t]+:\s*(\$\w+\$|\{\w+\})`)
	anyEntry    = regexp.MustCompile(`^[^:,;\t]+:\S`)
)

// isHtpasswd judges by the first entries. DES and plain-text passwords carry no
// mark, so they count only in a file that is not CSV.
func isHtpasswd(text string, hasHeader bool) bool {
	seen, plausible := 0, 0
	for _, entry := range entries(text) {
		if hashedEntry.MatchString(entry) {
			return true
		}
		if anyEntry.MatchString(entry) {
			plausible++
		}
		if seen++; seen == headerSearch {
			break
		}
	}
	return !hasHeader && plausible*2 > seen
}

// entries yields each line that is not blank or a comment, with its number.
func entries(text string) iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		number := 0
		for line := range strings.Lines(text) {
			number++
			if line = tidy(line); line != "" && line[0] != '#' && !yield(number, line) {
				return
			}
		}
	}
}

func (f *File) readHtpasswd(text string) error {
	f.Format = "htpasswd"
	for line, entry := range entries(text) {
		if f.lines() == maxHashedRows {
			return apperr.Field(apperr.TooLarge, field, "The file has more than 200,000 people. Split it and import each part.")
		}
		name, rest, _ := strings.Cut(entry, ":")
		hash, _, _ := strings.Cut(rest, ":") // a third field is a comment
		name, hash = tidy(name), tidy(hash)
		if name == "" || hash == "" {
			f.problem(line, "The line is not of the form name:hash.")
		} else if err := password.Importable(hash); err != nil {
			f.problem(line, "%v", err)
		} else {
			f.Rows = append(f.Rows, Row{Line: line, Username: name, PasswordHash: hash})
		}
	}
	return nil
}
