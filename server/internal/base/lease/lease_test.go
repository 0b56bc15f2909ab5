package lease_test

import (
	"context"
	"errors"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/lease"
)

// fakeLog takes delay to answer, with what it held when it was asked.
type fakeLog struct {
	mu      sync.Mutex
	head    int64
	changes []lease.Change
	err     error
	delay   time.Duration
	reads   int
}

func (f *fakeLog) ChangesSince(_ context.Context, seq int64, _ int) (int64, []lease.Change, error) {
	f.mu.Lock()
	head, delay, err := f.head, f.delay, f.err
	changes := slices.DeleteFunc(slices.Clone(f.changes), func(c lease.Change) bool { return c.Seq <= seq })
	f.reads++
	f.mu.Unlock()
	time.Sleep(delay)
	return head, changes, err
}

func (f *fakeLog) edit(change func()) {
	f.mu.Lock()
	defer f.mu.Unlock()
	change()
}

// commit logs a change and waits as a writer must. Inside synctest, sleeping takes no real time.
func (f *fakeLog) commit(kind string) {
	f.edit(func() {
		f.head++
		f.changes = append(f.changes, lease.Change{Seq: f.head, Kind: kind})
	})
	time.Sleep(lease.Term)
}

func inBubble(t *testing.T, test func(t *testing.T, log *fakeLog, l *lease.Lease, holdSees func() string)) {
	synctest.Test(t, func(t *testing.T) {
		log := &fakeLog{}
		l := lease.New(log)
		seen := make(chan string, 100)
		l.Follow(func(c lease.Change) { seen <- c.Kind })
		holdSees := func() (kinds string) {
			if err := l.Hold(t.Context()); err != nil {
				return err.Error()
			}
			for len(seen) > 0 {
				kinds += <-seen
			}
			return kinds
		}
		holdSees()
		test(t, log, l, holdSees)
		time.Sleep(time.Minute)
	})
}

func want(t *testing.T, got, expected string) {
	t.Helper()
	if got != expected {
		t.Fatalf("got %q, want %q", got, expected)
	}
}

func TestSlowReadThatBeganBeforeAChangeDoesNotVouchForIt(t *testing.T) {
	inBubble(t, func(t *testing.T, log *fakeLog, l *lease.Lease, holdSees func() string) {
		time.Sleep(time.Second)
		log.edit(func() { log.delay = 150 * time.Millisecond })
		go func() { _ = l.Hold(t.Context()) }()
		synctest.Wait()
		log.commit(lease.Key)
		want(t, holdSees(), lease.Key)
	})
}

func TestGapOrOutageEmptiesTheCache(t *testing.T) {
	inBubble(t, func(t *testing.T, log *fakeLog, _ *lease.Lease, holdSees func() string) {
		log.edit(func() { log.head++ })
		log.commit(lease.Key)
		want(t, holdSees(), lease.Everything)
		log.edit(func() { log.err = errors.New("down") })
		time.Sleep(lease.Term)
		want(t, holdSees(), "down")
		log.edit(func() { log.err = nil })
		want(t, holdSees(), lease.Everything)
	})
}

func TestFillThatRacedWithAChangeIsThrownAway(t *testing.T) {
	inBubble(t, func(t *testing.T, log *fakeLog, l *lease.Lease, holdSees func() string) {
		kept := ""
		_ = l.Fill(func() error { return nil }, func() { kept += "quiet" })
		_ = l.Fill(func() error {
			log.commit(lease.Key)
			holdSees()
			return nil
		}, func() { kept += "raced" })
		want(t, kept, "quiet")
	})
}

func TestReadsFollowTimeAndNotTraffic(t *testing.T) {
	inBubble(t, func(t *testing.T, log *fakeLog, _ *lease.Lease, holdSees func() string) {
		for range 10_000 {
			holdSees()
			time.Sleep(100 * time.Microsecond)
		}
		time.Sleep(time.Hour)
		log.edit(func() {
			if log.reads < 10 || log.reads > 22 {
				t.Errorf("%d reads in a busy second and an idle hour", log.reads)
			}
		})
	})
}
