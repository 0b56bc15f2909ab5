package account

import (
	"context"
	"slices"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Patch changes the fields that are not nil.
type Patch struct {
	Email, DisplayName *string
	Role               *role.Role
	Active             *bool
	Groups             *[]string
	// ExpiresAt points to the zero time for never.
	ExpiresAt *time.Time
}

// Update changes a person on an administrator's authority, which confirms an email that it sets.
func (s *Service) Update(ctx context.Context, by Actor, id string, p Patch) (*User, error) {
	if err := by.checkPatch(p); err != nil {
		return nil, err
	}
	return s.update(ctx, by, id, p, true)
}

// UpdateOwn changes what people may change about themselves.
func (s *Service) UpdateOwn(ctx context.Context, by Actor, email, displayName *string) (*User, error) {
	return s.update(ctx, by, by.userID, Patch{Email: email, DisplayName: displayName}, false)
}

func (s *Service) update(ctx context.Context, by Actor, id string, p Patch, confirms bool) (*User, error) {
	var u User
	return &u, s.with(ctx, id, func(ctx context.Context, was *User) error {
		u = *was
		if err := by.checkManages(was.Role); err != nil {
			return err
		}
		if err := s.patch(ctx, &u, p, confirms); err != nil {
			return err
		}
		if p.ExpiresAt != nil {
			if err := u.setExpiry(by, *p.ExpiresAt); err != nil {
				return err
			}
		}
		if !u.Active || u.Role != role.Superadmin || u.ExpiresAt != nil {
			if err := s.CheckNotLastSuperadmin(ctx, was); err != nil {
				return err
			}
		}
		if u.Email != was.Email {
			if u.EmailSource = emailGiven; by.userID == id {
				u.EmailSource = emailOwn
			}
		}
		if err := s.checkManagedFields(ctx, was, &u); err != nil {
			return err
		}
		return s.save(ctx, was, &u)
	})
}

// save stores a checked change, and ends whatever it takes away. Call it inside a transaction.
func (s *Service) save(ctx context.Context, was, u *User) error {
	if err := s.holdPromotion(ctx, was, u); err != nil {
		return err
	}
	u.ExpiryNoted = u.ExpiryNoted && u.Expired(s.now())
	if err := s.store.SaveUser(ctx, u); err != nil {
		return err
	}
	// More time must not revive the sessions and programs from before they expired.
	if !u.Active || u.Expired(s.now()) || was.Expired(s.now()) {
		if err := s.store.EndSessions(ctx, u.ID, ""); err != nil {
			return err
		}
	} else if u.Role != was.Role || !slices.Equal(u.Groups, was.Groups) {
		if err := s.accessChanged(ctx, u); err != nil {
			return err
		}
	}
	return s.recordUpdate(ctx, was, u)
}

func (s *Service) patch(ctx context.Context, u *User, p Patch, confirms bool) (err error) {
	if p.Email != nil {
		was := u.Email
		if u.Email, err = CleanEmail(*p.Email); err != nil {
			return err
		}
		u.EmailConfirmed = u.Email != "" && (confirms || u.EmailConfirmed && u.Email == was)
		if err := s.checkNamesFree(ctx, u); err != nil {
			return err
		}
	}
	if p.DisplayName != nil {
		if u.DisplayName, err = cleanDisplayName(*p.DisplayName); err != nil {
			return err
		}
	}
	if p.Groups != nil {
		if err := s.setLocalGroups(ctx, u, *p.Groups); err != nil {
			return err
		}
	}
	if p.Active != nil {
		u.Active, u.DisabledBySync = *p.Active, false
	}
	if p.Role != nil {
		u.Role = *p.Role
	}
	return u.checkRole()
}

// Changes lists how two states of a person differ, their being disabled aside.
func Changes(was, u *User) (diff audit.Diff) {
	diff.Note("email", was.Email, u.Email)
	diff.Note("email_confirmed", was.EmailConfirmed, u.EmailConfirmed)
	diff.Note("display_name", was.DisplayName, u.DisplayName)
	diff.Note("role", was.Role, u.Role)
	diff.Note("groups", was.Groups, u.Groups)
	diff.Note("expires_at", showExpiry(was.ExpiresAt), showExpiry(u.ExpiresAt))
	return diff
}

func (s *Service) recordUpdate(ctx context.Context, was, u *User) error {
	switch diff := Changes(was, u); {
	case was.Active && !u.Active:
		return s.audit.Record(ctx, audit.UserDisable, diff.String(), u.Target())
	case !was.Active && u.Active:
		return s.audit.Record(ctx, audit.UserEnable, diff.String(), u.Target())
	case len(diff) > 0:
		return s.audit.Record(ctx, audit.UserUpdate, diff.String(), u.Target())
	}
	return nil
}

// Delete removes a person with their sessions and keys.
func (s *Service) Delete(ctx context.Context, by Actor, id string) error {
	return s.with(ctx, id, func(ctx context.Context, u *User) error {
		if err := s.checkMayDelete(ctx, by, u); err != nil {
			return err
		}
		if err := s.CheckNotLastSuperadmin(ctx, u); err != nil {
			return err
		}
		if err := s.store.DeleteUser(ctx, id); err != nil {
			return err
		}
		if err := s.pruneGroups(ctx, u.dropProvidersGroups()); err != nil {
			return err
		}
		return s.audit.Record(ctx, audit.UserDelete, "", u.Target())
	})
}

// checkMayDelete keeps an API key from making room for a new account with more rights than it could give.
func (s *Service) checkMayDelete(ctx context.Context, by Actor, u *User) error {
	if err := by.checkManages(u.Role); err != nil || by.unrestricted {
		return err
	}
	if u.DirectoryID != "" {
		return apperr.New(apperr.Forbidden, "An API key cannot delete someone from the directory, as the next sync would make them a new account. Disable them.")
	}
	if u.ExpiresAt != nil {
		return apperr.New(apperr.Forbidden, "An API key cannot delete someone who has an expiry, as a new account of that name would have none. Disable them.")
	}
	given, err := s.store.ProvidersRoles(ctx, u)
	if slices.Contains(given, role.Admin) {
		return apperr.New(apperr.Forbidden, "An API key cannot delete this person, as their provider could then make them a new account as an admin. Disable them.")
	}
	return err
}

// CheckNotLastSuperadmin refuses with last_superadmin for the one whom the installation cannot do without.
func (s *Service) CheckNotLastSuperadmin(ctx context.Context, u *User) error {
	if !u.Active || u.Role != role.Superadmin || u.ExpiresAt != nil || u.ID == DevID {
		return nil
	}
	n, err := s.store.CountSuperadmins(ctx)
	if err == nil && n <= 1 {
		err = apperr.New(apperr.LastSuperadmin, "%s is the last active superadmin who never expires. Make someone else one first.", u.Username)
	}
	return err
}
