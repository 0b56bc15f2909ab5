package account

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// FilledBy reports whether a source's group of this name counts as this one.
func (g *Group) FilledBy(source string) bool {
	return slices.Contains(strings.Fields(g.Sources), source)
}

// isCalled keeps a second group there, with a name that only folds to this one's, from filling it.
// The name of one that was mapped was typed by someone else, so there the case of ASCII letters may differ.
func (g *Group) isCalled(name, source string) bool {
	return g.Name == name || g.Source != source && len(g.Name) == len(name) && strings.EqualFold(g.Name, name)
}

// AddOutsideGroup makes a group for one at a source, unless the name is taken.
func (s *Service) AddOutsideGroup(ctx context.Context, name, source, directoryID string) error {
	if taken, err := s.store.GroupByName(ctx, name); taken != nil || err != nil {
		return err
	}
	g := s.newGroup(ctx, name)
	g.Source, g.Sources, g.DirectoryID = source, source, directoryID
	return s.store.AddGroup(ctx, *g)
}

// FollowGroup ties a group that the directory fills to one of its entries. If the directory made it, it takes the entry's name where that is free.
func (s *Service) FollowGroup(ctx context.Context, id, directoryID, name string) error {
	g, err := s.store.Group(ctx, id)
	if g == nil || !g.FilledBy(Directory) {
		return err
	}
	if g.DirectoryID != directoryID {
		g.DirectoryID = directoryID
		if err := s.store.SaveGroupSources(ctx, g); err != nil {
			return err
		}
	}
	if other, err := s.store.GroupByName(ctx, name); err != nil || g.Name == name || !g.NamedByDirectory() || other != nil && other.ID != id {
		return err
	}
	return s.rename(ctx, g, name)
}

// NamedByDirectory reports whether the group follows a rename there. One that others fill too keeps the name by which they find it.
func (g *Group) NamedByDirectory() bool { return g.Source == Directory && g.Sources == Directory }

// MapGroup says which sources fill a group. Without that, whoever can name a group there could get into the one here.
func (s *Service) MapGroup(ctx context.Context, id string, sources, known []string) error {
	for _, source := range sources {
		if !slices.Contains(known, source) {
			return apperr.Invalid("sources", "%.60q is no source of groups. The sources are: %s.", source, strings.Join(known, ", "))
		}
	}
	return s.remap(ctx, id, func([]string) []string { return slices.Compact(slices.Sorted(slices.Values(sources))) })
}

// remap takes out the members of the sources that go. It does so first as well as last, so that a crash leaves none that nothing would remove.
func (s *Service) remap(ctx context.Context, id string, change func([]string) []string) error {
	var gone []string
	ctx = context.WithoutCancel(ctx)
	err := s.withGroup(ctx, id, func(_ context.Context, g *Group) error {
		kept := change(strings.Fields(g.Sources))
		gone = slices.DeleteFunc(strings.Fields(g.Sources), func(source string) bool { return slices.Contains(kept, source) })
		return nil
	})
	if err == nil {
		err = s.emptyGroup(ctx, id, gone...)
	}
	if err != nil {
		return err
	}
	return s.withGroup(ctx, id, func(ctx context.Context, g *Group) error {
		was := strings.Fields(g.Sources)
		if g.Sources = strings.Join(change(slices.Clone(was)), " "); !g.FilledBy(g.Source) {
			g.Source = Local
		}
		if !g.FilledBy(Directory) {
			g.DirectoryID = ""
		}
		var diff audit.Diff
		if diff.Note("sources", was, strings.Fields(g.Sources)); len(diff) == 0 {
			return nil
		}
		return errors.Join(s.store.SaveGroupSources(ctx, g), s.emptyGroup(ctx, id, gone...), s.audit.Record(ctx, audit.GroupMap, diff.String(), g.target()))
	})
}

// DropSource takes everyone out of the groups that a provider gave them. With forget, the groups are no longer its own either.
func (s *Service) DropSource(ctx context.Context, source string, forget bool) error {
	groups, err := s.store.Groups(ctx)
	for _, g := range groups {
		switch {
		case err != nil || !g.FilledBy(source):
		case forget:
			err = s.remap(ctx, g.ID, func(all []string) []string { return slices.DeleteFunc(all, func(s string) bool { return s == source }) })
		default:
			if err = s.emptyGroup(ctx, g.ID, source); err == nil {
				err = s.store.Atomic(ctx, func(ctx context.Context) error { return s.pruneGroups(ctx, []string{g.Name}) })
			}
		}
	}
	return err
}

// emptyGroup takes as many short transactions as it needs.
func (s *Service) emptyGroup(ctx context.Context, id string, sources ...string) error {
	var members []string
	after := ""
	return s.store.InBatches(ctx, func(ctx context.Context) (bool, error) {
		g, err := s.store.Group(ctx, id)
		if g == nil || len(sources) == 0 {
			return true, err
		}
		if len(members) == 0 {
			if members, err = s.store.MembersBySource(ctx, id, sources[0], after); len(members) == 0 {
				sources, after = sources[1:], ""
			}
			return false, err
		}
		was, err := s.store.User(ctx, members[0])
		if after, members = members[0], members[1:]; was == nil {
			return false, err
		}
		u := *was
		u.setGroups(sources[0], slices.DeleteFunc(u.GroupsFrom(sources[0]), func(name string) bool { return name == g.Name }))
		return false, s.save(ctx, was, &u)
	})
}
