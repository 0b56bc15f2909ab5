package configfile

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

// secretValue stands where a secret does, and prints as none. One from the database has only
// its hash. The zero value is {stored: true}, which stands for whichever is stored.
type secretValue struct{ text, hash string }

func (secretValue) String() string { return "(secret)" }

// storedSecret describes a sealed secret for an object. An export has no key, and opens none.
func (in *Installation) storedSecret(into object, field, sealed string, open func() (string, error)) {
	if sealed == "" {
		return
	}
	if in.Secret == nil {
		into[field] = secretValue{}
	} else if text, err := open(); text != "" && err == nil {
		into[field] = secretValue{hash: secret.Hash(text)}
	}
}

var variableName = regexp.MustCompile(schema.VariablePattern)

// secret reads the secret that a node names.
func (r *reader) secret(node *yaml.Node, s *schema.Shape, name string) any {
	var from, where, text string
	if node.Kind == yaml.MappingNode && len(node.Content) == 2 && node.Content[1].Kind == yaml.ScalarNode {
		from, where = node.Content[0].Value, node.Content[1].Value
	}
	var err error
	switch {
	case from == "stored" && where == "true":
		return secretValue{}
	case from == "env" && variableName.MatchString(where):
		text, where = r.getenv(where), "the variable "+where
	case from == "file" && where != "":
		if !filepath.IsAbs(where) {
			where = filepath.Join(r.dir, where)
		}
		text, err = readSecret(where)
		where = "the file " + where
	case s.OrText:
		r.refuse(node.Line, `%s must be text, in quotes if it starts with a brace as "{username}" does, or name a secret as %s`, name, howToName)
		return nil
	default:
		r.refuse(node.Line, "%s is a secret, and is never written in the file; name it as %s", name, howToName)
		return nil
	}
	// Editors and echo end a file with a line break.
	switch text = strings.TrimRight(text, "\r\n"); {
	case err != nil:
		r.refuse(node.Line, "%s comes from %s, which cannot be read: %v", name, where, err)
	case strings.TrimSpace(text) == "":
		r.refuse(node.Line, "%s comes from %s, which is empty or not set", name, where)
	case s.MaxLength > 0 && len(text) > s.MaxLength:
		r.refuse(node.Line, "%s comes from %s, which holds more than %d bytes", name, where, s.MaxLength)
	}
	r.NamesSecrets = true
	return secretValue{text: text, hash: secret.Hash(text)}
}

func readSecret(path string) (string, error) {
	in, err := os.Open(path)
	if failed, ok := errors.AsType[*fs.PathError](err); ok {
		return "", failed.Err
	}
	defer in.Close()
	return readText(in, filepath.Base(path))
}

// checkRecipient sends an app's secret only to a server that the file names. An admin may have changed the stored one, and must not receive it.
func checkRecipient(was *entry, wanted, plain object) error {
	sends := !isEmpty(as[object](plain["upstream_auth"])["password"])
	for i, header := range as[[]any](wanted["headers"]) {
		_, isSecret := as[object](header)["value"].(secretValue)
		sends = sends || isSecret && !isEmpty(as[object](as[[]any](plain["headers"])[i])["value"])
	}
	for _, field := range []string{"upstream", "upstream_fingerprint", "upstream_ca"} {
		if _, written := wanted[field]; sends && !written && was != nil && !isEmpty(was.fields[field]) {
			return apperr.Invalid(field, `Its stored %[1]s is not in the file, and decides who receives its secrets. Write %[1]s as it should be, or as "" for none.`, field)
		}
	}
	return nil
}

// revealer turns an entry's secrets into the text that the API's types take.
type revealer struct {
	// all also sends those that are stored already. They are otherwise left out, or the audit log would say that they changed.
	all      bool
	withheld bool
	// missing has the paths of the secrets that should be stored, and are not.
	missing []string
}

func (r *revealer) reveal(wanted, stored any, path string) any {
	switch wanted := wanted.(type) {
	case secretValue:
		was, isStored := stored.(secretValue)
		switch {
		case wanted.text == "" && !isStored:
			r.missing = append(r.missing, path)
		case wanted.text == "":
		case wanted.hash == was.hash && !r.all:
			r.withheld = true
		default:
			return wanted.text
		}
		return nil
	case object:
		plain := object{}
		for name, value := range wanted {
			plain[name] = r.reveal(value, as[object](stored)[name], join(path, name))
		}
		return plain
	case []any:
		plain := make([]any, len(wanted))
		for i, item := range wanted {
			plain[i] = r.reveal(item, named(as[[]any](stored), as[string](as[object](item)["name"])), index(path, i))
		}
		return plain
	}
	return wanted
}
