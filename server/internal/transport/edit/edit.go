// Package edit turns the API's requests into changes to the domains' values, for the API, the commands and
// the configuration file alike. A field that a request leaves out stays as it is.
package edit

// assign sets a field only if the request sent it.
func assign[T any](field, sent *T) {
	if sent != nil {
		*field = *sent
	}
}

// value returns what p points to, or the zero value.
func value[T any](p *T) (v T) {
	if p != nil {
		v = *p
	}
	return v
}

func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}
