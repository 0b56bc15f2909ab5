package configfile_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"golang.org/x/text/encoding/unicode"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

func TestFaultsAreNamedWithTheirLine(t *testing.T) {
	t.Parallel()
	const app = "apps:\n  - name: Wiki\n    url: http://wiki.test\n"
	_, err := read(app)
	apptest.Check(t, err)
	for text, want := range map[string]string{
		"":                     "file: it is empty",
		"# nothing\n---\n":     "file: it is empty",
		"{}":                   "file: it is empty",
		"apps:\n":              "line 1: apps has no value",
		"- name: Wiki":         "line 1: the file must be fields such as",
		"people: []":           `line 1: unknown field "people" in the file; the fields are settings, email`,
		app + "---\napps: []":  "line 4: a second document",
		app + "apps: []":       `line 4: "apps" is given twice, first on line 1`,
		app + "\tgroups: [a]":  "line 4: this line is indented with a tab",
		app + "    groups: [a": "this is not YAML",
		app + "    mode:\u00a0observe\n    groups: []": "line 4: this line has a no-break space",
		app + "# caf\xe9": "line 4: a character here is not UTF-8",

		app + "    group: [a]":                        `line 4: unknown field "group" in an entry of apps; did you mean groups?`,
		app + "    rules:\n      - {path: /, x: 1}":   `line 5: unknown field "x" in an entry of rules`,
		app + "    created_by: me":                    `line 4: unknown field "created_by"`,
		app + "    url: http://other.test":            `line 4: "url" is given twice, first on line 3`,
		app + "    groups:":                           "line 4: groups has no value",
		app + "    groups: editors":                   "line 4: groups must be a list",
		app + "    groups: [2030]":                    "line 4: an entry of groups must be text; put it in quotes",
		app + "    second_factor: yes":                "line 4: second_factor must be true or false",
		app + "    mode: watch":                       "line 4: mode must be one of enforce, observe",
		app + "    id: wiki":                          "line 4: id must be a UUID",
		app + "    from_flags: true":                  "line 3: the app with from_flags gets its url from the server",
		app + "  - url: http://b.test":                "line 4: an entry of apps needs name",
		app + "  - {name: WIKI, url: http://b.test}":  `line 4: the name "WIKI" is in apps twice, first on line 2`,
		"groups: [a, {name: A}]":                      `the name "A" is in groups twice`,
		"settings: {min_password_length: 4}":          "min_password_length must be a whole number from 8 to 128",
		"apps:\n  - &a {name: a, <<: *a}":             "line 2: << takes the alias of another entry",
		app + "    headers: [{name: X, value: {id}}]": "in quotes if it starts with a brace",

		app + "    read_methods: [" + strings.Repeat("A,", 51) + "]": "line 4: read_methods can have up to 50 entries",

		"email: {password: hush}":                                   "password is a secret, and is never written in the file; name it as {env: NAME} or {file: PATH}",
		"email: {password: {hush}}":                                 "password is a secret",
		"email: {password:hush}":                                    "password must be followed by a colon and a space",
		"email:\n  password: *hush":                                 "line 2: a value that starts with *",
		"email: {password: {env: UNSET}}":                           "the variable UNSET, which is empty or not set",
		"email: {password: {file: absent}}":                         "absent, which cannot be read",
		app + "    headers: [{name: X, secret: true, value: hush}]": "line 4: this value is a secret",
		app + "    oidc: {client_secret: {env: SHORT}}":             "line 4: client_secret needs at least 32 characters",
		app + "    upstream_auth: {password: {stored: true}}":       "line 4: upstream_auth needs username",
		"# Exported from Stagedoor, for `stagedoor apply`.\n" + app: "it seems cut short",
	} {
		t.Run(want, func(t *testing.T) {
			_, err := read(text)
			refusedFor(t, err, want)
		})
	}
}

func TestAliasesCannotMakeAFileEndless(t *testing.T) {
	t.Parallel()
	text := "apps:\n  - &a0 {name: a}\n"
	for i := 1; i < 40; i++ {
		text += fmt.Sprintf("  - &a%d {<<: [*a%d, *a%[2]d]}\n", i, i-1)
	}
	_, err := read(text)
	refusedFor(t, err, "too many values")
}

func TestOneFileHasManySpellings(t *testing.T) {
	t.Parallel()
	c := open(t, apptest.SQLite(t))
	const text = "apps:\n  - name: Café\n    url: http://a.test\n    groups: [x]\n  - name: B\n    url: http://b.test\n    groups: [x]\n"
	contains(t, c.apply(text, plainly), `+ app "Café"`)
	windows := strings.ReplaceAll(text, "\n", "\r\n")
	spellings := []string{
		"\ufeff" + windows, "---\n" + text + "...\n", strings.ReplaceAll(text, "url: ", "url:\t"),
		"apps:\n  - &a {name: Café, url: http://a.test, groups: [x]}\n  - {<<: *a, name: B, url: http://b.test}",
		`{"apps": [{"name": "Café", "url": "http://a.test", "groups": ["x"]}, {"name": "B", "url": "http://b.test", "groups": ["x"]}]}`,
	}
	for _, order := range []unicode.Endianness{unicode.LittleEndian, unicode.BigEndian} {
		for _, mark := range []unicode.BOMPolicy{unicode.UseBOM, unicode.IgnoreBOM} {
			wide, err := unicode.UTF16(order, mark).NewEncoder().String(windows)
			apptest.Check(t, err)
			spellings = append(spellings, wide)
		}
	}
	for _, spelling := range spellings {
		c.settled(spelling, pruning)
	}
}

func TestShippedSchemaIsTheContracts(t *testing.T) {
	t.Parallel()
	shipped, err := os.ReadFile("../../../../docs/stagedoor.schema.json")
	apptest.Check(t, err)
	derived, err := schema.JSON()
	apptest.Check(t, err)
	if string(shipped) != string(derived) {
		t.Error("docs/stagedoor.schema.json is stale; run `make generate`")
	}
}

func TestASlipInTheIndentationIsFoundOnItsLine(t *testing.T) {
	_, err := read("apps:\n  - name: A\n    url: http://a.test\n  - name: B\n    groups: [\n      x]\n   url: http://b.test\n  - name: C\n")
	refusedFor(t, err, "line 7: this is not YAML")
}
