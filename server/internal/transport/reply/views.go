package reply

import (
	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// User describes a person, to the API and to the CLI's --json alike.
func User(base string, u account.Listed) api.User {
	return api.User{
		ID: u.ID, Username: u.Username, Email: u.Email, EmailConfirmed: u.EmailConfirmed, DisplayName: u.DisplayName,
		Role: api.Role(u.Role), Groups: u.Groups, Active: u.Active, Locked: u.Locked, HasSecondFactor: u.HasFactor, AvatarURL: AvatarURL(base, &u.User),
		PasswordChangeRequired: u.MustChangePassword, PasswordExpiresAt: OptionalTime(u.PasswordExpiresAt),
		LastLoginAt: OptionalTime(u.LastLoginAt), CreatedAt: Time(u.CreatedAt), CreatedBy: u.CreatedBy,
	}
}

// App describes an app, to the API and to the CLI's --json alike.
func App(app *gate.App, flags gate.Flags) api.App {
	view := api.App{
		ID: app.ID, Name: app.Name, URL: app.URL, Upstream: app.Upstream, Mode: api.Mode(app.Mode), MinRole: api.Role(app.MinRole),
		Groups: append([]string{}, app.Groups...), PublicPaths: append([]string{}, app.PublicPaths...), Rules: []api.Rule{},
		PassPreflight: app.PassPreflight, AuditWrites: app.AuditWrites, FromFlags: app.FromFlags, FlagPublicPaths: []string{},
		CreatedAt: Time(app.CreatedAt), CreatedBy: app.CreatedBy,
	}
	for _, rule := range app.Rules {
		shown := api.Rule{Path: rule.Path, Methods: new(append([]string{}, rule.Methods...)), Groups: new(append([]string{}, rule.Groups...))}
		if rule.MinRole != "" {
			shown.MinRole = new(api.Role(rule.MinRole))
		}
		view.Rules = append(view.Rules, shown)
	}
	if app.FromFlags {
		for _, pattern := range flags.PublicPaths {
			view.FlagPublicPaths = append(view.FlagPublicPaths, pattern.Text)
		}
	}
	return view
}
