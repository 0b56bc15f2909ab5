package roster

import (
	"encoding/hex"
	"iter"
	"slices"
	"strings"
	"unicode/utf8"

	"github.com/go-ldap/ldap/v3"
)

// isPerson is false for the groups, computers and contacts that csvde lists among the people.
func (t *table) isPerson(r record) bool {
	if t.classColumn < 0 || r.cell(t.classColumn) == "" || r.problem != "" {
		return true
	}
	class := strings.ToLower(r.cell(t.classColumn))
	has := func(word string) bool { return strings.Contains(class, word) }
	return slices.ContainsFunc([]string{"user", "person", "posixaccount"}, has) && !has("computer") && !has("contact")
}

// unhex undoes X'c3a9', which csvde writes for a value that is not ASCII.
func unhex(cell string) string {
	if !strings.Contains(cell, "X'") {
		return cell
	}
	values := strings.SplitN(cell, ";", maxGroups+1)
	for i, value := range values {
		if digits, ok := strings.CutPrefix(value, "X'"); ok && strings.HasSuffix(digits, "'") {
			if text, err := hex.DecodeString(strings.TrimSuffix(digits, "'")); err == nil && utf8.Valid(text) {
				values[i] = tidy(string(text))
			}
		}
	}
	return strings.Join(values, ";")
}

func isDN(cell string) bool { return len(cell) > 3 && strings.EqualFold(cell[:3], "cn=") }

// commonNames yields the group's own name from each distinguished name in a list.
func commonNames(cell string) iter.Seq[string] {
	const longestDN = 2000
	return func(yield func(string) bool) {
		for text := range strings.FieldsFuncSeq(cell, func(r rune) bool { return strings.ContainsRune(";|\n", r) }) {
			if len(text) <= longestDN {
				if dn, err := ldap.ParseDN(text); err == nil && len(dn.RDNs) > 0 && len(dn.RDNs[0].Attributes) > 0 {
					text = dn.RDNs[0].Attributes[0].Value
				}
			}
			if !yield(text) {
				return
			}
		}
	}
}
