package store

import (
	"context"
	"slices"
	"strings"

	"gorm.io/gorm"
	"gorm.io/gorm/clause"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// counting makes an insert add to the count of a row with the same key, and replace the named columns. Both lists have spaces between.
func counting(table, key, replaced string) clause.OnConflict {
	c := clause.OnConflict{DoUpdates: append(clause.AssignmentColumns(strings.Fields(replaced)),
		clause.Assignment{Column: clause.Column{Name: "count"}, Value: gorm.Expr(table + ".count + excluded.count")})}
	for name := range strings.FieldsSeq(key) {
		c.Columns = append(c.Columns, clause.Column{Name: name})
	}
	return c
}

const attemptColumns = "message ip_address address_known user_agent key_name read_only_key factor_shown web_socket cross_site incomplete last_seen_at"

// addAttempts writes one app's rows at a time, and keeps its newest. usable drops those that name something that is gone.
func addAttempts[T any](ctx context.Context, s *Store, table, key, replaced string, rows []T, appID func(T) string, keep int,
	usable func(context.Context, []T) ([]T, error),
) error {
	byApp := map[string][]T{}
	var apps []string
	for _, row := range rows {
		id := appID(row)
		if byApp[id] = append(byApp[id], row); len(byApp[id]) == 1 {
			apps = append(apps, id)
		}
	}
	return s.Atomic(ctx, func(ctx context.Context) error {
		gone, err := s.MissingApps(ctx, apps)
		for _, id := range apps {
			if err != nil || slices.Contains(gone, id) {
				continue
			}
			var some []T
			if some, err = usable(ctx, byApp[id]); err == nil {
				err = s.run(ctx, func(db *gorm.DB) error { return insert(db.Clauses(counting(table, key, replaced)), table, some) })
			}
			if err == nil {
				err = s.keepNewest(ctx, table, strings.ReplaceAll(key, " ", ", "), "last_seen_at DESC, count", keep, "app_id = ?", id)
			}
		}
		return err
	})
}

// AddObservations implements gate.Store.
func (s *Store) AddObservations(ctx context.Context, seen []gate.Observation, keep int) error {
	return addAttempts(ctx, s, "observations", "app_id method path caller stranger", "reason "+attemptColumns, seen,
		func(o gate.Observation) string { return o.AppID }, keep,
		func(_ context.Context, some []gate.Observation) ([]gate.Observation, error) { return some, nil })
}

// Observations implements gate.Store.
func (s *Store) Observations(ctx context.Context, appID string) ([]gate.Observation, error) {
	return all[gate.Observation](ctx, s, "SELECT * FROM observations WHERE app_id = ? ORDER BY count DESC, last_seen_at DESC, path", appID)
}

// DeleteObservations implements gate.Store.
func (s *Store) DeleteObservations(ctx context.Context, appID string) error {
	return s.exec(ctx, "DELETE FROM observations WHERE app_id = ?", appID)
}

// AddRefusals implements gate.RefusalStore.
func (s *Store) AddRefusals(ctx context.Context, refused []gate.Refusal, keep int) error {
	return addAttempts(ctx, s, "refusals", "app_id user_id reason rule", "method path "+attemptColumns, refused,
		func(r gate.Refusal) string { return r.AppID }, keep,
		func(ctx context.Context, some []gate.Refusal) ([]gate.Refusal, error) {
			ids := make([]string, len(some))
			for i, r := range some {
				ids[i] = r.UserID
			}
			ids, err := all[string](ctx, s, "SELECT id FROM users WHERE id IN ?", ids)
			return slices.DeleteFunc(some, func(r gate.Refusal) bool { return !slices.Contains(ids, r.UserID) }), err
		})
}

// AppRefusals implements gate.RefusalStore.
func (s *Store) AppRefusals(ctx context.Context, appID string, limit int) ([]gate.Refusal, error) {
	return all[gate.Refusal](ctx, s, "SELECT * FROM refusals WHERE app_id = ? ORDER BY last_seen_at DESC, user_id LIMIT ?", appID, limit)
}

// UserRefusals implements gate.RefusalStore.
func (s *Store) UserRefusals(ctx context.Context, userID string, limit int) ([]gate.Refusal, error) {
	return all[gate.Refusal](ctx, s, "SELECT * FROM refusals WHERE user_id = ? ORDER BY last_seen_at DESC, app_id LIMIT ?", userID, limit)
}
