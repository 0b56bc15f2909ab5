package store

import (
	"context"
	"errors"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// Groups implements account.GroupStore.
func (s *Store) Groups(ctx context.Context) ([]account.Group, error) {
	// Hidden members are counted apart, as there are usually none and a join would visit every member.
	return all[account.Group](ctx, s, `SELECT g.*, (SELECT count(*) FROM memberships m WHERE m.group_id = g.id) - coalesce(h.members, 0) AS member_count
		FROM user_groups g LEFT JOIN (SELECT m.group_id, count(*) AS members FROM stages s CROSS JOIN users u CROSS JOIN memberships m
			WHERE u.stage_id <> '' AND u.stage_id = s.id AND m.user_id = u.id GROUP BY m.group_id) h ON h.group_id = g.id
		WHERE `+s.visible("g")+" ORDER BY g.name_key")
}

// Group implements account.GroupStore.
func (s *Store) Group(ctx context.Context, id string) (*account.Group, error) {
	return one[account.Group](ctx, s, "SELECT * FROM user_groups g WHERE id = ? AND "+s.visible("g"), id)
}

// GroupByName implements account.GroupStore.
func (s *Store) GroupByName(ctx context.Context, name string) (*account.Group, error) {
	return one[account.Group](ctx, s, "SELECT * FROM user_groups g WHERE name_key = ? AND "+s.visible("g"), account.GroupKey(name))
}

// CountMembers implements account.GroupStore.
func (s *Store) CountMembers(ctx context.Context, groupID string) (int, error) {
	n, err := s.count(ctx, `SELECT (SELECT count(*) FROM memberships WHERE group_id = ?) - (SELECT count(*) FROM stages s CROSS JOIN users u CROSS JOIN memberships m
		WHERE u.stage_id <> '' AND u.stage_id = s.id AND m.user_id = u.id AND m.group_id = ?)`, groupID, groupID)
	return int(n), err
}

// AddGroup implements account.GroupStore.
func (s *Store) AddGroup(ctx context.Context, g account.Group) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		if err := s.releaseGroupName(ctx, g.Name); err != nil {
			return err
		}
		return s.StageGroup(ctx, "", g)
	})
}

// RenameGroup implements account.GroupStore.
func (s *Store) RenameGroup(ctx context.Context, g *account.Group, name string) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		// An import finds groups by name, so its later rows would join another group or none.
		if err := errors.Join(s.abandon(ctx, groupChanged, "true"), s.releaseGroupName(ctx, name)); err != nil {
			return err
		}
		apps, err := s.appsUsingGroup(ctx, g.Name)
		if err != nil {
			return err
		}
		for _, app := range apps {
			for _, list := range app.GroupLists() {
				if i := slices.Index(*list, g.Name); i >= 0 {
					(*list)[i] = name
				}
			}
			if err := s.SaveApp(ctx, &app); err != nil {
				return err
			}
		}
		if err := s.replaceProvidersGroup(ctx, g.Name, name); err != nil {
			return err
		}
		return s.exec(ctx, "UPDATE user_groups SET name = ?, name_key = ? WHERE id = ?", name, account.GroupKey(name), g.ID)
	})
}

// DeleteGroup implements account.GroupStore.
func (s *Store) DeleteGroup(ctx context.Context, g *account.Group) error {
	return s.Atomic(ctx, func(ctx context.Context) error {
		return errors.Join(s.abandon(ctx, groupChanged, "true"), s.replaceProvidersGroup(ctx, g.Name), s.discardGroup(ctx, g))
	})
}

// AppsUsingGroup implements account.GroupStore.
func (s *Store) AppsUsingGroup(ctx context.Context, name string) (names []string, err error) {
	apps, err := s.appsUsingGroup(ctx, name)
	for _, app := range apps {
		names = append(names, app.Name)
	}
	return names, err
}

func (s *Store) appsUsingGroup(ctx context.Context, name string) ([]gate.App, error) {
	apps, err := s.Apps(ctx)
	return slices.DeleteFunc(apps, func(app gate.App) bool {
		return !slices.ContainsFunc(app.GroupLists(), func(list *[]string) bool { return slices.Contains(*list, name) })
	}), err
}
