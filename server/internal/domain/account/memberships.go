package account

import (
	"cmp"
	"context"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// AddMembership is for the store. With no sources, the membership is only local.
func (u *User) AddMembership(group string, sources []string) {
	if u.Groups = append(u.Groups, group); len(sources) == 0 {
		return
	}
	if u.GroupSources == nil {
		u.GroupSources = map[string][]string{}
	}
	u.GroupSources[group] = sources
}

func (u *User) sourcesOf(group string) []string {
	if sources := u.GroupSources[group]; sources != nil || !slices.Contains(u.Groups, group) {
		return sources
	}
	return []string{Local}
}

// GroupsFrom returns the groups that one source gives the user.
func (u *User) GroupsFrom(source string) []string {
	return slices.DeleteFunc(slices.Clone(u.Groups), func(group string) bool { return !slices.Contains(u.sourcesOf(group), source) })
}

// setGroups replaces what one source gives the user, and returns the last of the names if they do not fit.
// It makes new lists, so a copy of the user keeps its own.
func (u *User) setGroups(source string, names []string) (left []string) {
	sources := map[string][]string{}
	for _, group := range u.Groups {
		if others := slices.DeleteFunc(slices.Clone(u.sourcesOf(group)), func(s string) bool { return s == source }); len(others) > 0 {
			sources[group] = others
		}
	}
	for _, group := range names {
		if sources[group] == nil && len(sources) >= maxGroups {
			left = append(left, group)
		} else if !slices.Contains(sources[group], source) {
			sources[group] = slices.Sorted(slices.Values(append(sources[group], source)))
		}
	}
	u.Groups, u.GroupSources = []string{}, nil
	for _, group := range slices.Sorted(maps.Keys(sources)) {
		if slices.Equal(sources[group], []string{Local}) {
			sources[group] = nil
		}
		u.AddMembership(group, sources[group])
	}
	return left
}

// setLocalGroups takes a list as the API shows it. Naming a group that only others give does not make it a local one too,
// or saving a form would keep someone in it after they had left it there.
func (s *Service) setLocalGroups(ctx context.Context, u *User, names []string) error {
	names, err := s.EnsureGroups(ctx, names)
	if err != nil {
		return err
	}
	names = slices.DeleteFunc(names, func(group string) bool {
		return u.GroupSources[group] != nil && !slices.Contains(u.GroupSources[group], Local)
	})
	if len(u.setGroups(Local, names)) > 0 {
		return apperr.Invalid("groups", "A person can be in %d groups, with those from the directory and providers.", maxGroups)
	}
	return nil
}

// UsedFirst orders names so that, of more groups than a person can be in, those that apps go by are kept.
func UsedFirst(names []string, inUse map[string]bool) []string {
	rank := map[bool]int{true: 0, false: 1}
	return slices.Compact(slices.SortedFunc(slices.Values(names), func(a, b string) int {
		return cmp.Or(rank[inUse[a]]-rank[inUse[b]], strings.Compare(a, b))
	}))
}

// maxOffered bounds the work, and the new groups, of one sign-in.
const maxOffered = 1000

// SetOutsideGroups makes a person's groups from a provider those that it names, and says which were left out and why.
func (s *Service) SetOutsideGroups(ctx context.Context, id, source string, offered []string) (skipped []string, err error) {
	err = s.with(ctx, id, func(ctx context.Context, was *User) error {
		var names []string
		fresh := map[string]string{}
		for _, outside := range offered[:min(len(offered), maxOffered)] {
			name, err := CleanGroup(outside)
			if err != nil || strings.TrimSpace(outside) != outside {
				skipped = append(skipped, fmt.Sprintf("%.80q cannot be a group's name", outside))
				continue
			}
			switch g, err := s.store.GroupByName(ctx, name); {
			case err != nil:
				return err
			case g == nil:
				fresh[GroupKey(name)] = cmp.Or(fresh[GroupKey(name)], name)
				names = append(names, fresh[GroupKey(name)])
			case g.FilledBy(source) && g.isCalled(name, source):
				names = append(names, g.Name)
			case g.FilledBy(source):
				skipped = append(skipped, audit.Show(name)+" is not quite the name of "+audit.Show(g.Name))
			default:
				skipped = append(skipped, audit.Show(g.Name)+" is another group here until a superadmin maps it")
			}
		}
		inUse, err := s.store.GroupsInUse(ctx)
		u := *was
		if left := len(u.setGroups(source, UsedFirst(names, inUse))) + max(len(offered)-maxOffered, 0); left > 0 {
			skipped = append(skipped, fmt.Sprintf("%d are beyond the %d that a person can be in", left, maxGroups))
		}
		for _, name := range u.Groups {
			if err == nil && fresh[GroupKey(name)] != "" {
				err = s.AddOutsideGroup(ctx, name, source, "")
			}
		}
		if err != nil || sameGroups(was, &u) {
			return err
		}
		if err := s.save(ctx, was, &u); err != nil {
			return err
		}
		return s.pruneGroups(ctx, slices.DeleteFunc(was.GroupsFrom(source), func(name string) bool { return slices.Contains(u.Groups, name) }))
	})
	return skipped, err
}

// pruneGroups deletes those that a provider made and nobody needs. Otherwise one person could add groups without end, and lie in wait under their names.
func (s *Service) pruneGroups(ctx context.Context, names []string) error {
	if len(names) == 0 {
		return nil
	}
	inUse, err := s.store.GroupsInUse(ctx)
	if err != nil {
		return err
	}
	for _, name := range names {
		g, err := s.store.GroupByName(ctx, name)
		if g != nil && !inUse[name] && isProvider(g.Source) && g.Sources == g.Source {
			err = s.store.DeleteIdleGroup(ctx, g)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

// dropProvidersGroups takes away what any provider gives the user, and returns those groups.
func (u *User) dropProvidersGroups() (names []string) {
	for _, source := range slices.Concat(slices.Collect(maps.Values(u.GroupSources))...) {
		if isProvider(source) {
			names = append(names, u.GroupsFrom(source)...)
			u.setGroups(source, nil)
		}
	}
	return names
}

func sameGroups(a, b *User) bool {
	return slices.Equal(a.Groups, b.Groups) && maps.EqualFunc(a.GroupSources, b.GroupSources, slices.Equal)
}
