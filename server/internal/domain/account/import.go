package account

import (
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/safecsv"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Import carries out a plan, wholly or not at all, and returns the temporary
// passwords as CSV, or nothing if none were made. It reports progress from one
// goroutine at a time, partly while it holds the write lock, so progress must not block.
func (s *Service) Import(ctx context.Context, plan *ImportPlan, progress func(done, total int)) (string, error) {
	if err := plan.Err(); err != nil || len(plan.New) == 0 {
		return "", err
	}
	needing := plan.needingPasswords()
	// A hash takes about as long as storing a hundred people.
	const hashWeight = 100
	var mu sync.Mutex
	work, total := 0, len(needing)*hashWeight+len(plan.New)
	advance := func(by int) {
		mu.Lock()
		defer mu.Unlock()
		work += by
		progress(int(int64(work)*int64(len(plan.New))/int64(total)), len(plan.New))
	}
	passwords, err := s.makePasswords(ctx, needing, func() { advance(hashWeight) })
	if err != nil {
		return "", err
	}
	return passwords, s.store.Atomic(ctx, func(tx context.Context) error {
		_, arrived, err := s.splitExisting(tx, plan.New)
		if err != nil {
			return err
		}
		if len(arrived) > 0 {
			return apperr.New(apperr.Conflict, "%s was added while the import ran, so nothing was imported. Try again.", arrived[0].Username)
		}
		spelling := map[string]string{}
		for rows := range slices.Chunk(plan.New, 1000) {
			// A caller who has left would never see the passwords.
			if err := ctx.Err(); err != nil {
				return err
			}
			if err := s.addImported(tx, rows, spelling); err != nil {
				return err
			}
			advance(len(rows))
		}
		detail := fmt.Sprintf("%s: %d added, %d already there", plan.Format, len(plan.New), len(plan.Existing))
		return s.audit.Record(tx, audit.UserImport, detail, audit.Target{Type: "user"})
	})
}

func (s *Service) makePasswords(ctx context.Context, rows []ImportRow, made func()) (string, error) {
	if len(rows) == 0 {
		return "", nil
	}
	table := make([][]string, len(rows)+1)
	table[0] = []string{"username", "email", "name", "temporary_password"}
	group, groupCtx := errgroup.WithContext(ctx)
	// Two at a time leaves the hasher's queue to people who are signing in.
	group.SetLimit(2)
	for i, row := range rows {
		group.Go(func() error {
			defer made()
			plain, hash, err := s.temporaryPassword(groupCtx)
			row.PasswordHash, row.MustChangePassword = hash, true
			table[i+1] = []string{row.Username, row.Email, row.DisplayName, plain}
			return err
		})
	}
	if err := group.Wait(); err != nil {
		return "", err
	}
	var text strings.Builder
	out := safecsv.NewWriter(&text)
	for _, cells := range table {
		if err := out.Write(cells); err != nil {
			return "", err
		}
	}
	err := out.Flush()
	return text.String(), err
}

// addImported stores rows. spelling remembers the groups that are known to exist.
func (s *Service) addImported(ctx context.Context, rows []ImportRow, spelling map[string]string) error {
	users := make([]User, len(rows))
	byRole := map[role.Role][]audit.Target{}
	for i, row := range rows {
		for j, name := range row.Groups {
			if spelling[name] == "" {
				stored, err := s.EnsureGroups(ctx, []string{name})
				if err != nil {
					return err
				}
				spelling[name] = stored[0]
			}
			row.Groups[j] = spelling[name]
		}
		users[i] = *row.User
		byRole[row.Role] = append(byRole[row.Role], row.Target())
	}
	for r, targets := range byRole {
		if err := s.audit.Record(ctx, audit.UserCreate, "imported; role: "+string(r), targets...); err != nil {
			return err
		}
	}
	return s.store.AddUsers(ctx, users)
}
