package reply

import (
	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

// User describes a person, to the API and to the CLI's --json alike.
func User(base string, u account.Listed) api.User {
	view := api.User{
		ID: u.ID, Username: u.Username, Email: u.Email, EmailConfirmed: u.EmailConfirmed, DisplayName: u.DisplayName,
		Role: api.Role(u.Role), Groups: u.Groups, Active: u.Active, Service: u.Service, Locked: u.Locked, HasSecondFactor: u.HasFactor, AvatarURL: AvatarURL(base, &u.User),
		PasswordChangeRequired: u.MustChangePassword, PasswordExpiresAt: OptionalTime(u.PasswordExpiresAt),
		LastLoginAt: OptionalTime(u.LastLoginAt), CreatedAt: Time(u.CreatedAt), CreatedBy: u.CreatedBy,
		Source: u.Source(), GroupSources: groupSources(&u.User), DisabledBySync: u.DisabledBySync, Paused: u.IsPaused,
		ExpiresAt: OptionalTime(u.ExpiresAt), Expired: &u.IsExpired,
	}
	if u.Origin != nil {
		view.PausesAt = OptionalTime(&u.Origin.PausesAt)
	}
	return view
}

func groupSources(u *account.User) *api.GroupSources {
	if len(u.GroupSources) == 0 {
		return nil
	}
	return new(api.GroupSources(u.GroupSources))
}
