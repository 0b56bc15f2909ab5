package account

import (
	"context"
	"strings"
	"sync"

	"golang.org/x/sync/errgroup"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/safecsv"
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
	return passwords, s.storeImport(ctx, plan, advance)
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
			row.PasswordHash = hash
			s.markTemporary(row.User, true)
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
