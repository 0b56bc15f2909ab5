package configfile

import (
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"go.yaml.in/yaml/v3"

	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

const (
	maxFaults = 20
	// maxValues stops aliases from making a small file endless.
	maxValues = 500_000
)

// reader checks YAML against a shape. Its faults never repeat a value, which may be a secret in the wrong place.
type reader struct {
	*File
	dir    string
	getenv func(string) string
	faults []error
	values int
}

func (r *reader) refuse(line int, format string, args ...any) {
	if len(r.faults) < maxFaults {
		r.faults = append(r.faults, r.fault(line, format, args...))
	}
}

// follow returns what an alias stands for, or nil once too much has been read.
func (r *reader) follow(node *yaml.Node) *yaml.Node {
	if r.values++; r.values == maxValues {
		r.refuse(node.Line, "the file has too many values, counting what its aliases repeat")
	}
	if r.values >= maxValues {
		return nil
	}
	if node.Kind == yaml.AliasNode {
		return node.Alias
	}
	return node
}

// value returns what a node holds, or nil after a fault. name is what faults call it.
func (r *reader) value(node *yaml.Node, s *schema.Shape, path, name string) any {
	if node = r.follow(node); node == nil {
		return nil
	}
	switch tag := node.ShortTag(); {
	case s.Secret && (!s.OrText || tag == "!!map"):
		return r.secret(node, s, name)
	case tag == "!!null":
		r.refuse(node.Line, "%s has no value; give it %s, or remove the line", name, expected(s))
	case s.Type == schema.Object && tag == "!!map":
		return r.object(node, s, path, name)
	case s.OrName && tag == "!!str":
		return object{"name": node.Value}
	case s.Type == schema.Array && tag == "!!seq":
		return r.list(node, s, path, name)
	case s.Type == schema.Boolean && tag == "!!bool":
		return strings.EqualFold(node.Value, "true")
	case s.Type == schema.Integer && tag == "!!int":
		n, err := strconv.Atoi(node.Value)
		if err != nil || s.Minimum != nil && n < *s.Minimum || s.Maximum != nil && n > *s.Maximum {
			r.refuse(node.Line, "%s must be %s", name, expected(s))
		}
		return n
	case s.Type == schema.String && (tag == "!!str" || tag == "!!timestamp") && (s.Enum == nil || slices.Contains(s.Enum, node.Value)):
		if s.MaxLength > 0 && utf8.RuneCountInString(node.Value) > s.MaxLength {
			r.refuse(node.Line, "%s can have up to %d characters", name, s.MaxLength)
		}
		return node.Value
	case (s.Type == schema.String || s.OrName) && s.Enum == nil && node.Kind == yaml.ScalarNode:
		r.refuse(node.Line, "%s must be text; put it in quotes", name)
	default:
		r.refuse(node.Line, "%s must be %s", name, expected(s))
	}
	return nil
}

func (r *reader) list(node *yaml.Node, s *schema.Shape, path, name string) []any {
	if s.MaxItems > 0 && len(node.Content) > s.MaxItems {
		r.refuse(node.Line, "%s can have up to %d entries", name, s.MaxItems)
	}
	list := make([]any, len(node.Content))
	for i, item := range node.Content {
		at := join(path, strconv.Itoa(i))
		r.lines[at] = item.Line
		list[i] = r.value(item, s.Items, at, "an entry of "+name)
	}
	return list
}

func (r *reader) object(node *yaml.Node, s *schema.Shape, path, name string) object {
	fields, before := object{}, len(r.faults)
	r.fill(fields, node, s, path, name, nil)
	for _, required := range s.Required {
		// After another fault it is probably there, misspelt.
		if _, ok := fields[required]; !ok && len(r.faults) == before {
			r.refuse(node.Line, "%s needs %s", name, required)
		}
	}
	return fields
}

// fill adds the fields that are not there yet: a mapping's own, and then those that it merges with <<.
func (r *reader) fill(fields object, node *yaml.Node, s *schema.Shape, path, name string, within []*yaml.Node) {
	seen := map[string]int{}
	var merged []*yaml.Node
	for pairs := node.Content; len(pairs) > 0; pairs = pairs[2:] {
		key, value := pairs[0], pairs[1]
		_, overridden := fields[key.Value]
		switch field := s.Field(key.Value); {
		case seen[key.Value] > 0:
			r.refuse(key.Line, "%.60q is given twice, first on line %d; remove one", key.Value, seen[key.Value])
		case key.ShortTag() == "!!merge" && value.Kind == yaml.SequenceNode:
			merged = value.Content
		case key.ShortTag() == "!!merge":
			merged = pairs[1:2]
		case field == nil:
			r.refuse(key.Line, "%s", unknownField(key.Value, name, s))
		case !overridden:
			r.lines[join(path, key.Value)] = key.Line
			fields[key.Value] = r.value(value, field, join(path, key.Value), key.Value)
		}
		seen[key.Value] = key.Line
	}
	for _, alias := range merged {
		switch from, within := r.follow(alias), append(within, node); {
		case from == nil:
		case from.Kind != yaml.MappingNode || slices.Contains(within, from):
			r.refuse(alias.Line, "<< takes the alias of another entry")
		default:
			r.fill(fields, from, s, path, name, within)
		}
	}
}

func join(path, name string) string { return strings.TrimPrefix(path+"."+name, ".") }
