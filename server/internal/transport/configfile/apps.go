package configfile

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/edit"
	"github.com/stagedoor-auth/stagedoor/server/internal/transport/reply"
)

func (in *Installation) apps() *section {
	return &section{
		key: "apps", noun: "app", load: in.loadApps, defaults: in.appDefaults, complete: in.completeApp, save: in.saveApp,
		remove: func(ctx context.Context, e *entry) error { return in.Apps.Delete(ctx, e.id) },
	}
}

func (in *Installation) loadApps(ctx context.Context, id string) (entries []entry, err error) {
	if id != "" {
		app, err := in.Apps.Reread(ctx, id)
		if app == nil {
			return nil, err
		}
		return []entry{in.appEntry(app)}, err
	}
	all, err := in.Apps.Stored(ctx)
	for i := range all {
		entries = append(entries, in.appEntry(&all[i]))
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(strings.ToLower(a.name), strings.ToLower(b.name)) })
	return entries, err
}

func (in *Installation) appEntry(app *gate.App) entry {
	fields := writable(reply.App(app, gate.Flags{}), shapeOf("apps"))
	describe := func(into any, field, name, sealed string) {
		in.storedSecret(as[object](into), field, sealed, func() (string, error) { return in.Apps.OpenSecret(app, name, sealed), nil })
	}
	if app.UpstreamUsername != "" {
		describe(fields["upstream_auth"], "password", gate.UpstreamPassword, app.SealedUpstreamPassword)
	}
	for i, h := range app.Headers {
		describe(as[[]any](fields["headers"])[i], "value", h.Name, h.Sealed)
	}
	if app.IsClient() && app.ClientSecretHash != "" {
		as[object](fields["oidc"])["client_secret"] = secretValue{hash: app.ClientSecretHash}
	}
	if app.FromFlags {
		delete(fields, "id")
		delete(fields, "url")
		delete(fields, "upstream")
	}
	return entry{id: app.ID, name: app.Name, fields: fields, damage: app.Damage(), spared: app.FromFlags}
}

func (in *Installation) appDefaults(fields object) object {
	app := gate.App{URL: as[string](fields["url"]), Mode: gate.Enforce, MinRole: role.Readonly, UpstreamHost: gate.PublicHost}
	presets := api.UpdateAppRequest{Preset: new(as[string](fields["preset"]))}
	if client := as[object](fields["oidc"]); len(client) > 0 {
		presets.Oidc = &api.OpenIDClientRequest{Preset: new(as[string](client["preset"]))}
	}
	edit.App(presets, fields["from_flags"] != true)(&app)
	if fields["from_flags"] == true && in.Apps.Flags.OAuthAccess {
		app.OAuthAccess, app.UpstreamHost = true, gate.OwnHost
	}
	app.URL, app.Preset, app.ClientPreset = "", "", ""
	return writable(reply.App(&app, gate.Flags{}), shapeOf("apps"))
}

// checkID compares the id in the file with that of the app that the entry was matched to. Either may be empty.
func (in *Installation) checkID(ctx context.Context, written, matched string) error {
	if written == "" || written == matched {
		return nil
	}
	if matched != "" {
		return apperr.Invalid("id", "The app of that name or address has the id %s here, which cannot change. Write that, or remove the line.", matched)
	}
	// Any other app with that id would have been matched.
	taken, err := in.Apps.Reread(ctx, written)
	if taken != nil {
		return apperr.Invalid("id", "That is the id of the --upstream app. Write from_flags: true in its place.")
	}
	return err
}

func (in *Installation) saveApp(ctx context.Context, was *entry, wanted, plain object) (id string, err error) {
	fromFlags := wanted["from_flags"] == true
	if was != nil {
		id, fromFlags = was.id, was.fields["from_flags"] == true
	}
	if err := in.checkID(ctx, as[string](wanted["id"]), id); err != nil {
		return "", err
	}
	if err := checkRecipient(was, wanted, plain); err != nil {
		return "", err
	}
	request, client := convert[api.UpdateAppRequest](plain), as[object](plain["oidc"])
	endsClient := client != nil && len(client) == 0
	if endsClient {
		request.Oidc = nil
	}
	if endsClient && was != nil && was.fields["oidc"] != nil {
		// First, while it is still known where to send the logouts.
		if err := in.SignIns.EndAll(ctx, id); err != nil {
			return "", err
		}
	}
	change := func(app *gate.App) {
		app.ID = cmp.Or(as[string](wanted["id"]), app.ID)
		if endsClient {
			app.Client = gate.Client{}
		}
		edit.App(request, was == nil && !fromFlags)(app)
		if text := as[string](client["client_secret"]); text != "" {
			app.ClientSecretHash = secret.Hash(text)
		}
	}
	var app *gate.App
	if fromFlags {
		app, err = in.Apps.SaveFlagApp(ctx, change)
	} else {
		app, err = in.Apps.Save(ctx, id, "", change)
	}
	switch _, namesSecret := client["client_secret"]; {
	case err != nil:
		return "", err
	case namesSecret && app.PublicClient:
		return "", apperr.Invalid("oidc.client_secret", "A public client has no secret. Remove one of the two.")
	}
	return app.ID, nil
}
