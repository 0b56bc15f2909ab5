package configfile_test

import (
	"bytes"
	"os"
	"regexp"
	"testing"

	"github.com/santhosh-tekuri/jsonschema/v6"
	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

// validate judges a file by the JSON Schema, with a validator that is not ours.
func validate(t *testing.T, text string) error {
	t.Helper()
	derived, err := schema.JSON()
	apptest.Check(t, err)
	document, err := jsonschema.UnmarshalJSON(bytes.NewReader(derived))
	apptest.Check(t, err)
	compiler := jsonschema.NewCompiler()
	apptest.Check(t, compiler.AddResource("stagedoor.schema.json", document))
	compiled, err := compiler.Compile("stagedoor.schema.json")
	apptest.Check(t, err)
	var file any
	apptest.Check(t, yaml.Unmarshal([]byte(text), &file))
	return compiled.Validate(file)
}

func TestEditorsAgreeWithTheReader(t *testing.T) {
	t.Parallel()
	apptest.Check(t, validate(t, everything(t)))
	for text, want := range map[string]string{
		"apps: [{name: a, group: [x]}]":         "additional properties 'group' not allowed",
		"apps: [{url: 'http://a.test'}]":        "missing property 'name'",
		"apps: [{name: a, mode: watch}]":        "must be one of 'enforce', 'observe'",
		"apps: [{name: a, groups: x}]":          "got string, want array",
		"settings: {min_password_length: 4}":    "minimum: got 4, want 8",
		"email: {password: written}":            "got string, want object",
		"email: {password: {env: A, file: b}}":  "maxProperties",
		"providers: [{kind: x, client_id: id}]": "must be one of 'github'",
	} {
		refusedFor(t, validate(t, text), want)
		_, err := read(text)
		refusedFor(t, err, "file, line 1: ")
	}
}

func TestTheManualsExampleApplies(t *testing.T) {
	t.Parallel()
	page, err := os.ReadFile("../../../../docs/config-file.md")
	apptest.Check(t, err)
	example := string(regexp.MustCompile("(?s)```yaml\n(.*?)```").FindSubmatch(page)[1])
	apptest.Check(t, validate(t, example))
	contains(t, open(t, apptest.SQLite(t)).apply(example, plainly), `+ app "Wiki"`)
}
