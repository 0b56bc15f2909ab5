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

// ImportOptions are the owner's choices about a file.
type ImportOptions struct {
	roster.Options
	// SkipBadRows imports the rest of a file that has problems.
	SkipBadRows bool
}

// ImportPlan says what importing a file would do.
type ImportPlan struct {
	Format        string
	New, Existing []ImportRow
	Problems      []roster.Problem
	Notes         []string
	// Question is set, and nobody is listed, while the file cannot be read without a choice.
	Question  *roster.Question
	Columns   []roster.Column
	Encoding  string
	Encodings []roster.Encoding

	skipBadRows bool
}

// PlanImport reads a list of people and changes nothing.
func (s *Service) PlanImport(ctx context.Context, by Actor, data []byte, opts ImportOptions) (*ImportPlan, error) {
	file, err := roster.Read(data, opts.Options)
	if err != nil {
		return nil, err
	}
	plan := &ImportPlan{
		Format: file.Format, Problems: file.Problems, Notes: file.Notes, Question: file.Question,
		Columns: file.Columns, Encoding: file.Encoding, Encodings: file.Encodings, skipBadRows: opts.SkipBadRows,
	}
	claimed := map[string]ImportRow{}
	var rows []ImportRow
	for _, row := range file.Rows {
		u, err := s.Prepare(ctx, by, Draft{
			Username: row.Username, Email: row.Email, DisplayName: row.Name,
			Role: cmp.Or(role.Role(row.Role), role.User), Groups: row.Groups,
		})
		if err == nil {
			u.PasswordHash, u.Active = row.PasswordHash, !row.Disabled
			err = claimNames(claimed, ImportRow{row.Line, u})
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
	for _, row := range plan.Existing {
		if !row.Active {
			plan.Notes = append(plan.Notes, "The file marks as disabled some who are already here, such as "+row.Username+". An import changes no account, so disable them yourself.")
			break
		}
	}
	if n := len(plan.needingPasswords()); n > maxGenerated {
		return nil, apperr.New(apperr.TooLarge, "%d people need a password made, and the limit is %d. Split the file.", n, maxGenerated)
	}
	return plan, nil
}

// Disabled counts the new people who are added disabled.
func (p *ImportPlan) Disabled() int {
	return p.count(func(u *User) bool { return !u.Active })
}

// Admins counts the new people who are added as admins or superadmins.
func (p *ImportPlan) Admins() int {
	return p.count(func(u *User) bool { return u.Role.AtLeast(role.Admin) })
}

func (p *ImportPlan) count(matches func(*User) bool) (n int) {
	for _, row := range p.New {
		if matches(row.User) {
			n++
		}
	}
	return n
}

// Err says why the plan cannot be carried out: an open question, or bad rows that are not to be skipped.
func (p *ImportPlan) Err() error {
	if q := p.Question; q != nil {
		return apperr.Invalid(q.Option, "Nothing was imported. Line %d: %s", q.Line, q.Message)
	}
	// Skipping every row would pass for success.
	if len(p.Problems) == 0 || (p.skipBadRows && len(p.New)+len(p.Existing) > 0) {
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

// needingPasswords leaves out the disabled, so that no password for a leaver is ever handed out.
func (p *ImportPlan) needingPasswords() []ImportRow {
	return slices.DeleteFunc(slices.Clone(p.New), func(row ImportRow) bool { return row.PasswordHash != "" || !row.Active })
}

func claimNames(claimed map[string]ImportRow, row ImportRow) error {
	for _, name := range row.LoginNames() {
		if first, taken := claimed[name]; taken {
			// Skipping this row must not lose its word that the person has left.
			first.Active = first.Active && row.Active
			return apperr.New(apperr.InvalidRequest, "%s is also on line %d. Keep one of the two.", name, first.Line)
		}
	}
	for _, name := range row.LoginNames() {
		claimed[name] = row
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
