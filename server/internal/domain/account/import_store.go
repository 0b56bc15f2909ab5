package account

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// ImportStore keeps an import's rows in a stage, which hides them until it is published.
type ImportStore interface {
	// InBatches repeats step until it is done, in transactions that are each short.
	InBatches(ctx context.Context, step func(context.Context) (done bool, err error)) error
	// BeginStage refuses while another import runs.
	BeginStage(ctx context.Context, now func() time.Time) (id string, err error)
	// KeepStage shows that the import still runs. It fails if another change has made the stage's rows wrong.
	KeepStage(ctx context.Context, id string, now time.Time) error
	StageGroup(ctx context.Context, stage string, g Group) error
	StageUsers(ctx context.Context, stage string, users []User, events []audit.Event) error
	PublishStage(ctx context.Context, id string) error
	// AbandonStage leaves the rows hidden, to be deleted later.
	AbandonStage(ctx context.Context, id string) error
}

// ErrImportOvertaken says what happened meanwhile that an import cannot be squared with.
func ErrImportOvertaken(what string) error {
	return apperr.New(apperr.Conflict, "%s while the import ran, so nothing was imported. Try again.", what)
}

// stepSize bounds the people and memberships of one step together.
const stepSize = 200

// storeImport writes a plan in many short transactions, of which the last makes all of it visible.
func (s *Service) storeImport(ctx context.Context, plan *ImportPlan, stored func(n int)) error {
	stage, err := s.store.BeginStage(ctx, s.now)
	if err != nil {
		return err
	}
	left, groups := plan.New, map[string]string{}
	err = s.store.InBatches(ctx, func(tx context.Context) (bool, error) {
		// A caller who has left would never see the passwords.
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if err := s.store.KeepStage(tx, stage, s.now()); err != nil {
			return false, err
		}
		if len(left) == 0 {
			if err := s.store.PublishStage(tx, stage); err != nil {
				return false, err
			}
			detail := fmt.Sprintf("%s: %d added, %d already there", plan.Format, len(plan.New), len(plan.Existing))
			if len(plan.Problems) > 0 {
				detail += fmt.Sprintf(", %d bad rows skipped", len(plan.Problems))
			}
			return true, s.audit.Record(tx, audit.UserImport, detail, audit.Target{Type: "user"})
		}
		n := 0
		for size := 0; n < len(left) && size < stepSize; n++ {
			size += 1 + len(left[n].Groups)
		}
		rows := left[:n]
		left = left[n:]
		defer stored(n)
		return false, s.stageRows(tx, stage, rows, groups)
	})
	if err != nil {
		// Not on the caller's context, whose authority may be what ended. If this fails too, the stage lapses by itself.
		_ = s.store.AbandonStage(context.Background(), stage) //nolint:contextcheck // See above.
	}
	return err
}

// stageRows stores rows. groups maps the keys of the groups that are known to exist to their names as stored.
func (s *Service) stageRows(ctx context.Context, stage string, rows []ImportRow, groups map[string]string) error {
	_, arrived, err := s.splitExisting(ctx, rows)
	if err != nil {
		return err
	}
	if len(arrived) > 0 {
		return ErrImportOvertaken(arrived[0].Username + " was added")
	}
	users, events := make([]User, len(rows)), make([]audit.Event, len(rows))
	for i, row := range rows {
		for j, name := range row.Groups {
			if groups[GroupKey(name)] == "" {
				if groups[GroupKey(name)], err = s.stageGroup(ctx, stage, name); err != nil {
					return err
				}
			}
			row.Groups[j] = groups[GroupKey(name)]
		}
		slices.Sort(row.Groups)
		detail := "imported; " + row.Describe()
		if !row.Active {
			detail += "; active: false"
		}
		users[i], events[i] = *row.User, s.audit.Describe(ctx, audit.UserCreate, detail, row.Target())
	}
	return s.store.StageUsers(ctx, stage, users, events)
}

// stageGroup makes a group unless it exists, and returns its name as stored.
func (s *Service) stageGroup(ctx context.Context, stage, name string) (string, error) {
	switch g, err := s.store.GroupByName(ctx, name); {
	case err != nil:
		return "", err
	case g != nil:
		return g.Name, nil
	}
	return name, s.store.StageGroup(ctx, stage, *s.newGroup(ctx, name))
}
