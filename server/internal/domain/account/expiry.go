package account

import (
	"context"
	"errors"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// Expired reports whether the account's time is up.
func (u *User) Expired(now time.Time) bool { return u.ExpiresAt != nil && !now.Before(*u.ExpiresAt) }

// AtMost brings the end of something of theirs forward to their expiry.
func (u *User) AtMost(end time.Time) time.Time {
	if u.Expired(end) {
		return *u.ExpiresAt
	}
	return end
}

// setExpiry takes the zero time for never.
func (u *User) setExpiry(by Actor, at time.Time) error {
	switch at = at.UTC().Truncate(time.Microsecond); {
	case u.ID == DevID && !at.IsZero():
		return apperr.Invalid("expires_at", "The dev user cannot expire.")
	case !by.unrestricted && u.ExpiresAt != nil && (at.IsZero() || at.After(*u.ExpiresAt)):
		return apperr.New(apperr.Forbidden, "An API key can only make a person expire sooner. Sign in to give them longer.")
	case at.IsZero():
		u.ExpiresAt = nil
	case at.Year() < 1970 || at.Year() > 9999:
		return apperr.Invalid("expires_at", "Give a time between the years 1970 and 9999, or null for never.")
	default:
		u.ExpiresAt = &at
	}
	return nil
}

func showExpiry(at *time.Time) string {
	if at == nil {
		return ""
	}
	return at.UTC().Format(time.RFC3339)
}

// NoteExpiries signs those who have expired out of their apps. Their keys have stopped by the clock already.
func (s *Service) NoteExpiries(ctx context.Context) error {
	// Looking first keeps an idle installation away from the write lock.
	ids, err := s.store.UnnotedExpiries(ctx, s.now())
	if len(ids) == 0 || err != nil {
		return err
	}
	return s.store.InBatches(ctx, func(ctx context.Context) (bool, error) {
		u, err := s.store.User(ctx, ids[0])
		if ids = ids[1:]; u != nil && u.Expired(s.now()) && !u.ExpiryNoted {
			u.ExpiryNoted = true
			err = errors.Join(err, s.store.SaveUser(ctx, u), s.store.EndSessions(ctx, u.ID, ""),
				s.audit.Record(ctx, audit.UserExpire, "expires_at: "+showExpiry(u.ExpiresAt), u.Target()))
		}
		return len(ids) == 0, err
	})
}
