package store

import (
	"cmp"
	"context"
	"time"

	"github.com/google/uuid"
	"gorm.io/gorm"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// People, groups and audit events are hidden while the stage that they name exists. That lets a change
// too large for one short transaction take effect at one moment: an import, or the deletion of a group.

// stageSilence is how long a stage may go without being written to before its process is taken for dead.
const stageSilence = 30 * time.Second

// visible is the condition that a table's row is not hidden.
func (s *Store) visible(table string) string {
	const stagesSince = 3
	if s.format < stagesSince {
		return "true"
	}
	return table + ".stage_id NOT IN (SELECT id FROM stages)"
}

// visibleUser is the same for the user whose id is in a column. The OFFSET keeps PostgreSQL to one probe a row.
func (s *Store) visibleUser(column string) string {
	return "EXISTS (SELECT 1 FROM users v WHERE v.id = " + column + " AND " + s.visible("v") + " LIMIT 1 OFFSET 0)"
}

// BeginStage implements account.ImportStore.
func (s *Store) BeginStage(ctx context.Context, now func() time.Time) (id string, err error) {
	// What an earlier import left would still hold its names.
	if err := s.sweepStages(ctx, now()); err != nil {
		return "", err
	}
	id = uuid.NewString()
	return id, s.Atomic(ctx, func(ctx context.Context) error {
		others, err := s.count(ctx, "SELECT count(*) FROM stages WHERE abandoned <> ?", groupDeleted)
		if err != nil {
			return err
		}
		if others > 0 {
			return apperr.New(apperr.Conflict, "Another import is running, or was stopped in the last half minute, so nothing was imported. Try again after it.")
		}
		return s.exec(ctx, "INSERT INTO stages (id, abandoned, seen_at) VALUES (?, '', ?)", id, now())
	})
}

// KeepStage implements account.ImportStore.
func (s *Store) KeepStage(ctx context.Context, id string, now time.Time) error {
	abandoned, err := one[string](ctx, s, "SELECT abandoned FROM stages WHERE id = ?", id)
	switch {
	case err != nil:
		return err
	case abandoned == nil:
		abandoned = new(stalled)
	case *abandoned == "":
		return s.exec(ctx, "UPDATE stages SET seen_at = ? WHERE id = ?", now, id)
	}
	return account.ErrImportOvertaken(*abandoned)
}

// Reasons for abandoning a stage. All but groupDeleted are shown to whoever was importing.
const (
	stalled      = "The database stalled"
	groupChanged = "A group was added, renamed or deleted"
	groupDeleted = "deleted group"
)

// StageGroup implements account.ImportStore.
func (s *Store) StageGroup(ctx context.Context, stage string, g account.Group) error {
	return s.exec(ctx, "INSERT INTO user_groups (id, name, name_key, created_at, created_by, stage_id, source, sources, directory_id) VALUES (?, ?, ?, ?, ?, ?, ?, ?, ?)",
		g.ID, g.Name, account.GroupKey(g.Name), g.CreatedAt, g.CreatedBy, stage, cmp.Or(g.Source, account.Local), g.Sources, g.DirectoryID)
}

// StageUsers implements account.ImportStore.
func (s *Store) StageUsers(ctx context.Context, stage string, users []account.User, events []audit.Event) error {
	rows := make([]struct {
		audit.Event
		StageID string
	}, len(events))
	for i, event := range events {
		rows[i].Event, rows[i].StageID = event, stage
	}
	return s.write(ctx, func(db *gorm.DB) error {
		if err := insertUsers(db, users, stage); err != nil {
			return err
		}
		return insert(db, "audit_events", rows)
	})
}

// PublishStage implements account.ImportStore.
func (s *Store) PublishStage(ctx context.Context, id string) error {
	return s.exec(ctx, "DELETE FROM stages WHERE id = ?", id)
}

// AbandonStage implements account.ImportStore.
func (s *Store) AbandonStage(ctx context.Context, id string) error {
	return s.abandon(ctx, stalled, "id = ?", id)
}

func (s *Store) abandon(ctx context.Context, reason, where string, args ...any) error {
	return s.exec(ctx, "UPDATE stages SET abandoned = ? WHERE abandoned = '' AND "+where, append([]any{reason}, args...)...)
}

// releaseNames takes a person's names from any hidden row that holds them, whose import then fails.
func (s *Store) releaseNames(ctx context.Context, u *account.User) error {
	holders, err := all[struct{ ID, StageID, Name string }](ctx, s,
		"SELECT u.id, u.stage_id, n.name FROM login_names n JOIN users u ON u.id = n.user_id WHERE n.name IN ? AND NOT "+s.visible("u"), u.LoginNames())
	for _, holder := range holders {
		if err := s.abandon(ctx, holder.Name+" was added", "id = ?", holder.StageID); err != nil {
			return err
		}
		if err := s.exec(ctx, "DELETE FROM users WHERE id = ?", holder.ID); err != nil {
			return err
		}
	}
	return err
}

// releaseGroupName does the same for a group's name. No name has a comma, so the new key is nobody's.
func (s *Store) releaseGroupName(ctx context.Context, name string) error {
	key := account.GroupKey(name)
	if err := s.abandon(ctx, groupChanged, "id IN (SELECT stage_id FROM user_groups WHERE name_key = ?)", key); err != nil {
		return err
	}
	return s.exec(ctx, "UPDATE user_groups SET name_key = ',' || id WHERE name_key = ? AND NOT "+s.visible("user_groups"), key)
}

// discardGroup hides a group and frees its name. Its memberships, which may be many, go with the next sweep.
func (s *Store) discardGroup(ctx context.Context, g *account.Group) error {
	if err := s.exec(ctx, "INSERT INTO stages (id, abandoned, seen_at) VALUES (?, ?, ?)", g.ID, groupDeleted, g.CreatedAt); err != nil {
		return err
	}
	return s.exec(ctx, "UPDATE user_groups SET stage_id = id, name_key = ',' || id WHERE id = ?", g.ID)
}

// sweepStages deletes the abandoned stages and their rows.
func (s *Store) sweepStages(ctx context.Context, now time.Time) error {
	if err := s.abandon(ctx, stalled, "seen_at < ?", now.Add(-stageSilence)); err != nil {
		return err
	}
	ids, err := all[string](ctx, s, "SELECT id FROM stages WHERE abandoned <> ''")
	// Spelled out, so that the planner can use the partial indexes.
	const staged = "stage_id <> '' AND stage_id = ?"
	for _, id := range ids {
		for _, rows := range []struct{ table, key, where string }{
			{"memberships", "user_id, group_id", "group_id IN (SELECT id FROM user_groups WHERE " + staged + ")"},
			{"users", "id", staged},
			{"user_groups", "id", staged},
			{"audit_events", "id", staged},
			{"stages", "id", "id = ?"},
		} {
			if err := s.deleteInBatches(ctx, rows.table, rows.key, rows.where, id); err != nil {
				return err
			}
		}
	}
	return err
}
