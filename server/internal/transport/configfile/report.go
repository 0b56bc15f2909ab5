package configfile

import (
	"fmt"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/transport/configfile/schema"
)

// Report is what applying a file did. It compares what was stored before with what was stored after, so it includes what followed from a change.
type Report struct {
	// Differences has a heading for each entry that changed, and a line for each of its fields.
	Differences []string
	// Notes say where the installation still differs from the file, and what is left to do.
	Notes                   []string
	Added, Changed, Deleted int
}

// Summary counts the entries.
func (r *Report) Summary() string {
	return fmt.Sprintf("%d added, %d changed, %d deleted", r.Added, r.Changed, r.Deleted)
}

func (a *application) report(after state) *Report {
	r := &Report{}
	for _, s := range a.sections() {
		for _, is := range after[s.key] {
			r.compare(s, byID(a.before[s.key], is.id), &is)
			if _, isList := a.file.sections[s.key].([]any); isList && !is.spared && !a.lists(s, is.id) && byID(a.before[s.key], is.id) != nil {
				r.Notes = append(r.Notes, s.title(is.name)+" is not in the file, and stays")
			}
		}
		for _, was := range a.before[s.key] {
			if byID(after[s.key], was.id) == nil {
				r.Deleted++
				r.Differences = append(r.Differences, strings.TrimSuffix("- "+s.title(was.name)+" ("+was.loss+")", " ()"))
				if s.key == "apps" {
					r.Notes = append(r.Notes, s.title(was.name)+": API keys that are limited to it will open it again only if it comes back with id: "+was.id)
				}
			}
		}
	}
	for _, it := range a.items {
		if is := byID(after[it.key], it.id); is != nil {
			for _, note := range slices.Concat(keptFields(it.written, is.fields, it.defaults(is.fields), shapeOf(it.key), ""), it.notes, unfinished(it.key, is), a.deserted(it, is, after)) {
				r.Notes = append(r.Notes, it.title(is.name)+": "+note)
			}
		}
	}
	return r
}

// unfinished names a secret that the domains let an entry do without, though it will hardly work.
func unfinished(key string, e *entry) []string {
	switch client := as[object](e.fields["oidc"]); {
	case client != nil && client["public"] != true && client["client_secret"] == nil:
		return []string{"it has no client secret yet; make one on its screen, or name it as oidc.client_secret: " + howToName}
	case key == "email" && !isEmpty(e.fields["username"]) && e.fields["password"] == nil:
		return []string{"it has a username and no password; name one as password: " + howToName}
	}
	return nil
}

func (r *Report) compare(s *section, was, is *entry) {
	shape := shapeOf(s.key)
	if was == nil {
		r.Added++
		r.Differences = append(r.Differences, "+ "+s.title(is.name))
		// Against the defaults of no preset, so that what a preset brings is shown.
		fields := without(s.defaults(nil), is.fields, shape)
		for _, f := range shape.Fields {
			if value, ok := fields[f.Name]; ok && f.Name != "name" && (f.Name != "id" || fields["oidc"] != nil) {
				r.line("%s: %s", f.Name, show(value, f.Shape))
			}
		}
	} else if !equal(was.fields, is.fields) || was.damage != nil && is.damage == nil {
		r.Changed++
		r.Differences = append(r.Differences, "~ "+s.title(is.name))
		r.compareValues("", was.fields, is.fields, shape)
	}
}

func (r *Report) line(format string, args ...any) {
	r.Differences = append(r.Differences, "    "+fmt.Sprintf(format, args...))
}

func (r *Report) compareValues(path string, was, is any, s *schema.Shape) {
	switch {
	case equal(was, is):
	case s.Fields != nil:
		for _, f := range s.Fields {
			r.compareValues(join(path, f.Name), as[object](was)[f.Name], as[object](is)[f.Name], f.Shape)
		}
	case s.Items != nil && s.Items.Fields != nil:
		r.line("%s:", path)
		r.compareLists(as[[]any](was), as[[]any](is), s.Items)
	case s.Secret && was != nil && is != nil:
		r.line("%s: (secret) → (another secret)", path)
	default:
		r.line("%s: %s → %s", path, show(was, s), show(is, s))
	}
}

func (r *Report) compareLists(was, is []any, s *schema.Shape) {
	added, shown := slices.Clone(is), len(r.Differences)
	for _, item := range was {
		if i := slices.IndexFunc(added, func(other any) bool { return equal(item, other) }); i >= 0 {
			added = slices.Delete(added, i, i+1)
		} else {
			r.line("  - %s", show(item, s))
		}
	}
	for _, item := range added {
		r.line("  + %s", show(item, s))
	}
	if len(r.Differences) == shown {
		r.line("  (the same, in another order)")
	}
}
