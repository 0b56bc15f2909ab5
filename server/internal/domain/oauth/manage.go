package oauth

import (
	"context"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

const (
	clientSecretLength = 48
	maxWithoutEmail    = 20
)

// ManagedClient returns an app for its administrator, and refuses one that is no client.
func (p *Provider) ManagedClient(ctx context.Context, id string) (*gate.App, error) {
	app, err := p.Apps.Get(ctx, id)
	if err == nil && !app.IsClient() {
		err = apperr.New(apperr.Conflict, "%s does not sign people in by OpenID Connect. Give it oidc, with a redirect URI, first.", app.Name)
	}
	return app, err
}

// RenewSecret replaces a client's secret and returns the new one, which is not kept. here is as for gate.Service.Save.
func (p *Provider) RenewSecret(ctx context.Context, id, here string) (string, error) {
	app, err := p.ManagedClient(ctx, id)
	if err != nil {
		return "", err
	}
	if app.PublicClient {
		return "", apperr.New(apperr.Conflict, "%s is a public client, which has no secret. Turn that off first.", app.Name)
	}
	token := secret.Token(clientSecretLength)
	_, err = p.Apps.Save(ctx, id, here, func(app *gate.App) { app.ClientSecretHash = secret.Hash(token) })
	return token, err
}

// RemoveClient signs everyone out of an app, and leaves it to the gate alone.
func (p *Provider) RemoveClient(ctx context.Context, id, here string) error {
	app, err := p.ManagedClient(ctx, id)
	if err != nil {
		return err
	}
	if !app.HasSite() {
		return apperr.New(apperr.Conflict, "%s has no address, so nothing would be left of it. Delete the app, or give it an address first.", app.Name)
	}
	// First, while it is still known where to send the logouts.
	if err := p.Store.EndAllSignIns(ctx, id); err != nil {
		return err
	}
	_, err = p.Apps.Save(ctx, id, here, func(app *gate.App) { app.Client = gate.Client{} })
	return err
}

// PendingLogouts counts the people whose back-channel logouts the app has yet to accept.
func (p *Provider) PendingLogouts(ctx context.Context, app *gate.App) (int64, error) {
	return p.Store.CountLogouts(ctx, app.ID)
}

// WithoutEmail returns the usernames of the first few people whom the app admits and who have no confirmed email.
func (p *Provider) WithoutEmail(ctx context.Context, app *gate.App) (names []string, more bool, err error) {
	for after := ""; len(names) <= maxWithoutEmail; {
		people, err := p.Store.PeopleWithoutEmail(ctx, after)
		if err != nil {
			return nil, false, err
		}
		if len(people) == 0 {
			break
		}
		for _, u := range people {
			if after = u.ID; admits(app, u) && p.Credentials.Admits(u) {
				names = append(names, u.Username)
			}
		}
	}
	slices.Sort(names)
	return names[:min(len(names), maxWithoutEmail)], len(names) > maxWithoutEmail, nil
}

// Preview says whether the app admits a person, networks and second factors aside, and why.
func (p *Provider) Preview(app *gate.App, u *account.User) (admitted bool, explanation string) {
	switch reason := entry(app, u); {
	case !u.Active:
		return false, u.Username + " is disabled."
	case u.Expired(p.Now()):
		return false, u.Username + " has expired."
	case reason != gate.Admitted:
		return false, gate.Verdict{Reason: reason}.Explain(app)
	}
	return true, app.Name + " admits " + u.Username + "."
}
