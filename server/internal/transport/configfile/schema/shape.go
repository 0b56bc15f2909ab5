// Package schema describes the configuration file. It is derived from the contract's request
// bodies, and both the file's reader and the JSON Schema for editors go by it.
package schema

import "slices"

// The types of a Shape, as JSON Schema names them.
const (
	Object  = "object"
	Array   = "array"
	String  = "string"
	Integer = "integer"
	Boolean = "boolean"
)

// Shape is what one value of the file may be.
type Shape struct {
	// Choices is an Enum for editors alone, as a stored app may outlive its preset.
	Choices             []string
	Type, Description   string
	Enum                []string
	Minimum, Maximum    *int
	MaxItems, MaxLength int
	// Items is a list's entries.
	Items *Shape
	// An object has Fields, in the order in which they are written, or else any names with Values.
	Fields   []Field
	Values   *Shape
	Required []string
	// Secret marks text that is named and not written. With OrText it may be plain text too, which is then no secret.
	Secret, OrText bool
	// OrName lets a name stand for an object that has no other field.
	OrName bool
}

// Field is one of an object's.
type Field struct {
	Name string
	*Shape
}

// Field returns the shape of the value under a name, or nil if there can be none.
func (s *Shape) Field(name string) *Shape {
	if i := slices.IndexFunc(s.Fields, func(f Field) bool { return f.Name == name }); i >= 0 {
		return s.Fields[i].Shape
	}
	return s.Values
}

func (s *Shape) drop(name string) {
	s.Fields = slices.DeleteFunc(s.Fields, func(f Field) bool { return f.Name == name })
}

func (s *Shape) add(name string, shape *Shape) { s.Fields = append(s.Fields, Field{name, shape}) }

// first moves some fields to the front, in this order.
func (s *Shape) first(names ...string) *Shape {
	for _, name := range slices.Backward(names) {
		shape := s.Field(name)
		s.drop(name)
		s.Fields = slices.Insert(s.Fields, 0, Field{name, shape})
	}
	return s
}

func (s *Shape) about(description string) *Shape {
	s.Description = description
	return s
}
