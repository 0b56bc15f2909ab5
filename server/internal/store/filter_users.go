package store

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

// condition is one part of a filter on users u, said in two ways.
type condition struct {
	// test is for walking the list in its order, which finds a page soon if many match.
	test string
	// ids, if there is an index for it, selects the matching ids, which is quicker if few do. It takes the same arguments.
	ids  string
	args []any
}

// fewUsers is how many can be sorted in the time that walking the list would take to find a page of them.
const fewUsers = 3000

func (s *Store) filterQuery(ctx context.Context, f account.Filter, after account.Position, limit int) (string, []any, error) {
	conditions, err := s.conditions(ctx, f)
	if err != nil {
		return "", nil, err
	}
	from, args, err := s.narrowest(ctx, conditions)
	if err != nil {
		return "", nil, err
	}
	where := []string{s.visible("u")}
	for _, c := range conditions {
		where, args = append(where, "("+c.test+")"), append(args, c.args...)
	}
	direction, past := "", ">"
	if f.Descending {
		direction, past = " DESC", "<"
	}
	order := "u.name_key" + direction
	if column := s.timeColumn(f.Column); column != "" {
		order = column + direction + ", u.id" + direction
		if after.ID != "" {
			micros, err := strconv.ParseUint(after.Term, 10, 56)
			if err != nil {
				return "", nil, account.ErrCursor()
			}
			at := time.UnixMicro(int64(micros)).UTC()
			// SQLite seeks in an index on an expression only by a plain comparison.
			where, args = append(where, fmt.Sprintf("%[1]s %[2]s= ? AND (%[1]s, u.id) %[2]s (?, ?)", column, past)), append(args, at, at, after.ID)
		}
	} else if after.ID != "" {
		where, args = append(where, "u.name_key "+past+" ?"), append(args, after.Term)
	}
	return "SELECT u.*, u.name_key AS term FROM " + from + " WHERE " + strings.Join(where, " AND ") + " ORDER BY " + order + " LIMIT ?", append(args, limit), nil
}

// timeColumn is spelled as in its index. It is empty for the username.
func (s *Store) timeColumn(column string) string {
	switch {
	case column == account.ByCreated:
		return "u.created_at"
	case column != account.ByLastLogin:
		return ""
	case s.postgres:
		return "coalesce(u.last_login_at, 'epoch'::timestamptz)"
	}
	return "coalesce(u.last_login_at, 0)"
}

func sortTerm(f account.Filter, u *account.User, term string) string {
	switch f.Column {
	case account.ByCreated:
		return strconv.FormatInt(u.CreatedAt.UnixMicro(), 10)
	case account.ByLastLogin:
		return strconv.FormatInt(cmp.Or(u.LastLoginAt, new(time.UnixMicro(0))).UnixMicro(), 10)
	}
	return term
}

// narrowest returns what to select from. SQLite's planner has no statistics to make this choice by, and PostgreSQL's lag an import.
func (s *Store) narrowest(ctx context.Context, conditions []condition) (from string, args []any, err error) {
	from, fewest := "users u", int64(fewUsers)
	for _, c := range conditions {
		if c.ids == "" {
			continue
		}
		n, err := s.count(ctx, "SELECT count(*) FROM ("+c.ids+" LIMIT ?) m", append(slices.Clone(c.args), fewest)...)
		if err != nil {
			return "", nil, err
		}
		if n >= fewest {
			continue
		}
		if fewest, args = n, slices.Clone(c.args); s.postgres {
			from = "(SELECT DISTINCT id FROM (" + c.ids + ") d) few CROSS JOIN LATERAL (SELECT * FROM users WHERE id = few.id OFFSET 0) u"
		} else {
			from = "(SELECT DISTINCT id FROM (" + c.ids + ") d) few CROSS JOIN users u ON u.id = few.id"
		}
	}
	return from, args, nil
}
