package reply

import (
	"cmp"
	"time"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

// Time is the API's form of an instant: UTC, and no finer than every database keeps.
func Time(t time.Time) time.Time { return t.UTC().Truncate(time.Millisecond) }

// OptionalTime is Time for an instant that may be absent.
func OptionalTime(t *time.Time) *time.Time {
	if t == nil || t.IsZero() {
		return nil
	}
	return new(Time(*t))
}

// AvatarURL changes with each picture, so that browsers may keep one for good.
func AvatarURL(base string, u *account.User) *string {
	if u.AvatarVersion == "" {
		return nil
	}
	return new(base + "/api/auth/avatars/" + u.ID + "?v=" + u.AvatarVersion)
}

// Me describes a caller, to the API and to sockets alike.
func Me(base string, c credential.Caller) api.Me {
	u, key := c.User, c.Key()
	me := api.Me{
		ID: u.ID, Username: u.Username, Email: u.Email, EmailConfirmed: u.EmailConfirmed, DisplayName: u.DisplayName,
		Role: api.Role(u.Role), Groups: u.Groups, AvatarURL: AvatarURL(base, &u.User), PasswordChangeRequired: u.MustChangePassword,
		HasPassword: u.HasPassword, FactorEnrolmentRequired: key.NeedsFactor, Source: u.Source(), GroupSources: groupSources(&u.User),
		ExpiresAt: OptionalTime(u.ExpiresAt),
		Session: api.CurrentSession{
			ID: key.ID, CreatedAt: Time(key.CreatedAt), ExpiresAt: OptionalTime(&c.ExpiresAt),
			Extendable: c.Extendable, Limited: c.APIKey != nil, Provider: cmp.Or(key.Provider, "api_key"),
			SkipsCurrentPassword: c.SkipsCurrentPassword(), SecondFactor: c.HasShownFactor(),
		},
	}
	if c.PendingRole != "" {
		me.PendingRole = new(api.Role(c.PendingRole))
	}
	for _, r := range u.Role.Implied() {
		me.Roles = append(me.Roles, api.Role(r))
	}
	return me
}
