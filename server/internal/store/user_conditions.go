package store

import (
	"cmp"
	"context"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

// among is a condition on a table that has a user_id. The OFFSET keeps PostgreSQL to one probe a row.
func among(table, where string, args ...any) condition {
	return condition{
		test: "EXISTS (SELECT 1 FROM " + table + " WHERE user_id = u.id AND " + where + " LIMIT 1 OFFSET 0)",
		ids:  "SELECT user_id AS id FROM " + table + " WHERE " + where, args: args,
	}
}

// own is a condition on indexed columns of users. As a test it is hidden from the planner, which would sort all who match.
func own(where string, args ...any) condition {
	return condition{test: "coalesce(" + where + ", false)", ids: "SELECT u.id FROM users u WHERE " + where, args: args}
}

func (s *Store) conditions(ctx context.Context, f account.Filter) (found []condition, err error) {
	for _, word := range f.Words {
		found = append(found, among("user_terms", "term >= ? AND term < ?", word, beyond(word)))
		if f.NamesOnly {
			// SQL cannot fold a name beyond ASCII as the terms are folded, so such names are left to the caller. A word has no wildcards.
			const names = "(u.username || ' ' || u.display_name)"
			found = append(found, condition{test: "lower" + names + " LIKE ? OR octet_length" + names + " <> length" + names, args: []any{"%" + word + "%"}})
		}
	}
	if len(f.Groups) > 0 {
		ids, err := all[string](ctx, s, "SELECT id FROM user_groups g WHERE name IN ? AND "+s.visible("g"), f.Groups)
		if err != nil {
			return nil, err
		}
		found = append(found, among("memberships", "group_id IN ?", append(ids, "")))
	}
	if len(f.Roles) > 0 {
		found = append(found, own("u.role IN ?", f.Roles))
	}
	if f.State == "" {
		return found, nil
	}
	state, err := s.stateCondition(ctx, f)
	return append(found, state), err
}

func (s *Store) stateCondition(ctx context.Context, f account.Filter) (condition, error) {
	switch f.State {
	case account.Disabled:
		return own("NOT u.active"), nil
	case account.Expired:
		return own("u.expires_at <= ?", f.Now), nil
	case account.Expiring:
		return own("u.expires_at > ? AND u.expires_at < ? AND u.active", f.Now, cmp.Or(f.ExpiresBefore, time.Date(10000, 1, 1, 0, 0, 0, 0, time.UTC))), nil
	case account.Locked:
		return among("throttles", "user_id IS NOT NULL AND blocked_until > ?", f.Now), nil
	case account.NeverSignedIn:
		return own(s.timeColumn(account.ByLastLogin)+" = ? AND NOT u.service", time.UnixMicro(0).UTC()), nil
	case account.ServiceAccount:
		return own("u.service"), nil
	case account.NoSecondFactor:
		return condition{test: "NOT u.service AND NOT " + among("authenticators", "confirmed").test + " AND NOT " + among("passkeys", "true").test}, nil
	case account.Paused:
		return s.overdue(ctx, f.Now)
	default:
		return condition{test: "u.active AND (u.expires_at IS NULL OR u.expires_at > ?)", args: []any{f.Now}}, nil
	}
}

// overdue finds those whose provider has not vouched for them in time.
func (s *Store) overdue(ctx context.Context, now time.Time) (condition, error) {
	providers, err := all[struct {
		Name         string
		RecheckDays  int
		RecheckSince time.Time
	}](ctx, s, "SELECT name, recheck_days, recheck_since FROM providers WHERE recheck_days > 0 AND recheck_since IS NOT NULL")
	c := condition{test: "false"}
	for _, p := range providers {
		if due := now.Add(-time.Duration(p.RecheckDays) * 24 * time.Hour); !p.RecheckSince.After(due) {
			c.test += " OR u.created_by = ? AND NOT u.released AND (u.rechecked_at IS NULL OR u.rechecked_at <= ?)"
			c.args = append(c.args, "("+p.Name+")", due)
		}
	}
	return c, err
}
