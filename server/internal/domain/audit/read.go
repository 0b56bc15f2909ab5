package audit

import (
	"context"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/safecsv"
)

// Filter narrows the record. Zero fields match everything; names match whole.
type Filter struct {
	Action, Outcome, Actor, Target string
	// UserID selects what a person and their keys did, and what was done to them and to what they own.
	UserID   string
	From, To time.Time
}

// List returns a page of events, newest first, and the cursor of the next page if there is one.
func (l *Log) List(ctx context.Context, filter Filter, cursor string, limit int) ([]Event, string, error) {
	l.queued.Flush(ctx)
	l.counted.Flush(ctx)
	var after *Event
	if cursor != "" {
		micros, id, _ := strings.Cut(cursor, "_")
		n, err := strconv.ParseUint(micros, 10, 56)
		if err != nil || uuid.Validate(id) != nil {
			return nil, "", apperr.Invalid("cursor", "That is not a cursor of this list. Pass next_cursor as it came.")
		}
		after = &Event{ID: id, Time: time.UnixMicro(int64(n))}
	}
	events, err := l.store.Events(ctx, filter, after, limit+1)
	if err != nil || len(events) <= limit {
		return events, "", err
	}
	last := events[limit-1]
	return events[:limit], fmt.Sprintf("%d_%s", last.Time.UnixMicro(), last.ID), nil
}

// Export writes every matching event as CSV, a page at a time.
// Nothing is written if the first page cannot be read.
func (l *Log) Export(ctx context.Context, filter Filter, w io.Writer) error {
	out := safecsv.NewWriter(w)
	rows := [][]string{{
		"time", "action", "outcome", "actor_type", "actor_name", "actor_id", "key_name", "key_id",
		"target_type", "target_name", "target_id", "ip_address", "detail", "id", "count",
	}}
	for cursor := ""; ; rows = rows[:0] {
		events, next, err := l.List(ctx, filter, cursor, 1000)
		if err != nil {
			return err
		}
		for _, e := range events {
			rows = append(rows, []string{
				e.Time.UTC().Format(time.RFC3339), string(e.Action), e.Outcome, e.ActorType, e.ActorName, e.ActorID, e.KeyName, e.KeyID,
				e.TargetType, e.TargetName, e.TargetID, e.IPAddress, e.Detail, e.ID, strconv.FormatInt(e.Count, 10),
			})
		}
		for _, row := range rows {
			if err := out.Write(row); err != nil {
				return err
			}
		}
		if cursor = next; cursor == "" {
			return out.Flush()
		}
	}
}
