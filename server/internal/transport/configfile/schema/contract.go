package schema

import (
	"cmp"
	"path"
	"strconv"
	"strings"

	"go.yaml.in/yaml/v3"
)

// component is the part of OpenAPI that the contract's request bodies use.
type component struct {
	Ref               string      `yaml:"$ref"`
	AllOf             []component `yaml:"allOf"`
	Type, Description string
	Enum, Required    []string
	Minimum, Maximum  *int
	Items             *component
	// Properties is a node, which keeps their order.
	Properties yaml.Node
	Values     *component                `yaml:"additionalProperties"`
	Tags       struct{ Validate string } `yaml:"x-oapi-codegen-extra-tags"`
}

// contract has the components by name. It is embedded, so a fault in it is a panic that any test meets.
type contract map[string]yaml.Node

func readContract(text string) contract {
	var document struct{ Components struct{ Schemas contract } }
	if err := yaml.Unmarshal([]byte(text), &document); err != nil {
		panic("the embedded contract: " + err.Error())
	}
	return document.Components.Schemas
}

// named returns a component's shape, which the caller may change.
func (c contract) named(name string) *Shape {
	node, ok := c[name]
	if !ok {
		panic("the embedded contract has no schema " + name)
	}
	return c.decode(&node)
}

func (c contract) decode(node *yaml.Node) *Shape {
	var from component
	if err := node.Decode(&from); err != nil {
		panic("the embedded contract: " + err.Error())
	}
	return c.shape(&from)
}

func (c contract) shape(from *component) (s *Shape) {
	switch {
	case from == nil:
		return nil
	case from.Ref != "":
		return c.named(path.Base(from.Ref))
	case len(from.AllOf) == 1:
		s = c.shape(&from.AllOf[0])
	default:
		s = &Shape{
			Type: from.Type, Enum: from.Enum, Required: from.Required, Minimum: from.Minimum, Maximum: from.Maximum,
			Items: c.shape(from.Items), Values: c.shape(from.Values),
		}
	}
	for pairs := from.Properties.Content; len(pairs) > 0; pairs = pairs[2:] {
		s.add(pairs[0].Value, c.decode(pairs[1]))
	}
	for rule := range strings.SplitSeq(from.Tags.Validate, ",") {
		if limit, ok := strings.CutPrefix(rule, "max="); ok && s.Type == Array {
			s.MaxItems, _ = strconv.Atoi(limit)
		} else if ok && s.Type == String {
			s.MaxLength, _ = strconv.Atoi(limit)
		}
	}
	return s.about(strings.TrimSpace(cmp.Or(from.Description, s.Description)))
}
