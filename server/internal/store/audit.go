package store

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// AddEvents implements audit.Store.
func (s *Store) AddEvents(ctx context.Context, events []audit.Event) error {
	return writeInBatches(ctx, s, events, func(db *gorm.DB, some []audit.Event) error {
		// A queued batch is sent again if its commit was not confirmed.
		return insert(db.Clauses(clause.OnConflict{DoNothing: true}), "audit_events", some)
	})
}

// CountEvents implements audit.Store.
func (s *Store) CountEvents(ctx context.Context, events []audit.Event) error {
	adding := clause.OnConflict{
		Columns:   []clause.Column{{Name: "id"}},
		DoUpdates: []clause.Assignment{{Column: clause.Column{Name: "count"}, Value: gorm.Expr("audit_events.count + excluded.count")}},
	}
	return writeInBatches(ctx, s, events, func(db *gorm.DB, some []audit.Event) error { return insert(db.Clauses(adding), "audit_events", some) })
}

// Events implements audit.Store.
func (s *Store) Events(ctx context.Context, f audit.Filter, after *audit.Event, limit int) ([]audit.Event, error) {
	if f.UserID == "" {
		return s.events(ctx, f, after, limit, "true")
	}
	// The indexes go by name. A username never changes, and the log has that of someone who was deleted.
	name, err := one[string](ctx, s, "SELECT username FROM users WHERE id = ?", f.UserID)
	if name == nil && err == nil {
		name, err = one[string](ctx, s, "SELECT target_name FROM audit_events WHERE action = ? AND target_id = ? LIMIT 1", audit.UserDelete, f.UserID)
	}
	if name == nil {
		return nil, err
	}
	by, byErr := s.events(ctx, f, after, limit, "lower(actor_name) = lower(?) AND actor_id = ?", *name, f.UserID)
	to, toErr := s.events(ctx, f, after, limit, "lower(target_name) = lower(?) AND target_id = ?", *name, f.UserID)
	owned, err := s.events(ctx, f, after, limit, "owner_id <> '' AND owner_id = ?", f.UserID)
	events := slices.Concat(by, to, owned)
	slices.SortFunc(events, func(a, b audit.Event) int { return cmp.Or(b.Time.Compare(a.Time), cmp.Compare(b.ID, a.ID)) })
	events = slices.CompactFunc(events, func(a, b audit.Event) bool { return a.ID == b.ID })
	return events[:min(len(events), limit)], errors.Join(byErr, toErr, err)
}

func (s *Store) events(ctx context.Context, f audit.Filter, after *audit.Event, limit int, also string, args ...any) (events []audit.Event, err error) {
	err = s.run(ctx, func(db *gorm.DB) error {
		q := db.Table("audit_events").Where(s.visible("audit_events")+" AND "+also, args...)
		where := func(applies bool, condition string, args ...any) {
			if applies {
				q = q.Where(condition, args...)
			}
		}
		where(f.Action != "", "action = ?", f.Action)
		// Spelled out, so that the planner can use the partial indexes.
		where(f.Outcome == audit.Failure, "outcome = 'failure'")
		where(f.Outcome == audit.Success, "outcome = 'success'")
		where(f.Actor != "", "lower(actor_name) = lower(?)", f.Actor)
		where(f.Target != "", "lower(target_name) = lower(?)", f.Target)
		where(!f.From.IsZero(), "time >= ?", f.From)
		where(!f.To.IsZero(), "time < ?", f.To)
		if after != nil {
			q = q.Where("(time, id) < (?, ?)", after.Time, after.ID)
		}
		return q.Order("time DESC, id DESC").Limit(limit).Find(&events).Error
	})
	return events, err
}

// DeleteEventsBefore implements audit.Store.
func (s *Store) DeleteEventsBefore(ctx context.Context, before time.Time) error {
	return s.deleteInBatches(ctx, "audit_events", "id", "time < ?", before)
}

// LastEmailEvent implements account.Store.
func (s *Store) LastEmailEvent(ctx context.Context, u *account.User) (*audit.Event, error) {
	return one[audit.Event](ctx, s, `SELECT * FROM audit_events WHERE lower(target_name) = lower(?) AND target_id = ?
		AND (action IN ? OR action IN ? AND detail LIKE 'email: %') ORDER BY time DESC, id DESC LIMIT 1`,
		u.Username, u.ID, []audit.Action{audit.UserCreate, audit.Setup}, []audit.Action{audit.UserUpdate, audit.UserDisable, audit.UserEnable})
}
