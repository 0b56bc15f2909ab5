package store

import (
	"context"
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
func (s *Store) Events(ctx context.Context, f audit.Filter, after *audit.Event, limit int) (events []audit.Event, err error) {
	err = s.run(ctx, func(db *gorm.DB) error {
		q := db.Table("audit_events").Where(s.visible("audit_events"))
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
