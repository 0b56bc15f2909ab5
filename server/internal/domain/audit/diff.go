package audit

import (
	"fmt"
	"strconv"
	"strings"
)

// Diff describes a change field by field, for an event's detail.
type Diff []string

// Note adds a field if its value changed.
func (d *Diff) Note(field string, before, after any) {
	if was, is := Show(before), Show(after); was != is {
		*d = append(*d, field+": "+was+" → "+is)
	}
}

func (d *Diff) String() string { return strings.Join(*d, "; ") }

const none = "(none)"

// Show prints a value for a detail. Text that could pass for another field or list item is quoted.
func Show(value any) string {
	if list, ok := value.([]string); ok {
		items := make([]string, len(list))
		for i, item := range list {
			items[i] = quoteIfAny(item, ` []";→`)
		}
		return "[" + strings.Join(items, " ") + "]"
	}
	if text, ok := value.(string); ok && text != "" {
		return quoteIfAny(text, `";→`)
	}
	if text := fmt.Sprint(value); text != "" {
		return text
	}
	return none
}

func quoteIfAny(text, characters string) string {
	if text == "" || text == none || strings.ContainsAny(text, characters) {
		return strconv.Quote(text)
	}
	return text
}
