package store

import (
	"context"
	"errors"
	"slices"
	"time"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// CountSignIns implements audit.DayStore.
func (s *Store) CountSignIns(ctx context.Context, from, to time.Time) (audit.SignInDay, error) {
	day, err := one[audit.SignInDay](ctx, s, `SELECT CAST(coalesce(sum(count) FILTER (WHERE outcome = 'success'), 0) AS BIGINT) AS successes,
		CAST(coalesce(sum(count) FILTER (WHERE outcome = 'failure'), 0) AS BIGINT) AS failures
		FROM audit_events WHERE action = ? AND time >= ? AND time < ?`, audit.Login, from, to)
	if day == nil {
		return audit.SignInDay{}, err
	}
	return *day, nil
}

// SignInDays implements audit.DayStore.
func (s *Store) SignInDays(ctx context.Context) ([]audit.SignInDay, error) {
	return all[audit.SignInDay](ctx, s, "SELECT * FROM sign_in_days")
}

// AddSignInDays implements audit.DayStore.
func (s *Store) AddSignInDays(ctx context.Context, days []audit.SignInDay, oldest string) error {
	return s.write(ctx, func(db *gorm.DB) error {
		return errors.Join(insert(db.Clauses(clause.OnConflict{DoNothing: true}), "sign_in_days", days), db.Exec("DELETE FROM sign_in_days WHERE day < ?", oldest).Error)
	})
}

// AddUses implements gate.UseStore.
func (s *Store) AddUses(ctx context.Context, uses []gate.Use) error {
	return s.writeForApps(ctx, func(db *gorm.DB, ids []string) error {
		uses := slices.DeleteFunc(slices.Clone(uses), func(u gate.Use) bool { return !slices.Contains(ids, u.AppID) })
		return insert(db.Clauses(counting("app_uses", "app_id day", "")), "app_uses", uses)
	})
}

// Uses implements gate.UseStore.
func (s *Store) Uses(ctx context.Context, since string) (uses []gate.Use, err error) {
	err = s.run(ctx, func(db *gorm.DB) error {
		// There are thirty rows for each app, which GORM's own scanning would take most of the time over.
		rows, err := db.Raw("SELECT app_id, day, count FROM app_uses WHERE day >= ?", since).Rows()
		if err != nil {
			return err
		}
		defer rows.Close()
		for rows.Next() {
			var u gate.Use
			if err := rows.Scan(&u.AppID, &u.Day, &u.Count); err != nil {
				return err
			}
			uses = append(uses, u)
		}
		return rows.Err()
	})
	return uses, err
}

// DeleteUsesBefore implements gate.UseStore.
func (s *Store) DeleteUsesBefore(ctx context.Context, day string) error {
	return s.deleteInBatches(ctx, "app_uses", "app_id, day", "day < ?", day)
}
