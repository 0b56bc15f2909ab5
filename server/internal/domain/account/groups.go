package account

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// Group is a named set of people. Apps refer to it by name.
type Group struct {
	ID, Name  string
	CreatedAt time.Time
	CreatedBy string
	// Source is where it came from. Sources, with spaces between, are those whose groups of this name fill it.
	Source, Sources string
	// DirectoryID is that of the directory's group that fills it, once a sync has found one.
	DirectoryID string
	MemberCount int `gorm:"->"`
}

func (g *Group) target() audit.Target { return audit.Target{Type: "group", ID: g.ID, Name: g.Name} }

// GroupStore keeps groups. Names are unique in any letter case.
type GroupStore interface {
	Groups(ctx context.Context) ([]Group, error)
	Group(ctx context.Context, id string) (*Group, error)
	GroupByName(ctx context.Context, name string) (*Group, error)
	CountMembers(ctx context.Context, groupID string) (int, error)
	AddGroup(ctx context.Context, g Group) error
	// RenameGroup also renames it wherever an app or a provider refers to it.
	RenameGroup(ctx context.Context, g *Group, name string) error
	DeleteGroup(ctx context.Context, g *Group) error
	// DeleteIdleGroup deletes it unless it has members, or a provider gives it to newcomers.
	DeleteIdleGroup(ctx context.Context, g *Group) error
	AppsUsingGroup(ctx context.Context, name string) ([]string, error)
	// GroupsInUse has the names that any app refers to.
	GroupsInUse(ctx context.Context) (map[string]bool, error)
	SaveGroupSources(ctx context.Context, g *Group) error
	// MembersBySource returns a page of the ids of those whom a source has put in a group, in order.
	MembersBySource(ctx context.Context, groupID, source, afterID string) ([]string, error)
	// InBatches repeats step in short transactions until it is done.
	InBatches(ctx context.Context, step func(context.Context) (done bool, err error)) error
}

// maxGroups keeps the Remote-Groups header within what servers accept.
const maxGroups = 100

// CleanGroups checks group names and drops repeats.
func CleanGroups(names []string) ([]string, error) {
	if len(names) > maxGroups {
		return nil, apperr.Invalid("groups", "Use at most %d groups.", maxGroups)
	}
	cleaned := make([]string, 0, len(names))
	for _, name := range names {
		name, err := cleanGroup("groups", name)
		if err != nil {
			return nil, err
		}
		if !slices.ContainsFunc(cleaned, func(other string) bool { return GroupKey(other) == GroupKey(name) }) {
			cleaned = append(cleaned, name)
		}
	}
	return cleaned, nil
}

// GroupKey returns the form in which group names are compared.
func GroupKey(name string) string { return strings.ToLower(name) }

// CleanGroup checks one name.
func CleanGroup(name string) (string, error) { return cleanGroup("groups", name) }

func cleanGroup(field, name string) (string, error) {
	name, err := text.Clean(field, name, 64)
	if err != nil || name == "" || name == "-" || strings.Contains(name, ",") {
		return "", apperr.Invalid(field, `A group's name has 1 to 64 characters and no comma, and is not "-".`)
	}
	return name, nil
}

// EnsureGroups makes the groups that do not exist yet, and returns every name as it is stored, sorted.
// Call it inside a transaction.
func (s *Service) EnsureGroups(ctx context.Context, names []string) ([]string, error) {
	names, err := CleanGroups(names)
	if err != nil {
		return nil, err
	}
	for i, name := range names {
		g, err := s.store.GroupByName(ctx, name)
		if g == nil && err == nil {
			g = s.newGroup(ctx, name)
			err = s.store.AddGroup(ctx, *g)
		}
		if err != nil {
			return nil, err
		}
		names[i] = g.Name
	}
	slices.Sort(names)
	return names, nil
}

func (s *Service) newGroup(ctx context.Context, name string) *Group {
	return &Group{ID: uuid.NewString(), Name: name, Source: Local, CreatedAt: s.now(), CreatedBy: audit.Creator(ctx)}
}

