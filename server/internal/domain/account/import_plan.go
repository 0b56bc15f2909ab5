package account

import (
	"cmp"
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account/roster"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// maxGenerated bounds an import's hashing to a few minutes.
const maxGenerated = 5000

// ImportRow is a person on a line of an import file.
type ImportRow struct {
	Line int
	*User
}

// ImportPlan says what importing a file would do.
type ImportPlan struct {
	Format        string
	New, Existing []ImportRow
	Problems      []roster.Problem
	Notes         []string
}

// PlanImport reads a CSV or htpasswd file and changes nothing.
func (s *Service) PlanImport(ctx context.Context, by Actor, data []byte) (*ImportPlan, error) {
	file, err := roster.Read(data)
	if err != nil {
		return nil, err
	}
	plan := &ImportPlan{Format: file.Format, Problems: file.Problems, Notes: file.Notes}
	lineOf := map[string]int{}
	var rows []ImportRow
	for _, row := range file.Rows {
		u, err := s.Prepare(ctx, by, Draft{
			Username: row.Username, Email: row.Email, DisplayName: row.Name,
			Role: cmp.Or(role.Role(row.Role), role.User), Groups: row.Groups,
		})
		if err == nil {
			u.PasswordHash = row.PasswordHash
			err = claimNames(lineOf, u, row.Line)
		}
		if err != nil {
			plan.Problems = append(plan.Problems, roster.Problem{Line: row.Line, Message: err.Error()})
			continue
		}
		rows = append(rows, ImportRow{row.Line, u})
	}
	slices.SortStableFunc(plan.Problems, func(a, b roster.Problem) int { return a.Line - b.Line })
	if plan.New, plan.Existing, err = s.splitExisting(ctx, rows); err != nil {
		return nil, err
	}
	if n := len(plan.needingPasswords()); n > maxGenerated {
		return nil, apperr.New(apperr.TooLarge, "%d people need a password made, and the limit is %d. Split the file.", n, maxGenerated)
	}
	return plan, nil
}

// Err returns an error that names the first bad rows, if there are any.
func (p *ImportPlan) Err() error {
	if len(p.Problems) == 0 {
		return nil
	}
	const shown = 20
	lines := []string{"Nothing was imported. Mend these rows and try again."}
	for _, problem := range p.Problems[:min(len(p.Problems), shown)] {
		lines = append(lines, fmt.Sprintf("Line %d: %s", problem.Line, problem.Message))
	}
	if more := len(p.Problems) - shown; more > 0 {
		lines = append(lines, fmt.Sprintf("And %d more.", more))
	}
	return apperr.New(apperr.InvalidRequest, "%s", strings.Join(lines, "\n"))
}

func (p *ImportPlan) needingPasswords() []ImportRow {
	return slices.DeleteFunc(slices.Clone(p.New), func(row ImportRow) bool { return row.PasswordHash != "" })
}

func claimNames(lineOf map[string]int, u *User, line int) error {
	for _, name := range u.LoginNames() {
		if first, taken := lineOf[name]; taken {
			return apperr.New(apperr.InvalidRequest, "%s is also on line %d. Keep one of the two.", name, first)
		}
		lineOf[name] = line
	}
	return nil
}

func (s *Service) splitExisting(ctx context.Context, rows []ImportRow) (fresh, existing []ImportRow, err error) {
	var names []string
	for _, row := range rows {
		names = append(names, row.LoginNames()...)
	}
	owners, err := s.store.NameOwners(ctx, names)
	for _, row := range rows {
		if slices.ContainsFunc(row.LoginNames(), func(name string) bool { return owners[name] != "" }) {
			existing = append(existing, row)
		} else {
			fresh = append(fresh, row)
		}
	}
	return fresh, existing, err
}
