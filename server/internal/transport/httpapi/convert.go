package httpapi

import (
	"cmp"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// value returns what p points to, or the zero value.
func value[T any](p *T) (v T) {
	if p != nil {
		v = *p
	}
	return v
}

// optional is the inverse of value.
func optional[T comparable](v T) *T {
	var zero T
	if v == zero {
		return nil
	}
	return &v
}

// each converts a list, into one that is never null in JSON.
func each[From, To any](list []From, convert func(From) To) []To {
	converted := make([]To, len(list))
	for i, item := range list {
		converted[i] = convert(item)
	}
	return converted
}

func orEmpty(list []string) []string { return append([]string{}, list...) }

func pageSize(limit *int) (int, error) {
	if limit != nil && (*limit < 1 || *limit > 500) {
		return 0, apperr.Invalid("limit", "limit must be from 1 to 500.")
	}
	return cmp.Or(value(limit), 50), nil
}
