package gate

import (
	"context"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/batch"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
)

// ObservationKey is one kind of request that enforce mode would have refused.
type ObservationKey struct {
	AppID, Method, Path string
	// Caller is a username, or empty for an anonymous request.
	Caller string
}

// Observation counts the requests of one kind.
type Observation struct {
	ObservationKey
	Reason     string
	Count      int
	LastSeenAt time.Time
}

const (
	maxObservations = 500
	maxObservedPath = 500
)

func (s *Service) startQueues(log *slog.Logger) {
	add := func(older, newer Observation) Observation {
		newer.Count += older.Count
		return newer
	}
	s.observed = batch.New(log.With("queue", "observations"), time.Second, 2*maxObservations, add,
		func(ctx context.Context, seen map[ObservationKey]Observation) error {
			return s.store.AddObservations(ctx, slices.Collect(maps.Values(seen)), maxObservations)
		})
	s.contacts = batch.New(log.With("queue", "proxy contacts"), time.Second, 10_000, nil,
		func(ctx context.Context, contacts map[string]Contact) error {
			return s.store.SaveContacts(ctx, slices.Collect(maps.Values(contacts)))
		})
}

// Close writes what is queued.
func (s *Service) Close(ctx context.Context) {
	s.observed.Close(ctx)
	s.contacts.Close(ctx)
}

// Observe notes a request that passed only because the app is in observe mode.
func (s *Service) Observe(app *App, req Request, caller, reason string) {
	// The path is cloned because it is a slice of the whole request line.
	key := ObservationKey{AppID: app.ID, Method: text.Force(req.Method, 32), Path: strings.Clone(text.Force(req.Path, maxObservedPath)), Caller: caller}
	s.observed.Add(key, Observation{ObservationKey: key, Reason: reason, Count: 1, LastSeenAt: s.now()})
}

// Observations lists what enforce mode would have refused, most frequent first.
func (s *Service) Observations(ctx context.Context, id string) ([]Observation, error) {
	if _, err := s.Get(ctx, id); err != nil {
		return nil, err
	}
	s.observed.Flush(ctx)
	return s.store.Observations(ctx, id)
}

// ClearObservations forgets what was observed of an app.
func (s *Service) ClearObservations(ctx context.Context, id string) error {
	if _, err := s.Get(ctx, id); err != nil {
		return err
	}
	s.observed.Flush(ctx)
	return s.store.DeleteObservations(ctx, id)
}
