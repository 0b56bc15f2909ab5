package configfile

import (
	"encoding/json"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

// as returns a value as a T, or T's zero if it is none.
func as[T any](value any) T {
	typed, _ := value.(T)
	return typed
}

func index(path string, i int) string { return join(path, strconv.Itoa(i)) }

// named returns the object in a list that has this name, in any letter case, or nil.
func named(list []any, name string) object {
	for _, item := range list {
		if fields := as[object](item); sameName(as[string](fields["name"]), name) {
			return fields
		}
	}
	return nil
}

func sameName(a, b string) bool { return strings.EqualFold(strings.TrimSpace(a), strings.TrimSpace(b)) }

// convert goes between objects and the API's types. Both sides follow the contract, so it cannot fail.
func convert[T any](from any) (to T) {
	text, err := json.Marshal(from)
	if err == nil {
		err = json.Unmarshal(text, &to)
	}
	if err != nil {
		panic("the configuration file and the API's types disagree: " + err.Error())
	}
	return to
}

// writable returns the fields of one of the API's replies that a file can have.
func writable(view any, s *schema.Shape) object { return as[object](project(convert[any](view), s)) }

func project(value any, s *schema.Shape) any {
	switch value := value.(type) {
	case float64:
		return int(value)
	case []any:
		for i := range value {
			value[i] = compact(project(value[i], s.Items))
		}
	case object:
		for name := range value {
			if field := s.Field(name); field == nil {
				delete(value, name)
			} else {
				value[name] = project(value[name], field)
			}
		}
	}
	return value
}

// compact leaves the empty fields out of an entry of a list, where they say nothing.
func compact(item any) any {
	fields, ok := item.(object)
	if !ok {
		return item
	}
	fields = maps.Clone(fields)
	maps.DeleteFunc(fields, func(_ string, value any) bool { return isEmpty(value) })
	return fields
}

func isEmpty(value any) bool {
	switch value := value.(type) {
	case []any:
		return len(value) == 0
	case object:
		return len(value) == 0
	}
	return value == nil || value == "" || value == false || value == 0
}

// equal counts what is absent as empty.
func equal(a, b any) bool {
	if isEmpty(a) || isEmpty(b) {
		return isEmpty(a) && isEmpty(b)
	}
	switch a := a.(type) {
	case secretValue:
		b, ok := b.(secretValue)
		return ok && (a.hash == b.hash || a.hash == "" || b.hash == "")
	case []any:
		return slices.EqualFunc(a, as[[]any](b), equal)
	case object:
		return maps.EqualFunc(as[object](compact(a)), as[object](compact(b)), equal)
	}
	return a == b
}

// holds reports whether every field that is wanted is stored already, letter for letter.
func holds(stored, wanted any, s *schema.Shape) bool {
	if s.Fields == nil || isEmpty(wanted) {
		return equal(stored, wanted)
	}
	for name, value := range as[object](wanted) {
		if !holds(as[object](stored)[name], value, s.Field(name)) {
			return false
		}
	}
	return true
}

// without returns the fields that differ from their defaults.
func without(defaults, fields object, s *schema.Shape) object {
	left := object{}
	for name, value := range fields {
		if field := s.Field(name); field.Fields != nil && !isEmpty(value) {
			left[name] = without(as[object](defaults[name]), as[object](value), field)
		} else if !equal(value, defaults[name]) {
			left[name] = value
		}
	}
	return left
}
