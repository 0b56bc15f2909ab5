package gate

import (
	"context"
	"log/slog"
	"maps"
	"slices"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/batch"
)

// startQueues prepares what keeps writes off the request path.
func (s *Service) startQueues(log *slog.Logger) {
	s.observed = batch.New(log.With("queue", "observations"), time.Second, 2*maxObservations,
		func(older, newer Observation) Observation {
			newer.Count += older.Count
			return newer
		},
		func(ctx context.Context, seen map[ObservationKey]Observation) error {
			return s.store.AddObservations(ctx, slices.Collect(maps.Values(seen)), maxObservations)
		})
	s.refused = batch.New(log.With("queue", "refusals"), time.Second, 5*maxRefusals,
		func(older, newer Refusal) Refusal {
			newer.Count += older.Count
			return newer
		},
		func(ctx context.Context, refused map[RefusalKey]Refusal) error {
			return s.store.AddRefusals(ctx, slices.Collect(maps.Values(refused)), maxRefusals)
		})
	s.contacts = batch.New(log.With("queue", "proxy contacts"), time.Second, 10_000, nil,
		func(ctx context.Context, contacts map[string]Contact) error {
			return s.store.SaveContacts(ctx, slices.Collect(maps.Values(contacts)))
		})
	s.used = batch.New(log.With("queue", "uses"), usesEvery, 10_000, nil, s.writeUses)
}

// Close writes what is queued.
func (s *Service) Close(ctx context.Context) {
	s.observed.Close(ctx)
	s.refused.Close(ctx)
	s.contacts.Close(ctx)
	s.used.Close(ctx)
}
