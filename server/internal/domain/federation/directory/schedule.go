package directory

import (
	"context"
	"errors"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

const (
	// SyncEvery is the time from the start of one sync to the next.
	SyncEvery = 5 * time.Minute
	// claimLife outlasts both of a sync's visits to the directory. It is how long a crash holds up the next sync.
	claimLife = 5 * time.Minute
	// LookEvery is how often an instance should call SyncIfDue.
	LookEvery = 15 * time.Second
)

// SyncState is what the instances share of syncing. Whoever holds the claim is the one that syncs.
type SyncState struct {
	ID                  int
	Claim               string
	ClaimedUntil, DueAt time.Time
	Last                *Report `gorm:"serializer:json"`
}

var errBusy = apperr.New(apperr.Conflict, "A sync is running. Try again in a moment.")

// LastSync returns nil before the first.
func (s *Service) LastSync(ctx context.Context) (*Report, error) {
	state, err := s.Store.SyncState(ctx)
	return state.Last, err
}

// SyncIfDue is what every instance calls from time to time. For all but one it does nothing.
func (s *Service) SyncIfDue(ctx context.Context) {
	if current, err := s.Get(ctx); err != nil || !current.Configured() {
		return
	}
	// Looking first keeps it away from the write lock.
	if state, err := s.Store.SyncState(ctx); err != nil || !s.free(state, true) {
		return
	}
	ctx = audit.WithActor(ctx, audit.Actor{Type: audit.ByDirectory, Name: "(" + account.Directory + ")"})
	switch report, err := s.sync(ctx, Options{}, true); {
	case errors.Is(err, errBusy) || ctx.Err() != nil:
	case err != nil:
		s.Log.Error("the directory could not be synced", "error", err)
	case report.Counts[Wait] > 0:
		s.Log.Warn("people are missing from the directory, and stay active until a superadmin confirms it", "people", report.Counts[Wait])
	}
}

func (s *Service) free(state SyncState, onlyIfDue bool) bool {
	now := s.Now()
	return (state.Claim == "" || !now.Before(state.ClaimedUntil)) && (!onlyIfDue || !now.Before(state.DueAt))
}

func (s *Service) claim(ctx context.Context, onlyIfDue bool) (claim string, err error) {
	claim = secret.Token(16)
	return claim, s.Store.Atomic(ctx, func(ctx context.Context) error {
		current, getErr := s.Get(ctx)
		switch state, err := s.Store.SyncState(ctx); {
		case getErr != nil || err != nil:
			return errors.Join(getErr, err)
		case !current.Configured():
			return errNotConfigured()
		case !s.free(state, onlyIfDue):
			return errBusy
		default:
			state.Claim, state.ClaimedUntil, state.DueAt = claim, s.Now().Add(claimLife), s.Now().Add(SyncEvery)
			return s.Store.SaveSyncState(ctx, state)
		}
	})
}

// extend fails if the claim has been lost. Call it inside each transaction of a sync.
func (s *Service) extend(ctx context.Context, claim string) error {
	held, until, err := s.Store.SyncClaim(ctx)
	switch {
	case err != nil:
		return err
	case held != claim:
		return apperr.New(apperr.Conflict, "The sync was stopped, as the directory's settings changed. Run it again.")
	case until.Sub(s.Now()) > claimLife/2:
		return nil
	}
	state, err := s.Store.SyncState(ctx)
	state.ClaimedUntil = s.Now().Add(claimLife)
	return errors.Join(err, s.Store.SaveSyncState(ctx, state))
}

// finish keeps the report. The audit log gets it only if it is news, as there are 288 a day.
func (s *Service) finish(ctx context.Context, claim string, report *Report, failure error) error {
	if known, ok := errors.AsType[*apperr.Error](failure); ok {
		report.Error = known.Message
	} else if failure != nil {
		report.Error = "The sync was cut short. Stagedoor's log has the cause."
	}
	// A new context, as the claim must be given up even if whoever asked has hung up or been signed out.
	asked := audit.ActorOf(ctx)
	return s.Store.Atomic(audit.WithActor(context.Background(), asked), func(ctx context.Context) error { //nolint:contextcheck // See above.
		state, err := s.Store.SyncState(ctx)
		if state.Claim != claim || err != nil {
			return err
		}
		switch last, target := state.Last, (audit.Target{Type: "settings"}); {
		case last != nil && !report.Changed() && (last.Error == "") == (report.Error == "") && last.Counts[Wait] == report.Counts[Wait]:
		case report.Error != "":
			err = s.Audit.RecordFailure(ctx, audit.DirectorySync, report.Summary(), target)
		default:
			err = s.Audit.Record(ctx, audit.DirectorySync, report.Summary(), target)
		}
		state.Claim, state.Last = "", report
		return errors.Join(err, s.Store.SaveSyncState(ctx, state))
	})
}
