// Package urlpath matches request paths in every way that an app might read them.
package urlpath

import (
	"cmp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// Readings are the paths that apps might take one request's path to mean.
type Readings struct {
	first string
	rest  []string
	// unknown marks a path too tangled to enumerate: it is never public, and every rule applies.
	unknown bool
}

const (
	maxReadings = 128
	maxBytes    = 256 << 10
)

// Read applies the steps that servers and frameworks take, in every order and any number of times.
func Read(path string) Readings {
	if !strings.HasPrefix(path, "/") {
		return Readings{unknown: true}
	}
	if plain(path) {
		return Readings{first: path}
	}
	// Python's http.server reads the request line as Latin-1, and drops these two bytes as spaces.
	trimmed := path
	for strings.HasSuffix(trimmed, "\x85") || strings.HasSuffix(trimmed, "\xa0") {
		trimmed = trimmed[:len(trimmed)-1]
	}
	return explore(slices.Compact([]string{decodeInert(path), decodeInert(trimmed)}))
}

// explore adds every reading that the steps lead to.
func explore(found []string) Readings {
	steps := []func(string) string{
		decodeAll, decodeDots, decodeButSlashes, backslashes, dropParameters, cutAtSemicolon, cutAtEnd,
		mergeSlashes, dropAuthority, resolveDots, trimSegments, fromLatin1,
	}
	size := 0
	for i := 0; i < len(found); i++ {
		if size += len(found[i]); len(found) > maxReadings || size > maxBytes || exotic(found[i]) {
			return Readings{unknown: true}
		}
		for _, step := range steps {
			if next := step(found[i]); !slices.Contains(found, next) {
				found = append(found, next)
			}
		}
	}
	return Readings{first: found[0], rest: found[1:]}
}

// plain reports whether no step could change the path, as is true of nearly every request.
func plain(path string) bool {
	for i := 1; i < len(path); i++ {
		switch c := path[i]; {
		case c <= ' ' || c > '~' || c == '%' || c == '\\' || c == ';' || c == '#' || c == '?':
			return false
		case c == '/' && (path[i-1] == '/' || path[i-1] == '.'):
			return false
		}
	}
	return path[len(path)-1] != '.'
}

// exotic spots what only a few servers turn into dots and slashes: %u escapes, overlong UTF-8 and their full-width forms.
func exotic(path string) bool {
	for _, mark := range []string{"%u00", "%U00", "\xc0\xae", "\xc0\xaf", "\xc1\x9c", "\xe0\x80", "．．", "．.", ".．", "‥", "..／", "..＼"} {
		if strings.Contains(path, mark) {
			return true
		}
	}
	return false
}

func decode(path string, wanted func(byte) bool) string {
	out := make([]byte, 0, len(path))
	for i := 0; i < len(path); i++ {
		if path[i] == '%' && i+2 < len(path) {
			if b, err := strconv.ParseUint(path[i+1:i+3], 16, 8); err == nil && wanted(byte(b)) {
				out = append(out, byte(b))
				i += 2
				continue
			}
		}
		out = append(out, path[i])
	}
	return string(out)
}

// decodeInert undoes the escapes that browsers add to spaces and letters, so that such paths can be public at all.
func decodeInert(path string) string {
	return decode(path, func(b byte) bool { return b == ' ' || b > 0x7f })
}

func decodeAll(path string) string { return decode(path, func(byte) bool { return true }) }

func decodeDots(path string) string { return decode(path, func(b byte) bool { return b == '.' }) }

func decodeButSlashes(path string) string { return decode(path, func(b byte) bool { return b != '/' }) }

// fromLatin1 reads each byte that is not UTF-8 as a letter of its own, as Python and older Java servers do.
func fromLatin1(path string) string {
	if utf8.ValidString(path) {
		return path
	}
	out := make([]byte, 0, 2*len(path))
	for len(path) > 0 {
		r, size := utf8.DecodeRuneInString(path)
		if size == 1 {
			r = rune(path[0])
		}
		out, path = utf8.AppendRune(out, r), path[size:]
	}
	return string(out)
}

func backslashes(path string) string { return strings.ReplaceAll(path, `\`, "/") }

func dropParameters(path string) string {
	return mapSegments(path, func(segment string) string {
		segment, _, _ = strings.Cut(segment, ";")
		return segment
	})
}

func cutAtSemicolon(path string) string {
	path, _, _ = strings.Cut(path, ";")
	return path
}

func cutAtEnd(path string) string {
	if i := strings.IndexAny(path, "?#\x00"); i >= 0 {
		return path[:i]
	}
	return path
}

func mergeSlashes(path string) string {
	for strings.Contains(path, "//") {
		path = strings.ReplaceAll(path, "//", "/")
	}
	return path
}

// dropAuthority reads //host/path as a URL parser does.
func dropAuthority(path string) string {
	if !strings.HasPrefix(path, "//") {
		return path
	}
	_, rest, _ := strings.Cut(strings.TrimLeft(path, "/"), "/")
	return "/" + rest
}

func resolveDots(path string) string {
	segments := strings.Split(path[1:], "/")
	var kept []string
	for i, segment := range segments {
		if segment != "." && segment != ".." {
			kept = append(kept, segment)
			continue
		}
		if segment == ".." && len(kept) > 0 {
			kept = kept[:len(kept)-1]
		}
		if i == len(segments)-1 {
			kept = append(kept, "")
		}
	}
	return "/" + strings.Join(kept, "/")
}

// trimSegments drops what URL parsers and Windows ignore: control bytes, outer spaces and trailing dots.
func trimSegments(path string) string {
	return mapSegments(path, func(segment string) string {
		segment = strings.Trim(string(slices.DeleteFunc([]byte(segment), func(b byte) bool { return b < ' ' })), " ")
		return cmp.Or(strings.TrimRight(segment, ". "), segment)
	})
}

func mapSegments(path string, change func(string) string) string {
	segments := strings.Split(path, "/")
	for i, segment := range segments {
		segments[i] = change(segment)
	}
	return strings.Join(segments, "/")
}
