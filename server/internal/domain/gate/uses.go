package gate

import (
	"cmp"
	"context"
	"slices"
	"sync/atomic"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

const usesEvery = time.Minute

// Use counts what an app let through on one day.
type Use struct {
	AppID, Day string
	Count      int64
}

// UseStore keeps the counts.
type UseStore interface {
	// AddUses adds to them, and ignores apps that are gone.
	AddUses(ctx context.Context, uses []Use) error
	Uses(ctx context.Context, since string) ([]Use, error)
	DeleteUsesBefore(ctx context.Context, day string) error
}

// tally is what one app keeps in memory between writes.
type tally struct {
	uses atomic.Int64
	// contacted is when a contact was last queued.
	contacted atomic.Int64
}

func (s *Service) tallyOf(appID string) *tally {
	value, ok := s.tallies.Load(appID)
	if !ok {
		value, _ = s.tallies.LoadOrStore(appID, new(tally))
	}
	return value.(*tally)
}

// NoteUse counts a request or a sign-in. Only the first after each write takes a lock, and the rest count for its day.
func (s *Service) NoteUse(app *App) {
	if s.tallyOf(app.ID).uses.Add(1) == 1 {
		s.used.Add(app.ID, audit.Day(s.now()))
	}
}

func (s *Service) writeUses(ctx context.Context, days map[string]string) error {
	var uses []Use
	for id, day := range days {
		uses = append(uses, Use{AppID: id, Day: day, Count: s.tallyOf(id).uses.Swap(0)})
	}
	err := s.store.AddUses(ctx, uses)
	if err != nil {
		// The queue keeps the apps for another try.
		for _, use := range uses {
			s.tallyOf(use.AppID).uses.Add(use.Count)
		}
	}
	return err
}

// Activity is one app's use on each of some days.
type Activity struct {
	App   *App
	Uses  []int64
	total int64
}

// Activity returns every app's, most used first.
func (s *Service) Activity(ctx context.Context, days []string) ([]*Activity, error) {
	d, err := s.Directory(ctx)
	if err != nil {
		return nil, err
	}
	s.used.Flush(ctx)
	uses, err := s.store.Uses(ctx, days[0])
	found, byID := make([]*Activity, len(d.Apps)), map[string]*Activity{}
	for i, app := range d.Apps {
		found[i] = &Activity{App: app, Uses: make([]int64, len(days))}
		byID[app.ID] = found[i]
	}
	for _, use := range uses {
		if i, ok := slices.BinarySearch(days, use.Day); ok && byID[use.AppID] != nil {
			byID[use.AppID].Uses[i] = use.Count
			byID[use.AppID].total += use.Count
		}
	}
	slices.SortStableFunc(found, func(a, b *Activity) int { return cmp.Compare(b.total, a.total) })
	return found, err
}

// Prune deletes the counts that no chart shows any more.
func (s *Service) Prune(ctx context.Context) error {
	return s.store.DeleteUsesBefore(ctx, audit.Days(s.now())[0])
}
