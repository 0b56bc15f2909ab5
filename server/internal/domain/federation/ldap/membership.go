package ldap

import (
	"regexp"
	"slices"
	"strings"

	"github.com/go-ldap/ldap/v3"
)

// FoldDN returns the form in which DNs are compared: in one letter case, with one way of escaping and no optional spaces.
func FoldDN(dn string) string {
	if parsed, err := ldap.ParseDN(dn); err == nil {
		dn = parsed.String()
	}
	return strings.ToLower(dn)
}

// uniqueSuffix may follow the DN in a uniqueMember.
var uniqueSuffix = regexp.MustCompile(`#'[01]*'B$`)

// resolve gives each person their groups. Groups may contain each other in a circle.
func (s *Snapshot) resolve() {
	// Most members are spelt as their entries are, so each spelling is parsed once.
	folded := map[string]string{}
	fold := func(dn string) string {
		if folded[dn] == "" {
			folded[dn] = FoldDN(uniqueSuffix.ReplaceAllString(dn, ""))
		}
		return folded[dn]
	}
	byMember, byUID, bySID, isGroup := map[string][]*Group{}, map[string][]*Group{}, map[string][]*Group{}, map[string]bool{}
	for _, g := range s.Groups {
		for _, dn := range g.members {
			byMember[fold(dn)] = append(byMember[fold(dn)], g)
		}
		for _, uid := range g.uids {
			byUID[uid] = append(byUID[uid], g)
		}
		if isGroup[g.DN] = true; g.sid != "" {
			bySID[g.sid] = []*Group{g}
		}
	}
	// A filter such as (memberOf=…) matches the groups inside that one too.
	s.People = slices.DeleteFunc(s.People, func(p *Person) bool { return isGroup[p.DN] && len(p.uids) == 0 })
	for _, p := range s.People {
		next := slices.Concat(byMember[fold(p.DN)], bySID[p.primarySID])
		for _, uid := range p.uids {
			next = append(next, byUID[uid]...)
		}
		for seen := map[*Group]bool{}; len(next) > 0; next = next[1:] {
			if g := next[0]; !seen[g] {
				seen[g], p.Groups, next = true, append(p.Groups, g), append(next, byMember[fold(g.DN)]...)
			}
		}
	}
}
