package account

import (
	"context"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// The sources of accounts, groups and memberships, besides ProviderSource.
const (
	Local     = "local"
	Directory = "directory"
)

// ProviderSource names a provider as a source, as sessions name it as a way in.
func ProviderSource(name string) string { return "oauth_" + name }

func isProvider(source string) bool { return strings.HasPrefix(source, ProviderSource("")) }

// IsReservedCreator reports whether a name, in brackets, marks accounts that no provider made.
func IsReservedCreator(name string) bool {
	return name == "cli" || name == "setup" || name == Directory
}

// Origin is the provider that an account came from.
type Origin struct {
	Name, Label string
	// Linked is false if they have unlinked it, or their access was reset. It is their origin all the same.
	Linked bool
	// PausesAt is when they next have to sign in through it. It is zero if they never do.
	PausesAt time.Time
}

// CreatingProvider returns the name of the provider that made the account, unless it has been released.
func (u *User) CreatingProvider() string {
	name, bracketed := strings.CutPrefix(strings.TrimSuffix(u.CreatedBy, ")"), "(")
	if !bracketed || u.Released || IsReservedCreator(name) {
		return ""
	}
	return name
}

// SetOrigin is for the store. The days count from when they were turned on, or from the last recheck if that is later.
func (u *User) SetOrigin(origin Origin, recheckDays int, since *time.Time) {
	if u.Origin = &origin; recheckDays == 0 || since == nil || u.Role == role.Superadmin {
		return
	}
	if u.RecheckedAt != nil && u.RecheckedAt.After(*since) {
		since = u.RecheckedAt
	}
	u.Origin.PausesAt = since.Add(time.Duration(recheckDays) * 24 * time.Hour)
}

// Rechecked reports whether the person has to sign in through their provider from time to time.
func (u *User) Rechecked() bool { return u.Origin != nil && !u.Origin.PausesAt.IsZero() }

// Paused reports whether everything of theirs waits for such a sign-in.
func (u *User) Paused(now time.Time) bool { return u.Rechecked() && !now.Before(u.Origin.PausesAt) }

// InDirectory reports whether the directory has the person's password, name and email.
func (u *User) InDirectory() bool { return u.DirectoryID != "" && !u.Released }

// Synced reports whether a sync may change the person.
func (u *User) Synced() bool { return u.InDirectory() && u.Role != role.Superadmin }

// Source says where the account comes from.
func (u *User) Source() string {
	switch {
	case u.InDirectory():
		return Directory
	case u.Origin != nil:
		return ProviderSource(u.Origin.Name)
	}
	return Local
}

// CheckTakesPassword refuses to give a password to an account that must have none here.
func (u *User) CheckTakesPassword() error {
	if u.InDirectory() {
		return apperr.New(apperr.Conflict, "%s signs in with their directory password, which is changed and reset there. A superadmin can release the account from the directory.", u.Username)
	}
	return u.CheckIsPerson()
}

// checkManagedFields refuses the changes that the next sync would undo.
func (s *Service) checkManagedFields(ctx context.Context, was, u *User) error {
	switch {
	case !was.Synced():
	case u.Email != was.Email:
		return apperr.Field(apperr.Conflict, "email", "This email comes from the directory. Change it there.")
	case u.DisplayName != was.DisplayName:
		return apperr.Field(apperr.Conflict, "display_name", "This name comes from the directory. Change it there.")
	case u.Role != was.Role && u.Synced():
		if managed, err := s.rolesManaged(ctx); err != nil || !managed {
			return err
		}
		return apperr.Field(apperr.Conflict, "role", "This role comes from the person's groups in the directory. Change those there, or the directory's roles under Settings.")
	}
	return nil
}

// Release makes a local account of one that came from the directory or a provider.
func (s *Service) Release(ctx context.Context, by Actor, id string) error {
	return s.with(ctx, id, func(ctx context.Context, u *User) error {
		from := u.Source()
		if from == Local {
			return apperr.New(apperr.Conflict, "%s is a local account already.", u.Username)
		}
		// No sync would ever take these away again.
		u.setGroups(Local, append(u.GroupsFrom(Local), u.GroupsFrom(Directory)...))
		u.setGroups(Directory, nil)
		u.Released, u.DisabledBySync = true, false
		if err := s.store.SaveUser(ctx, u); err != nil {
			return err
		}
		if by.userID == id {
			if err := s.CheckCanSignIn(ctx, id); err != nil {
				return err
			}
		}
		return s.audit.Record(ctx, audit.UserRelease, "from: "+from, u.Target())
	})
}

// DisablePaused is for a provider that is being deleted, which would otherwise end its leavers' pauses.
func (s *Service) DisablePaused(ctx context.Context, provider string) error {
	after := ""
	return s.store.InBatches(ctx, func(ctx context.Context) (bool, error) {
		page, err := s.store.UsersCreatedBy(ctx, "("+provider+")", after)
		for _, was := range page {
			if after = was.ID; err == nil && was.Active && was.Paused(s.now()) {
				u := *was
				u.Active = false
				err = s.save(ctx, was, &u)
			}
		}
		return len(page) == 0, err
	})
}
