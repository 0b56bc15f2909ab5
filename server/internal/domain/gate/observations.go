package gate

import (
	"context"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"sync/atomic"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/batch"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// ObservationKey is one kind of request that enforce mode would have refused.
type ObservationKey struct {
	AppID, Method, Path string
	// Caller is a username, or empty for an anonymous request.
	Caller string
}

// Observation counts a ObservationKey.
type Observation struct {
	ObservationKey
	Reason     string
	Count      int
	LastSeenAt time.Time
}

// Contact is the last time that a proxy asked about an app.
type Contact struct {
	AppID, Proxy string
	SeenAt       time.Time
}

const (
	maxObservations = 500
	maxObservedPath = 500
	contactEvery    = time.Minute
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

// NoteContact remembers, at most once a minute, that a proxy asked about an app.
func (s *Service) NoteContact(app *App, proxy string) {
	value, ok := s.contacted.Load(app.ID)
	if !ok {
		value, _ = s.contacted.LoadOrStore(app.ID, new(atomic.Int64))
	}
	last, now := value.(*atomic.Int64), s.now()
	if at := last.Load(); now.Sub(time.Unix(at, 0)) >= contactEvery && last.CompareAndSwap(at, now.Unix()) {
		s.contacts.Add(app.ID, Contact{AppID: app.ID, Proxy: proxy, SeenAt: now})
	}
}

// LastContact returns nil if no proxy has ever asked about the app.
func (s *Service) LastContact(ctx context.Context, id string) (*Contact, error) {
	s.contacts.Flush(ctx)
	return s.store.Contact(ctx, id)
}

// Try says what enforce mode would decide for an imagined caller, who is anonymous if the role is empty.
func (s *Service) Try(ctx context.Context, app *App, method, target string, r role.Role, groups []string) (Verdict, error) {
	path, _, _ := strings.Cut(target, "?")
	req := Request{Method: strings.ToUpper(method), Path: path}
	if r == "" {
		return Decide(app, req, nil), nil
	}
	// Real members hold a group in its stored spelling.
	known, err := s.accounts.Groups(ctx)
	who := &Caller{Role: r}
	for _, g := range known {
		if slices.ContainsFunc(groups, func(name string) bool { return account.GroupKey(strings.TrimSpace(name)) == account.GroupKey(g.Name) }) {
			who.Groups = append(who.Groups, g.Name)
		}
	}
	return Decide(app, req, who), err
}
