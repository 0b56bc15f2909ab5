package password

import (
	"context"
	"testing"
	"testing/synctest"
	"time"
)

func TestHashingLeavesHalfTheCoresToHeavyTraffic(t *testing.T) {
	for served, want := range map[int64]int{0: 4, busyRate / 2: 4, 10 * busyRate: 2} {
		synctest.Test(t, func(t *testing.T) {
			var count int64
			h := NewHasher(4, 10)
			h.YieldTo(func() int64 { return count })
			time.Sleep(time.Second)
			count = served

			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			running := 0
			for ; ; running++ {
				if _, err := h.queue.takeTurn(ctx); err != nil {
					break
				}
			}
			if running != want || len(h.queue.admitted) != want || len(h.queue.running) != want {
				t.Errorf("beside %d requests a second, %d hashes ran and %d held a place; want %d", served, running, len(h.queue.admitted), want)
			}
		})
	}
}
