package directory

import (
	"fmt"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
)

// maxListed is how many changes and problems a report lists.
const maxListed = 200

// The actions of a Change, in the order in which a sync takes them: access is taken away first.
const (
	Wait    = "wait"
	Disable = "disable"
	Enable  = "enable"
	Update  = "update"
	Add     = "add"
)

// Report says what a sync did, or would do.
type Report struct {
	DryRun     bool
	FinishedAt time.Time
	// Error is why it stopped, or empty.
	Error  string
	People int
	// Counts are by action.
	Counts        map[string]int
	WaitingReason string
	Changes       []Change
	ProblemCount  int
	Problems      []Problem
}

// Change is what happens to one person.
type Change struct{ Action, Username, Detail string }

// Problem is something in the directory that could not be taken as it is.
type Problem struct {
	Entry, Message string
	// GroupID is the group here that mapping would cure it for.
	GroupID string
}

func (r *Report) note(c Change) {
	if r.Counts[c.Action]++; len(r.Changes) < maxListed {
		c.Detail = text.Force(c.Detail, 500)
		r.Changes = append(r.Changes, c)
	}
}

// problem returns the one that it lists, which the caller may add to.
func (r *Report) problem(entry, format string, args ...any) *Problem {
	p := Problem{Entry: text.Force(entry, 300), Message: text.Force(fmt.Sprintf(format, args...), 600)}
	if r.ProblemCount++; len(r.Problems) == maxListed {
		return &p
	}
	r.Problems = append(r.Problems, p)
	return &r.Problems[len(r.Problems)-1]
}

// Changed reports whether any person was.
func (r *Report) Changed() bool {
	return r.Counts[Add]+r.Counts[Update]+r.Counts[Disable]+r.Counts[Enable] > 0
}

// Summary is the report in a line.
func (r *Report) Summary() string {
	if r.Error != "" {
		return r.Error
	}
	return fmt.Sprintf("%d added, %d updated, %d disabled, %d enabled, %d waiting for a superadmin, %d with problems",
		r.Counts[Add], r.Counts[Update], r.Counts[Disable], r.Counts[Enable], r.Counts[Wait], r.ProblemCount)
}
