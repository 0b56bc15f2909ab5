package configfile

import (
	"bytes"
	"context"
	"fmt"
	"slices"

	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

// A file that has the first of these lines must have the second.
const (
	exportHead = "# Exported from Stagedoor, for `stagedoor apply`."
	exportEnd  = "# End of the export."
)

// Export returns a file that describes the installation, without its defaults and its secrets.
func (in *Installation) Export(ctx context.Context) ([]byte, error) {
	sections := in.sections()
	all, err := load(ctx, sections)
	if err != nil {
		return nil, err
	}
	out := bytes.NewBufferString(exportHead + "\n# On another installation, replace any {stored: true} with " + howToName + ".\n")
	for _, s := range sections {
		list := []any{}
		for _, e := range all[s.key] {
			if e.damage != nil {
				return nil, fmt.Errorf("%s cannot be exported: %w", s.title(e.name), e.damage)
			}
			fields := without(s.defaults(e.fields), e.fields, shapeOf(s.key))
			// An id matters only as a client_id, or where a name is not enough.
			if fields["oidc"] == nil && !slices.ContainsFunc(all[s.key], func(other entry) bool { return other.id != e.id && sameName(other.name, e.name) }) {
				delete(fields, "id")
			}
			list = append(list, fields)
		}
		var value any = list
		if len(list) == 0 && s.key != "apps" && s.key != "groups" {
			continue
		} else if s.noun == "" {
			value = list[0]
		}
		out.WriteString("\n")
		encoder := yaml.NewEncoder(out)
		encoder.SetIndent(2)
		if err := encoder.Encode(toYAML(object{s.key: value}, schema.File())); err != nil {
			return nil, err
		}
		if err := encoder.Close(); err != nil {
			return nil, err
		}
	}
	out.WriteString("\n" + exportEnd + "\n")
	return out.Bytes(), nil
}
