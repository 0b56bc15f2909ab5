package httpapi

import (
	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account/roster"
)

const (
	shownRows = 200
	// shownSkipped covers every row of a table.
	shownSkipped = 5000
)

func importReport(plan *account.ImportPlan, shownProblems int) api.ImportReport {
	people := func(rows []account.ImportRow) []api.ImportPerson {
		return each(rows[:min(len(rows), shownRows)], func(row account.ImportRow) api.ImportPerson {
			return api.ImportPerson{
				Line: row.Line, Username: row.Username, Email: row.Email, DisplayName: row.DisplayName,
				Role: api.Role(row.Role), Groups: row.Groups, Disabled: new(!row.Active),
			}
		})
	}
	report := api.ImportReport{
		Format: plan.Format, Notes: orEmpty(plan.Notes), New: people(plan.New), Existing: people(plan.Existing),
		NewCount: len(plan.New), ExistingCount: len(plan.Existing), DisabledCount: new(plan.Disabled()), AdminCount: new(plan.Admins()),
		Encoding: optional(plan.Encoding),
		Encodings: new(each(plan.Encodings, func(e roster.Encoding) api.ImportEncoding {
			return api.ImportEncoding{Name: e.Name, Label: e.Label, Sample: e.Sample}
		})),
		Columns: new(each(plan.Columns, func(c roster.Column) api.ImportColumn {
			return api.ImportColumn{Number: c.Number, Heading: c.Heading, Field: string(c.Field), Samples: orEmpty(c.Samples), Undecided: &c.Undecided}
		})),
	}
	disabled := []string{}
	for _, row := range plan.New {
		if !row.Active && len(disabled) < shownRows {
			disabled = append(disabled, row.Username)
		}
	}
	report.Disabled = &disabled
	problems := plan.Problems
	// A client that knows nothing of questions still sees a problem.
	if q := plan.Question; q != nil {
		problems, report.Question = []roster.Problem{q.Problem}, &q.Option
	}
	report.ProblemCount = len(problems)
	report.Problems = each(problems[:min(len(problems), shownProblems)], func(p roster.Problem) api.ImportProblem { return api.ImportProblem(p) })
	return report
}
