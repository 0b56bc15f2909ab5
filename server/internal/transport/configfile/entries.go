package configfile

import (
	"cmp"
	"strings"

	"github.com/google/uuid"
)

// minClientSecret is enough for a random secret to be safe behind the fast hash that it is stored as.
const minClientSecret = 32

// checkEntries finds the faults that a shape cannot describe, and fills in what follows from other fields.
func (r *reader) checkEntries() {
	for _, provider := range as[[]any](r.sections["providers"]) {
		fields := as[object](provider)
		fields["name"] = cmp.Or(as[string](fields["name"]), as[string](fields["kind"]))
	}
	for i, app := range as[[]any](r.sections["apps"]) {
		r.checkApp(as[object](app), index("apps", i))
	}
	for _, section := range []string{"providers", "groups", "apps"} {
		r.checkRepeats(section)
	}
}

func (r *reader) checkApp(app object, path string) {
	if written, ok := app["id"].(string); ok {
		id, err := uuid.Parse(written)
		if app["id"] = id.String(); err != nil {
			r.refuse(r.lines[path+".id"], "id must be a UUID, as uuidgen makes; or remove the line")
		}
	}
	for _, field := range []string{"id", "url", "upstream"} {
		if app["from_flags"] == true && app[field] != nil {
			r.refuse(r.lines[join(path, field)], "the app with from_flags gets its %s from the server; remove the line", field)
		}
	}
	if login := as[object](app["upstream_auth"]); len(login) > 0 && isEmpty(login["username"]) {
		r.refuse(r.lines[path+".upstream_auth"], "upstream_auth needs username; {} removes the login")
	}
	if named := as[secretValue](as[object](app["oidc"])["client_secret"]); named.text != "" && len(named.text) < minClientSecret {
		r.refuse(r.lines[path+".oidc.client_secret"], "client_secret needs at least %d characters; make one with `openssl rand -hex 32`", minClientSecret)
	}
	for i, item := range as[[]any](app["headers"]) {
		header, line := as[object](item), r.lines[index(path+".headers", i)+".value"]
		switch _, isNamed := header["value"].(secretValue); {
		case isNamed && header["secret"] == false:
			r.refuse(line, "a value that is named is a secret; remove secret: false")
		case isNamed:
			header["secret"] = true
		case header["secret"] == true && header["value"] != nil:
			r.refuse(line, "this value is a secret, and is never written in the file; name it as %s", howToName)
		}
	}
}

// checkRepeats allows two apps of one name, as the API does, if something else tells each from the other.
func (r *reader) checkRepeats(section string) {
	list := as[[]any](r.sections[section])
	first := map[string]int{}
	for i, item := range list {
		fields, line := as[object](item), r.lines[index(section, i)]
		repeats := func(key string) (other object, otherLine int) {
			if j, ok := first[key]; ok {
				return as[object](list[j]), r.lines[index(section, j)]
			}
			first[key] = i
			return nil, 0
		}
		name := as[string](fields["name"])
		if other, at := repeats("name " + strings.ToLower(strings.TrimSpace(name))); other != nil && (identity(fields) == "" || identity(other) == "") {
			r.refuse(line, "the name %.100q is in %s twice, first on line %d; remove or rename one", name, section, at)
		}
		if id := identity(fields); id != "" {
			if other, at := repeats(id); other != nil {
				r.refuse(line, "the app on line %d has %s too; only one can", at, id)
			}
		}
	}
}

// identity is what finds an app whatever its name, or "".
func identity(app object) string {
	switch {
	case app["from_flags"] == true:
		return "from_flags"
	case app["id"] != nil:
		return "the id " + as[string](app["id"])
	}
	return ""
}
