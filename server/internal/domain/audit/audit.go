// Package audit keeps the record of who did what.
package audit

import (
	"context"
	"fmt"
	"log/slog"
	"maps"
	"slices"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/batch"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
)

// Outcomes of an Event.
const (
	Success = "success"
	Failure = "failure"
)

// Event is one line of the record. It holds names as well as ids, so that it outlives what it names.
type Event struct {
	ID                               string
	Time                             time.Time
	Action                           Action
	Outcome                          string
	ActorType, ActorID, ActorName    string
	KeyID, KeyName                   string
	TargetType, TargetID, TargetName string
	OwnerID                          string
	IPAddress                        string
	Detail                           string
	// Count is above 1 in a row that stands for repeats. Time is then the first one's.
	Count int64
}

// Target is what an action was done to.
type Target struct {
	Type, ID, Name string
	// OwnerID is the person whose key, program or sign-in it concerns, in whose history it then shows.
	OwnerID string
}

// Store keeps events. AddEvents joins the transaction in its context.
type Store interface {
	AddEvents(ctx context.Context, events []Event) error
	// CountEvents adds each event's Count to the stored one with its id, if there is one.
	CountEvents(ctx context.Context, events []Event) error
	// Events returns matching events, newest first, starting after the given one if any.
	Events(ctx context.Context, filter Filter, after *Event, limit int) ([]Event, error)
	DeleteEventsBefore(ctx context.Context, before time.Time) error

	DayStore
}

// Log writes and reads the record.
type Log struct {
	store           Store
	now             func() time.Time
	queued, counted *batch.Queue[string, Event]
	repeats         repeats
}

const (
	// maxQueuedDetail bounds what a request can make an event hold. A change's detail is never cut.
	maxQueuedDetail = 500
	maxQueued       = 50_000
	queueDelay      = 500 * time.Millisecond
)

// New returns a Log, which must be closed.
func New(store Store, now func() time.Time, log *slog.Logger) *Log {
	queue := func(merge func(older, newer Event) Event, write func(context.Context, []Event) error) *batch.Queue[string, Event] {
		return batch.New(log.With("queue", "audit"), queueDelay, maxQueued, merge, func(ctx context.Context, events map[string]Event) error {
			return write(ctx, slices.Collect(maps.Values(events)))
		})
	}
	return &Log{store: store, now: now, queued: queue(nil, store.AddEvents), counted: queue(addCounts, store.CountEvents)}
}

// Record writes successful actions, one for each target. Call it inside the change's transaction.
func (l *Log) Record(ctx context.Context, action Action, detail string, targets ...Target) error {
	events := make([]Event, len(targets))
	for i, target := range targets {
		events[i] = l.Describe(ctx, action, detail, target)
	}
	return l.store.AddEvents(ctx, events)
}

// Describe returns the event that Record would write, for a caller that stores it with the change.
func (l *Log) Describe(ctx context.Context, action Action, detail string, target Target) Event {
	return l.event(ActorOf(ctx), action, Success, target, detail)
}

// RecordFailure writes a refused attempt.
func (l *Log) RecordFailure(ctx context.Context, action Action, detail string, target Target) error {
	return l.store.AddEvents(ctx, []Event{l.event(ActorOf(ctx), action, Failure, target, detail)})
}

// RecordLater queues an event that belongs to no transaction.
func (l *Log) RecordLater(actor Actor, action Action, outcome, detail string, target Target) {
	event := l.event(actor, action, outcome, target, shorten(detail))
	l.queued.Add(event.ID, event)
}

// shorten says how much it leaves out.
func shorten(detail string) string {
	if len(detail) <= maxQueuedDetail {
		return detail
	}
	return fmt.Sprintf("%s… (%d more bytes)", strings.ToValidUTF8(detail[:maxQueuedDetail], ""), len(detail)-maxQueuedDetail)
}

// Prune deletes events older than the given number of days; 0 keeps them all.
func (l *Log) Prune(ctx context.Context, days int) error {
	if err := l.closeDays(ctx); days == 0 || err != nil {
		return err
	}
	return l.store.DeleteEventsBefore(ctx, l.now().AddDate(0, 0, -days))
}

// Close writes what is queued.
func (l *Log) Close(ctx context.Context) {
	l.queued.Close(ctx)
	l.counted.Close(ctx)
}

func (l *Log) event(actor Actor, action Action, outcome string, target Target, detail string) Event {
	return Event{
		// Version 7 ids rise, which orders events of the same instant.
		ID: uuid.Must(uuid.NewV7()).String(), Time: l.now(), Action: action, Outcome: outcome,
		ActorType: actor.Type, ActorID: actor.ID, ActorName: actor.Name, KeyID: actor.KeyID, KeyName: actor.KeyName,
		TargetType: target.Type, TargetID: target.ID, TargetName: target.Name, OwnerID: target.OwnerID,
		IPAddress: actor.IP, Detail: text.Force(detail, len(detail)), Count: 1,
	}
}
