package roster

import (
	"iter"
	"regexp"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/password"
)

var (
	hashedEntry = regexp.MustCompile(`^[^:,;\t]+:\s*(\$\$?[\w-]+\$|\{\w+\})`)
	anyEntry    = regexp.MustCompile(`^[^:,;\t]+:\S`)
	// traefikLabel finds the entries in a Compose file, as a label of either form.
	traefikLabel = regexp.MustCompile(`(?i)^[-\s"']*traefik\.[\w.-]*basic(?:auth)?\.users["']?\s*[=:]\s*["']?([^"'\s]+)`)
	// nextEntry tells a comma between entries from one in a hash or a comment.
	nextEntry = regexp.MustCompile(`,[^:,$]+:[${]`)
)

// isHtpasswd judges by the first entries. DES and plain-text passwords carry no
// mark, so they count only in a file that is not CSV.
func isHtpasswd(text string, hasHeader bool) bool {
	if hasLabels(text) {
		return true
	}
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

func hasLabels(text string) bool {
	for _, line := range entries(text[:min(len(text), headerSearchBytes)]) {
		if traefikLabel.MatchString(line) {
			return true
		}
	}
	return false
}

func (f *File) readHtpasswd(text string) error {
	f.Format = "htpasswd"
	labelled, seen := hasLabels(text), map[string]bool{}
	if labelled {
		f.note("Only Traefik's basicauth.users labels were read.")
	}
	for line, list := range entries(text) {
		if labelled {
			m := traefikLabel.FindStringSubmatch(list)
			if m == nil {
				continue
			}
			list = m[1]
		}
		for entry := range splitEntries(list) {
			if f.lines() == maxHashedRows {
				return apperr.Field(apperr.TooLarge, field, "The file has more than 200,000 people. Split it and import each part.")
			}
			// Services often repeat one list.
			if !seen[entry] {
				f.readEntry(line, entry)
			}
			if labelled {
				seen[entry] = true
			}
		}
	}
	return nil
}

// splitEntries yields the entries of a line, which a Compose file may quote and join with commas.
func splitEntries(list string) iter.Seq[string] {
	return func(yield func(string) bool) {
		list := strings.TrimPrefix(list, "- ")
		if n := len(list); n > 1 && list[0] == list[n-1] && (list[0] == '"' || list[0] == '\'') {
			list = list[1 : n-1]
		}
		for at := nextEntry.FindStringIndex(list); at != nil; at = nextEntry.FindStringIndex(list) {
			if !yield(list[:at[0]]) {
				return
			}
			list = list[at[0]+1:]
		}
		yield(list)
	}
}

func (f *File) readEntry(line int, entry string) {
	name, rest, _ := strings.Cut(entry, ":")
	hash, _, _ := strings.Cut(rest, ":") // a third field is a comment
	name, hash = tidy(name), tidy(hash)
	// Compose doubles each $, which would otherwise begin a variable.
	if strings.HasPrefix(hash, "$$") {
		hash = strings.ReplaceAll(hash, "$$", "$")
	}
	if name == "" || hash == "" {
		f.problem(line, "The line is not of the form name:hash.")
	} else if err := password.Importable(hash); err != nil {
		f.problem(line, "%v", err)
	} else {
		f.Rows = append(f.Rows, Row{Line: line, Username: name, PasswordHash: hash})
	}
}
