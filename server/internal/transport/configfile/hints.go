package configfile

import (
	"fmt"
	"regexp"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

const howToName = "{env: NAME} or {file: PATH}"

// expected says what a value should have been.
func expected(s *schema.Shape) string {
	switch {
	case s.Enum != nil:
		return "one of " + strings.Join(s.Enum, ", ")
	case s.Minimum != nil && s.Maximum != nil:
		return fmt.Sprintf("a whole number from %d to %d", *s.Minimum, *s.Maximum)
	case s.Fields != nil:
		return "fields such as `" + s.Fields[0].Name + ": …`"
	}
	return map[string]string{
		schema.String: "text", schema.Integer: "a whole number", schema.Boolean: "true or false",
		schema.Array: "a list, such as [a, b] or []", schema.Object: "names with values, or {}",
	}[s.Type]
}

// nameLike matches as much of a key as is safe to repeat. In {password:hunter2}, with no space, the key is all of it.
var nameLike = regexp.MustCompile(`^[^:=\s]{0,60}`)

func unknownField(key, where string, s *schema.Shape) string {
	name := nameLike.FindString(key)
	if s.Field(name) != nil {
		return fmt.Sprintf("%s must be followed by a colon and a space", name)
	}
	var names []string
	nearest, least := "", 3
	for _, f := range s.Fields {
		names = append(names, f.Name)
		if d := distance(strings.ToLower(name), f.Name); d < least {
			nearest, least = f.Name, d
		}
	}
	if nearest != "" {
		return fmt.Sprintf("unknown field %q in %s; did you mean %s?", name, where, nearest)
	}
	return fmt.Sprintf("unknown field %q in %s; the fields are %s", name, where, strings.Join(names, ", "))
}

// distance is Levenshtein's.
func distance(a, b string) int {
	row := make([]int, len(b)+1)
	for j := range row {
		row[j] = j
	}
	for i := range len(a) {
		diagonal := row[0]
		row[0]++
		for j := range len(b) {
			if a[i] != b[j] {
				diagonal++
			}
			diagonal, row[j+1] = row[j+1], min(diagonal, row[j]+1, row[j+1]+1)
		}
	}
	return row[len(b)]
}
