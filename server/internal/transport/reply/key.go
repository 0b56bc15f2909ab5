package reply

import (
	"strings"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
)

// Key describes an API key, to the API and to the CLI's --json alike.
func Key(k credential.Key) api.Key {
	return api.Key{
		ID: k.ID, Name: k.Name, Prefix: k.Prefix, Disabled: k.Disabled, ReadOnly: k.ReadOnly, Manage: k.Manage, AppIds: list(k.AppIDs),
		SecondFactor: k.HasFactor(), Device: k.Device, CreatedAt: Time(k.CreatedAt), LastUsedAt: OptionalTime(k.LastUsedAt), ExpiresAt: OptionalTime(k.ExpiresAt),
	}
}

// Group describes a group, to the API and to the CLI's --json alike.
func Group(g account.Group) api.Group {
	return api.Group{
		ID: g.ID, Name: g.Name, MemberCount: g.MemberCount, Source: g.Source, Sources: new(list(strings.Fields(g.Sources))),
		CreatedAt: Time(g.CreatedAt), CreatedBy: g.CreatedBy,
	}
}
