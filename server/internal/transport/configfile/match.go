package configfile

import (
	"cmp"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
)

// item is one entry of the file.
type item struct {
	*section
	path    string
	written object
	// id is that of the stored entry, once there is one.
	id    string
	notes []string
}

func (it *item) name() string { return as[string](it.written["name"]) }

// items returns a section's entries, each with the id of the stored one that it describes.
func (f *File) items(s *section, stored []entry) (items []*item) {
	switch written := f.sections[s.key].(type) {
	case object:
		return []*item{{section: s, path: s.key, written: written, id: s.key}}
	case []any:
		for i, fields := range written {
			items = append(items, &item{section: s, path: index(s.key, i), written: as[object](fields)})
		}
	}
	free := slices.Clone(stored)
	// The surest signs go first. An app that is found by its address has been renamed, and keeps its id, keys and limits.
	for _, same := range []func(written, stored object) bool{
		func(w, e object) bool { return identity(w) != "" && identity(w) == identity(e) },
		func(w, e object) bool {
			return sameName(as[string](w["name"]), as[string](e["name"])) && sameAddress(w, e)
		},
		func(w, e object) bool { return sameName(as[string](w["name"]), as[string](e["name"])) && mayBe(w, e) },
		sameAddress,
	} {
		for _, it := range items {
			if it.id != "" {
				continue
			}
			if i := slices.IndexFunc(free, func(e entry) bool { return same(it.written, e.fields) }); i >= 0 {
				it.id = free[i].id
				free = slices.Delete(free, i, i+1)
			}
		}
	}
	return items
}

// checkTakeovers refuses an entry at the address of an app that another entry matched only by name. If that app was really renamed,
// its limits would move away with the name, and leave the address open.
func (a *application) checkTakeovers() error {
	unnamed := slices.DeleteFunc(slices.Clone(a.items), func(it *item) bool { return it.key != "apps" || identity(it.written) != "" })
	for _, moved := range unnamed {
		was := byID(a.before["apps"], moved.id)
		if was == nil || sameAddress(moved.written, was.fields) {
			continue
		}
		for _, other := range unnamed {
			if sameAddress(other.written, was.fields) {
				return a.file.fault(a.file.lines[other.path], "%s has the address of the stored %s, whose name another entry has; write id: %s in the one that is that app",
					other.title(other.name()), other.title(was.name), was.id)
			}
		}
	}
	return nil
}

// mayBe keeps the --upstream app and any other from being taken for each other by name.
func mayBe(written, stored object) bool {
	if stored["from_flags"] == true {
		return written["url"] == nil && written["id"] == nil && written["from_flags"] != false
	}
	return written["from_flags"] != true
}

func sameAddress(written, stored object) bool {
	if isEmpty(written["url"]) || isEmpty(stored["url"]) {
		return false
	}
	address, err := origin.Parse(as[string](written["url"]))
	return err == nil && address.String() == stored["url"]
}

// respell undoes the two usual differences in spelling, which would each cost an unchanged app a trial save at every start.
func respell(wanted, stored object) {
	if sameAddress(wanted, stored) {
		wanted["url"] = stored["url"]
	}
	if groups, ok := wanted["groups"].([]any); ok && len(groups) > 1 {
		wanted["groups"] = slices.SortedFunc(slices.Values(groups), func(a, b any) int { return cmp.Compare(as[string](a), as[string](b)) })
	}
}
