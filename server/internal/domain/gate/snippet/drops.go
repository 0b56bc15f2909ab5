package snippet

import (
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/internal/untrusted"
)

// drops says which untrusted headers a snippet removes, in the form that each proxy can take.
type drops struct {
	// kept are passed by the operator, or set by the proxy itself.
	kept untrusted.Passed
}

func newDrops(passed untrusted.Passed) drops {
	return drops{kept: append(untrusted.Passed{"X-Forwarded-For", "X-Forwarded-Host", "X-Forwarded-Proto"}, passed...)}
}

// Names is for nginx, which has no wildcards.
func (d drops) Names() []string { return slices.DeleteFunc(untrusted.Names(), d.kept.Has) }

// Wildcards is for Caddy. A wildcard takes no exceptions, so a family with a kept member is listed by name.
// Remote-* is left out: by this step it holds Stagedoor's answer.
func (d drops) Wildcards() (patterns []string) {
	names := d.Names()
	for _, family := range untrusted.Families() {
		if slices.ContainsFunc(d.kept, family.Has) {
			continue
		}
		if names = slices.DeleteFunc(names, family.Has); family.Prefix != "Remote-" {
			patterns = append(patterns, family.Prefix+"*")
		}
	}
	return append(patterns, names...)
}

// Regexp is for Traefik, in lines to be joined. It matches every spelling, but for the usual one of a kept header.
func (d drops) Regexp() (lines []string) {
	const anyMark, oddMark = "[^a-z0-9]", "[^a-z0-9-]"
	spell := strings.NewReplacer("-", anyMark, "*", ".*").Replace
	for _, pattern := range append(d.Wildcards(), "Remote-*") {
		lines = append(lines, spell(pattern))
	}
	for _, name := range d.kept {
		for i := range name {
			if name[i] == '-' && untrusted.Is(name) {
				lines = append(lines, spell(name[:i])+oddMark+spell(name[i+1:]))
			}
		}
	}
	return lines
}

// Marks are the characters besides letters, digits and dashes that a header's name can have.
func (drops) Marks() []string { return strings.Split("_.~!#$%&'*+^`|", "") }
