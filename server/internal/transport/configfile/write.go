package configfile

import (
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

// shortList is how many characters a list may have and stay on one line.
const shortList = 80

// names returns an object's fields in the order in which they are written.
func names(fields object, s *schema.Shape) (ordered []string) {
	if s.Fields == nil {
		return slices.Sorted(maps.Keys(fields))
	}
	for _, f := range s.Fields {
		if _, ok := fields[f.Name]; ok {
			ordered = append(ordered, f.Name)
		}
	}
	return ordered
}

func toYAML(value any, s *schema.Shape) *yaml.Node {
	node := &yaml.Node{}
	switch value := value.(type) {
	case secretValue:
		node.Kind, node.Style, node.Content = yaml.MappingNode, yaml.FlowStyle, []*yaml.Node{toYAML("stored", nil), toYAML(true, nil)}
	case object:
		node.Kind = yaml.MappingNode
		for _, name := range names(value, s) {
			node.Content = append(node.Content, toYAML(name, nil), toYAML(value[name], s.Field(name)))
		}
	case []any:
		if node.Kind = yaml.SequenceNode; s.Items.Fields == nil && len(fmt.Sprint(value)) <= shortList {
			node.Style = yaml.FlowStyle
		}
		for _, item := range value {
			node.Content = append(node.Content, toYAML(item, s.Items))
		}
	default:
		// This cannot fail for text, a number or a switch. It quotes what any version of YAML would take for another type.
		_ = node.Encode(value)
	}
	return node
}

// show prints a value on one line, for a report. nil is the shape's empty value.
func show(value any, s *schema.Shape) string {
	var parts []string
	switch value := value.(type) {
	case nil:
		if s.Secret {
			return "(none)"
		}
		return map[string]string{schema.String: `""`, schema.Integer: "0", schema.Boolean: "false", schema.Array: "[]", schema.Object: "{}"}[s.Type]
	case object:
		for _, name := range names(value, s) {
			parts = append(parts, name+": "+show(value[name], s.Field(name)))
		}
		return "{" + strings.Join(parts, ", ") + "}"
	case []any:
		for _, item := range value {
			parts = append(parts, show(item, s.Items))
		}
		return "[" + strings.Join(parts, ", ") + "]"
	case string:
		if strings.HasPrefix(value, "-----BEGIN") {
			return "(PEM text #" + secret.Hash(value)[:8] + ")"
		}
		if quoted := strconv.Quote(value); value == "" || quoted != `"`+value+`"` || strings.ContainsAny(value, " ,[]{}→") {
			return quoted
		}
	}
	return fmt.Sprint(value)
}
