package configfile

import (
	"cmp"
	"errors"
	"regexp"
	"strconv"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

var (
	// The domains start a message with the number of the rule, header, route or exemption at fault.
	numbered = regexp.MustCompile(`^(?:Rule|Header|Route|Exemption|URI) (\d+)`)
	// They ask for a secret in words that are meant for a form.
	asksToEnter = regexp.MustCompile(`\b[Ee]nter\b`)
	// secretFields has, for each field that they blame for a missing secret, the field that takes it.
	secretFields = map[string]string{
		"password": "password", "bind_password": "bind_password", "client_secret": "client_secret", "upstream_auth": "password", "headers": "value",
	}
)

// refusal gives a domain's refusal the entry's title, and the nearest line. Other errors, and nil, pass as they are.
func (f *File) refusal(path, title string, err error) error {
	refused, ok := errors.AsType[*apperr.Error](err)
	if !ok || refused.Code == apperr.Unavailable || refused.Code == apperr.Internal {
		return err
	}
	fault := &Error{File: f.name, Line: f.lines[path], Message: title + ": " + refused.Message, refusal: refused}
	for field := range refused.Fields {
		at := join(path, field)
		fault.Line = cmp.Or(f.lines[at], fault.Line)
		if match := numbered.FindStringSubmatch(refused.Message); match != nil {
			n, _ := strconv.Atoi(match[1])
			fault.Line = cmp.Or(f.lines[index(at, n-1)], fault.Line)
		}
		if name := secretFields[field]; name != "" && asksToEnter.MatchString(refused.Message) {
			fault.Message += " In the file, name it as " + name + ": " + howToName + "."
		}
	}
	return fault
}
