package roster

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/password"
)

var autheliaUsers = regexp.MustCompile(`(?m)^ *["']?users["']?:(?:[ \t]*$|[ \t]+[#&{])|\A\s*\{\s*["']?users["']?\s*:`)

// fence comes along with YAML that is copied from a chat or a wiki.
var fence = regexp.MustCompile("(?m)^```\\w*$")

func isAuthelia(text string) bool {
	return autheliaUsers.MatchString(text[:min(len(text), headerSearchBytes)]) && !hasLabels(text) && !hasTableHeader(text)
}

// hasTableHeader tells a list under the title "users:" from YAML.
func hasTableHeader(text string) bool {
	t, known := findHeader(csvReadings(text), nil)
	return known && !slices.ContainsFunc(t.header.cells, func(cell string) bool { return strings.Contains(cell, ":") })
}

// readAuthelia reads users_database.yml.
func (f *File) readAuthelia(text string) error {
	f.Format = "authelia"
	if err := checkYAMLSize(text); err != nil {
		return err
	}
	text = fence.ReplaceAllString(text, "")
	w := yamlWalker{budget: maxYAMLExpanded}
	for documents := yaml.NewDecoder(strings.NewReader(text)); ; {
		var document yaml.Node
		if err := documents.Decode(&document); errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return apperr.Invalid(field, "The file is not valid YAML (%.200s). Look there for a tab, a no-break space or a missing quotation mark.", strings.TrimPrefix(err.Error(), "yaml: "))
		}
		for _, top := range w.pairs(document.Content[0], 0) {
			if top.key != "users" {
				continue
			}
			for _, entry := range w.pairs(top.value, 0) {
				if row, problem := autheliaPerson(&w, entry); problem != "" {
					f.problem(entry.line, "%s", problem)
				} else {
					f.Rows = append(f.Rows, row)
				}
			}
		}
		if w.budget < 0 {
			return apperr.Field(apperr.TooLarge, field, "The file's aliases repeat too much, or refer to themselves. Write the values out in full.")
		}
	}
}

func autheliaPerson(w *yamlWalker, entry yamlPair) (Row, string) {
	row, values, own := Row{Line: entry.line, Username: entry.key}, map[string]string{}, map[string]bool{}
	for _, p := range w.pairs(entry.value, 0) {
		key := letters(p.key)
		if own[key] && !p.merged {
			return Row{}, fmt.Sprintf("%.40q is given twice. Keep one.", p.key)
		}
		if _, set := values[key]; set {
			continue
		}
		own[key], values[key] = !p.merged, ""
		var ok bool
		switch key {
		case "groups":
			if row.Groups, ok = w.list(p.value); !ok || len(row.Groups) > maxGroups {
				return Row{}, fmt.Sprintf("The groups are not a list of up to %d names.", maxGroups)
			}
		case "password", "email", "displayname", "givenname", "familyname", "disabled":
			if values[key], ok = w.text(p.value); !ok {
				return Row{}, fmt.Sprintf("The value of %.40q is not text. Put it in quotation marks.", p.key)
			}
		default:
			if strings.HasPrefix(key, "disable") {
				return Row{}, fmt.Sprintf("%.40q is not understood. Write disabled: true or disabled: false.", p.key)
			}
		}
	}
	row.Email, row.Name = values["email"], cmp.Or(values["displayname"], tidy(values["givenname"]+" "+values["familyname"]))
	if value := values["disabled"]; value != "" {
		var understood bool
		if row.Disabled, understood = readStatus(disabled, value); !understood {
			return Row{}, fmt.Sprintf("%.40q is not understood as the value of disabled. Write true or false.", value)
		}
	}
	if row.Username == "" {
		return Row{}, "The entry has no username."
	}
	// Old versions wrote the scheme as LDAP does.
	row.PasswordHash = strings.TrimPrefix(strings.TrimPrefix(values["password"], "{CRYPT}"), "{ARGON2}")
	if err := password.Importable(row.PasswordHash); err != nil {
		return Row{}, err.Error()
	}
	return row, ""
}
