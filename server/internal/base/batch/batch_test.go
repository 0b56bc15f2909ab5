package batch_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"maps"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/batch"
)

func TestQueueMergesRetriesAndStaysBounded(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		written, results := make(chan map[string]int, 2), make(chan error, 2)
		results <- errors.New("down")
		results <- nil
		q := batch.New(slog.New(slog.DiscardHandler), time.Second, 2, func(a, b int) int { return a + b },
			func(_ context.Context, values map[string]int) error {
				written <- maps.Clone(values)
				return <-results
			})
		for _, key := range []string{"a", "a", "b", "beyond the limit"} {
			q.Add(key, 1)
		}
		<-written
		synctest.Wait()
		q.Add("b", 5)
		if got := fmt.Sprint(<-written); got != "map[a:2 b:6]" {
			t.Errorf("wrote %s", got)
		}
	})
}
