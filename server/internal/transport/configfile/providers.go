package configfile

import (
	"context"
	"fmt"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/edit"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (in *Installation) providers() *section {
	return &section{
		key: "providers", noun: "provider", load: in.loadProviders, defaults: providerDefaults, save: in.saveProvider,
		complete: func(wanted object, was *entry) []string {
			// The lists of domains and organisations stay: an empty one admits a whole tenant, and stops the check for leavers.
			reset(wanted, writable(reply.Provider(federation.Provider{}), shapeOf("providers")), "groups", "allow_guests", "trust_email")
			lowerRole(wanted, was, "role")
			return nil
		},
		remove: func(ctx context.Context, e *entry) error {
			return in.Providers.Delete(ctx, account.SystemActor(), e.id)
		},
	}
}

func (in *Installation) loadProviders(ctx context.Context, _ string) (entries []entry, err error) {
	all, err := in.Providers.List(ctx)
	for _, p := range all {
		e := entry{id: p.ID, name: p.Name, fields: writable(reply.Provider(p), shapeOf("providers")), loss: fmt.Sprintf("linked accounts: %d", p.LinkedCount)}
		if p.Kind != idp.Microsoft {
			delete(e.fields, "tenant")
		}
		in.storedSecret(e.fields, "client_secret", p.SealedSecret, func() (string, error) { return in.Providers.ClientSecret(&p) })
		entries = append(entries, e)
	}
	return entries, err
}

func providerDefaults(fields object) object {
	p := federation.Provider{Kind: as[string](fields["kind"]), Name: as[string](fields["name"])}
	p.SetTenant(as[string](fields["tenant"]))
	return object{"enabled": true, "role": string(role.User), "label": p.DefaultLabel(), "base_url": p.BaseURL}
}

func (in *Installation) saveProvider(ctx context.Context, was *entry, _, plain object) (string, error) {
	id, change := "", edit.NewProvider(convert[api.CreateProviderRequest](plain))
	if was != nil {
		if plain["kind"] != was.fields["kind"] {
			return "", apperr.Invalid("kind", "It is of the kind %s, which cannot change. Add the new one under another name.", was.fields["kind"])
		}
		id, change = was.id, edit.Provider(convert[api.UpdateProviderRequest](plain))
	}
	saved, err := in.Providers.SaveUnasked(ctx, account.SystemActor(), id, as[string](plain["client_secret"]), change)
	return saved.ID, err
}

// newAddress returns the address that a provider has to be asked at before it is stored, or "".
func newAddress(was, is *entry) string {
	if is.fields["kind"] != idp.OIDC || was != nil && was.fields["base_url"] == is.fields["base_url"] {
		return ""
	}
	return as[string](is.fields["base_url"])
}