// Groups lists every group by name.
func (s *Service) Groups(ctx context.Context) ([]Group, error) { return s.store.Groups(ctx) }

// FindGroup returns the group with this id or name, or a not_found apperr.
func (s *Service) FindGroup(ctx context.Context, idOrName string) (*Group, error) {
	idOrName = text.Force(strings.TrimSpace(idOrName), 1000)
	g, err := s.store.Group(ctx, idOrName)
	if g == nil && err == nil {
		g, err = s.store.GroupByName(ctx, idOrName)
	}
	if g == nil && err == nil {
		err = apperr.New(apperr.NotFound, "There is no such group.")
	}
	return g, err
}

// CountMembers fills in a group's MemberCount.
func (s *Service) CountMembers(ctx context.Context, g *Group) (err error) {
	g.MemberCount, err = s.store.CountMembers(ctx, g.ID)
	return err
}

// CreateGroup makes an empty group.
func (s *Service) CreateGroup(ctx context.Context, name string) (*Group, error) {
	name, err := cleanGroup("name", name)
	if err != nil {
		return nil, err
	}
	g := s.newGroup(ctx, name)
	return g, s.store.Atomic(ctx, func(ctx context.Context) error {
		if other, err := s.store.GroupByName(ctx, name); other != nil || err != nil {
			return cmp.Or(err, errNameTaken(other))
		}
		return errors.Join(s.store.AddGroup(ctx, *g), s.audit.Record(ctx, audit.GroupCreate, "", g.target()))
	})
}

func errNameTaken(by *Group) error {
	if by == nil {
		return nil
	}
	return apperr.Field(apperr.Conflict, "name", "There is already a group called %s. Choose another name.", by.Name)
}

// RenameGroup renames a group. It never merges two, which would widen access.
func (s *Service) RenameGroup(ctx context.Context, id, name string) error {
	name, err := cleanGroup("name", name)
	if err != nil {
		return err
	}
	return s.withGroup(ctx, id, func(ctx context.Context, g *Group) error {
		other, err := s.store.GroupByName(ctx, name)
		if err != nil {
			return err
		}
		if other != nil && other.ID != id {
			return errNameTaken(other)
		}
		if g.Sources != "" {
			return apperr.Field(apperr.Conflict, "name", "%s is filled from %s, which finds it by this name. Rename it there, or stop that first.", g.Name, strings.ReplaceAll(g.Sources, " ", " and "))
		}
		return s.rename(ctx, g, name)
	})
}

func (s *Service) rename(ctx context.Context, g *Group, name string) error {
	if err := s.store.RenameGroup(ctx, g, name); err != nil {
		return err
	}
	return s.audit.Record(ctx, audit.GroupRename, g.Name+" → "+name, audit.Target{Type: "group", ID: g.ID, Name: name})
}

// DeleteGroup deletes a group that no app refers to: an app left with no groups would admit everyone.
func (s *Service) DeleteGroup(ctx context.Context, id string) error {
	return s.withGroup(ctx, id, func(ctx context.Context, g *Group) error {
		apps, err := s.store.AppsUsingGroup(ctx, g.Name)
		if err != nil {
			return err
		}
		if len(apps) > 0 {
			return apperr.New(apperr.Conflict, "%s decides who may enter %s. Take it out of the access rules there first.", g.Name, strings.Join(apps, ", "))
		}
		if err := s.store.DeleteGroup(ctx, g); err != nil {
			return err
		}
		return s.audit.Record(ctx, audit.GroupDelete, "", g.target())
	})
}

func (s *Service) withGroup(ctx context.Context, id string, fn func(context.Context, *Group) error) error {
	return s.store.Atomic(ctx, func(ctx context.Context) error {
		g, err := s.store.Group(ctx, id)
		if err != nil {
			return err
		}
		if g == nil {
			return apperr.New(apperr.NotFound, "There is no such group.")
		}
		return fn(ctx, g)
	})
}
