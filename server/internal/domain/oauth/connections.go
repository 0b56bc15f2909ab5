package oauth

import (
	"cmp"
	"context"
	"errors"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/redirect"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/oauth/program"
)

// Connection is a grant for a resource that its program has redeemed.
type Connection struct {
	Grant
	Username, AppName string
}

// Verified reports whether an admin registered the program.
func (c *Connection) Verified() bool { return !program.IsID(c.ClientID) }

// RedirectHost names who was given the access.
func (c *Connection) RedirectHost() string { return redirect.Host(c.RedirectURI) }

// ConnectionFilter selects by those of its fields that are set. Before is the id of the last one seen.
type ConnectionFilter struct{ ID, UserID, AppID, ClientID, Before string }

// ConnectionStore finds and ends grants for resources.
type ConnectionStore interface {
	// Connections returns unexpired ones, newest first.
	Connections(ctx context.Context, f ConnectionFilter, now time.Time, limit int) ([]Connection, error)
	// These two take as many short transactions as they need, and end codes too.
	EndConnectionsTo(ctx context.Context, appID string) error
	EndConnectionsOf(ctx context.Context, clientID string) error
}

// MaxConnections is more than one person can have.
const MaxConnections = 1000

// Connections returns a page of connected programs, and the Before of the next page if there is one.
func (s *SignIns) Connections(ctx context.Context, f ConnectionFilter, limit int) (page []Connection, next string, err error) {
	if f.Before != "" && uuid.Validate(f.Before) != nil {
		return nil, "", apperr.Invalid("cursor", "That is not a next_cursor of this list. Leave it out to start again.")
	}
	s.credentials.FlushUses(ctx)
	if page, err = s.store.Connections(ctx, f, s.now(), limit+1); len(page) > limit {
		page, next = page[:limit], page[limit-1].ID
	}
	return page, next, err
}

// Disconnect ends the one program that the filter names by its ID.
func (s *SignIns) Disconnect(ctx context.Context, f ConnectionFilter) error {
	missing := apperr.New(apperr.NotFound, "That program is not connected.")
	if uuid.Validate(f.ID) != nil {
		return missing
	}
	return s.store.Atomic(ctx, func(ctx context.Context) error {
		found, err := s.store.Connections(ctx, f, s.now(), 1)
		if len(found) == 0 {
			return cmp.Or(err, error(missing))
		}
		return s.endGrant(ctx, found[0].ID, "")
	})
}

// endGrant deletes a grant. If it is a connected program's, the audit log is told, with the cause if nobody here asked for it.
func (s *SignIns) endGrant(ctx context.Context, id, cause string) error {
	return s.store.Atomic(ctx, func(ctx context.Context) error {
		found, err := s.store.Connections(ctx, ConnectionFilter{ID: id}, s.now(), 1)
		for _, c := range found {
			detail := describeProgram(c.ClientName, c.RedirectURI) + c.mark() + "; person: " + audit.Show(c.Username)
			if cause != "" {
				detail += "; cause: " + cause
			}
			err = s.audit.Count(ctx, audit.ProgramDisconnect, detail, audit.Target{Type: "app", ID: c.AppID, Name: c.AppName, OwnerID: c.UserID})
		}
		return errors.Join(err, s.store.DeleteGrant(ctx, id))
	})
}

// reviewConnections ends those whose people have lost access. It looks without the write lock, and judges each suspect again under it.
func (s *SignIns) reviewConnections(ctx context.Context, f ConnectionFilter) error {
	var suspects []Grant
	for more := true; more; {
		page, err := s.store.Connections(ctx, f, s.now(), MaxConnections)
		if err != nil {
			return err
		}
		for _, c := range page {
			if f.Before = c.ID; s.hasLost(ctx, &c.Grant) {
				suspects = append(suspects, c.Grant)
			}
		}
		more = len(page) == MaxConnections
	}
	if len(suspects) == 0 {
		return nil
	}
	return s.store.InBatches(ctx, func(ctx context.Context) (done bool, err error) {
		if s.hasLost(ctx, &suspects[0]) {
			err = s.store.DeleteGrant(ctx, suspects[0].ID)
		}
		suspects = suspects[1:]
		return len(suspects) == 0, err
	})
}

// hasLost is false if it cannot be known, as for a damaged app. The gate refuses meanwhile, and the next pruning looks again.
func (s *SignIns) hasLost(ctx context.Context, g *Grant) bool {
	_, refusal, _ := s.person(ctx, g)
	return refusal != ""
}
