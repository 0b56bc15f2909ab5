package configfile

import (
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

// Deleting a line must neither open anything nor leave open what that line opened. So a field
// that lets more in goes back to its default when it is left out, and every other field stays.

// reset gives the fields that are left out their defaults.
func reset(wanted, defaults object, names ...string) {
	for _, name := range names {
		if _, written := wanted[name]; !written {
			wanted[name] = defaults[name]
		}
	}
}

// lowerRole resets the role that newcomers get only if it is above the default.
func lowerRole(wanted object, was *entry, name string) {
	if role.Role(as[string](was.fields[name])).AtLeast(role.Admin) {
		reset(wanted, object{name: string(role.User)}, name)
	}
}

func (in *Installation) completeApp(wanted object, was *entry) (notes []string) {
	respell(wanted, was.fields)
	after := overlay(was.fields, wanted)
	client := as[object](wanted["oidc"])
	if len(client) > 0 {
		after["oidc"] = overlay(as[object](was.fields["oidc"]), client)
	}
	defaults := in.appDefaults(after)
	reset(wanted, noWider(defaults, was.fields, after), "mode", "public_paths", "exemptions", "pass_preflight", "oauth_access", "read_methods", "read_paths")
	if len(client) > 0 {
		client = maps.Clone(client)
		reset(client, noWider(as[object](defaults["oidc"]), as[object](was.fields["oidc"]), as[object](after["oidc"])), "public", "device")
		wanted["oidc"] = client
	}
	notes = slices.Concat(
		keepLimits(wanted, was, "rules", []string{"path", "methods"}, "min_role", "groups", "networks", "second_factor"),
		keepLimits(wanted, was, "exemptions", []string{"path"}, "methods"),
	)
	// Said outright, or the domain would guess at them as it does for old clients, with no note.
	for _, rule := range as[[]any](wanted["rules"]) {
		reset(as[object](rule), object{"networks": []any{}, "second_factor": false}, "networks", "second_factor")
	}
	return notes
}

// noWider takes out of a preset's defaults what the stored entry has turned off, unless the preset is a new one.
func noWider(defaults, stored, after object) object {
	defaults = overlay(defaults, nil)
	if !equal(stored["preset"], after["preset"]) {
		return defaults
	}
	for name, value := range defaults {
		switch value := value.(type) {
		case bool:
			defaults[name] = value && stored[name] == true
		case []any:
			defaults[name] = slices.DeleteFunc(value, func(item any) bool {
				return !slices.ContainsFunc(as[[]any](stored[name]), func(other any) bool { return equal(item, other) })
			})
		}
	}
	return defaults
}

func overlay(under, over object) object {
	both := object{}
	maps.Copy(both, under)
	maps.Copy(both, over)
	return both
}

// keepLimits gives each entry of a list the limits that it leaves out, from the stored entry with the same scope.
// Entries that share a scope cannot be told apart, so they are taken as they are written.
func keepLimits(wanted object, was *entry, list string, scope []string, limits ...string) (notes []string) {
	alike := func(all any, to object) []any {
		return slices.DeleteFunc(slices.Clone(as[[]any](all)), func(other any) bool {
			return slices.ContainsFunc(scope, func(name string) bool { return spelling(as[object](other)[name]) != spelling(to[name]) })
		})
	}
	items := slices.Clone(as[[]any](wanted[list]))
	for i := range items {
		item := maps.Clone(as[object](items[i]))
		items[i] = item
		stored := alike(was.fields[list], item)
		if len(stored) != 1 || len(alike(wanted[list], item)) != 1 {
			continue
		}
		for _, name := range limits {
			if kept := as[object](stored[0])[name]; item[name] == nil && kept != nil {
				item[name] = kept
				field := shapeOf("apps").Field(list).Items.Field(name)
				notes = append(notes, fmt.Sprintf("in %s, for %s, %s", list, item["path"], stays(name, kept, nil, field)))
			}
		}
	}
	if items != nil {
		wanted[list] = items
	}
	return notes
}

// spelling is the same for two ways of writing one path, or one list of methods.
func spelling(value any) string {
	if path, ok := value.(string); ok {
		return strings.TrimSpace(path)
	}
	var methods []string
	for _, method := range as[[]any](value) {
		methods = append(methods, strings.ToUpper(strings.TrimSpace(as[string](method))))
	}
	slices.Sort(methods)
	return strings.Join(slices.Compact(methods), " ")
}

// keptFields describes the stored fields that the file leaves out and that are not at their defaults.
func keptFields(written, stored, defaults object, s *schema.Shape, path string) (notes []string) {
	for _, f := range s.Fields {
		value, name := stored[f.Name], join(path, f.Name)
		switch given, ok := written[f.Name]; {
		case ok && f.Fields != nil:
			notes = append(notes, keptFields(as[object](given), as[object](value), as[object](defaults[f.Name]), f.Shape, name)...)
		case ok || f.Secret || slices.Contains([]string{"id", "from_flags", "tenant", "wizard_done"}, name):
		case f.Fields != nil && !isEmpty(value):
			notes = append(notes, stays(name, compact(value), nil, f.Shape))
		case !equal(value, defaults[f.Name]):
			notes = append(notes, stays(name, value, defaults[f.Name], f.Shape))
		}
	}
	return notes
}

func stays(name string, value, usual any, s *schema.Shape) string {
	note := fmt.Sprintf("%s is not in the file, and stays %s", name, show(value, s))
	if usual == nil && s.Enum != nil {
		return note
	}
	return fmt.Sprintf("%s; to reset it, write %s", note, show(usual, s))
}
