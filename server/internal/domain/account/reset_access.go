package account

import (
	"context"
	"errors"
	"fmt"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
)

// Values of User.EmailSource.
const (
	emailOwn   = "self"
	emailGiven = "other"
)

// WayIn is something besides the password that opens an account, or stands in the way of its owner.
type WayIn struct {
	// Kind is one of those that the contract lists.
	Kind, Description string
}

// RemainingWays lists what a new password leaves in place.
func (s *Service) RemainingWays(ctx context.Context, id string) ([]WayIn, error) {
	u, err := s.Get(ctx, id)
	if err != nil {
		return nil, err
	}
	ways, waysErr := s.store.Ways(ctx, id)
	linked, linkedErr := s.store.LinkedAccounts(ctx, id)
	keys, keysErr := s.store.CountAPIKeys(ctx, id)
	own, err := s.setOwnEmail(ctx, u)
	var remaining []WayIn
	add := func(applies bool, kind, description string) {
		if applies {
			remaining = append(remaining, WayIn{kind, description})
		}
	}
	add(u.InDirectory(), "directory", "their directory password, which has to be reset there")
	add(ways.Passkeys > 0, "passkey", plural(int64(ways.Passkeys), "passkey"))
	for _, name := range linked {
		add(true, "linked_account", name)
	}
	add(u.EmailConfirmed && own && !u.InDirectory(), "email", "the email "+u.Email+", which may have been set by whoever held this account and gets any reset link")
	add(u.EmailConfirmed && !own && !u.InDirectory(), "email", "the email "+u.Email+", which gets any reset link")
	add(keys > 0, "api_key", plural(keys, "API key"))
	add(ways.Authenticator, "authenticator", "an authenticator app, whose code is still asked for")
	return remaining, errors.Join(waysErr, linkedErr, keysErr, err)
}

func plural(n int64, noun string) string {
	if n != 1 {
		noun += "s"
	}
	return fmt.Sprint(n, " ", noun)
}

// setOwnEmail reports whether the person's address may have been set from their own account, as by a thief.
func (s *Service) setOwnEmail(ctx context.Context, u *User) (bool, error) {
	switch {
	case u.Email == "":
		return false, nil
	case u.EmailSource != "":
		return u.EmailSource == emailOwn, nil
	case !u.EmailConfirmed:
		return true, nil
	}
	// For an address from before format 3, only the audit log can tell. If it no longer does, assume the worst.
	event, err := s.store.LastEmailEvent(ctx, u)
	return event == nil || event.ActorID == u.ID && event.Action != audit.Setup && event.Action != audit.UserCreate, err
}

// ResetAccess clears every way into an account that someone who held it could have added or copied, and returns a temporary password.
// Someone from the directory gets none.
func (s *Service) ResetAccess(ctx context.Context, id string) (temporary string, err error) {
	p := NewPassword{Temporary: true, RevokeKeys: true, Unlock: true, Action: audit.AccessReset, Detail: []string{"second factors removed"}}
	if temporary, p.Hash, err = s.temporaryPassword(ctx); err != nil {
		return "", err
	}
	err = s.with(ctx, id, func(ctx context.Context, u *User) error {
		linked, linkedErr := s.store.LinkedAccounts(ctx, id)
		own, err := s.setOwnEmail(ctx, u)
		if err = errors.Join(linkedErr, err); err != nil {
			return err
		}
		// With its link gone, a provider could never take them away again.
		dropped := u.dropProvidersGroups()
		for _, name := range linked {
			p.Detail = append(p.Detail, audit.Show(name)+" unlinked")
		}
		paused := u.Paused(s.now())
		if paused {
			p.Detail = append(p.Detail, "pause ended")
		}
		if u.Rechecked() {
			// They need the time to link their provider again.
			u.RecheckedAt = new(s.now())
		}
		// Someone who is paused may have left, and must not get back in by a mailed link.
		if own || paused && u.Email != "" {
			p.Detail = append(p.Detail, "email "+audit.Show(u.Email)+" removed")
			u.Email, u.EmailConfirmed = "", false
		}
		if err := errors.Join(s.store.SaveUser(ctx, u), s.store.DeleteFactors(ctx, id), s.store.DeleteIdentities(ctx, id), s.pruneGroups(ctx, dropped)); err != nil {
			return err
		}
		// Ending the sessions also voids the links that were mailed, and any link to a provider that one of them began.
		if u.InDirectory() {
			temporary = ""
			return errors.Join(s.store.ClearLock(ctx, id), s.signOut(ctx, u, "", true, p.Action, p.Detail...))
		}
		return s.SetPassword(ctx, id, p)
	})
	return temporary, err
}
