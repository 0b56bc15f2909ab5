// Package text prepares people's one-line text for storage.
package text

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/unicode/norm"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// Clean trims and normalises optional text, and refuses what is too long or not one line.
func Clean(field, text string, maxRunes int) (string, error) {
	text = norm.NFC.String(strings.TrimSpace(text))
	name := strings.ReplaceAll(field, "_", " ")
	if !utf8.ValidString(text) || strings.ContainsFunc(text, invisible) {
		return "", apperr.Invalid(field, "The %s must be one line of text with no control characters.", name)
	}
	if utf8.RuneCountInString(text) > maxRunes {
		return "", apperr.Invalid(field, "The %s is too long. Use at most %d characters.", name, maxRunes)
	}
	return text, nil
}

// Required is Clean for text that may not be empty.
func Required(field, text string, maxRunes int) (string, error) {
	text, err := Clean(field, text, maxRunes)
	if err == nil && text == "" {
		err = apperr.Invalid(field, "Enter a %s.", strings.ReplaceAll(field, "_", " "))
	}
	return text, err
}

// Force makes any bytes storable. It is for text that cannot be refused, such as a User-Agent.
func Force(text string, maxBytes int) string {
	text = strings.ToValidUTF8(text[:min(len(text), maxBytes)], "\uFFFD")
	return strings.Map(func(r rune) rune {
		if invisible(r) {
			return utf8.RuneError
		}
		return r
	}, text)
}

// invisible includes the direction overrides, which make one name look like another.
func invisible(r rune) bool {
	return unicode.IsControl(r) || r >= 0x2028 && r <= 0x202E || r >= 0x2066 && r <= 0x2069
}
