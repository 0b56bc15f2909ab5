package reply

import (
	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/idp"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/mail"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
)

// Settings describes the general settings.
func Settings(s *settings.Settings) api.Settings {
	return api.Settings{
		Name: s.Name, Theme: api.Theme(s.Theme), MinPasswordLength: s.MinPasswordLength,
		AuditRetentionDays: s.AuditRetentionDays, WizardDone: s.WizardDone,
		KeyLogin: s.KeyLogin, HidePasswordForm: s.HidePasswordForm,
		SecondFactorFrom: api.FactorRequirement(s.SecondFactorFrom), ProgramRedirectHosts: new(list(s.ProgramRedirectHosts)),
	}
}

// Email describes the mail settings, without the password.
func Email(s mail.SMTP) api.EmailSettings {
	return api.EmailSettings{
		Configured: s.Host != "", Host: s.Host, Port: s.Port, Security: api.EmailSecurity(s.Security),
		Username: s.Username, HasPassword: s.SealedPassword != "", From: s.From,
	}
}

// Provider describes a provider, without its secret.
func Provider(p federation.Provider) api.Provider {
	return api.Provider{
		ID: p.ID, Name: p.Name, Kind: api.ProviderKind(p.Kind), Label: p.Label, ClientID: p.ClientID, HasSecret: p.SealedSecret != "",
		BaseURL: p.BaseURL, Enabled: p.Enabled, AllowedDomains: list(p.AllowedDomains), AllowedOrgs: list(p.AllowedOrgs),
		Role: api.Role(p.Role), Groups: list(p.Groups), LinkedCount: p.LinkedCount,
		Tenant: idp.Tenant(p.BaseURL), AllowGuests: p.AllowGuests, TrustEmail: p.TrustEmail, GroupsClaim: p.GroupsClaim, RecheckDays: p.RecheckDays,
	}
}

// Directory describes the directory's settings, without the password.
func Directory(s directory.Settings) api.Directory {
	view := api.Directory{
		Configured: s.Configured(), HasPassword: s.SealedPassword != "", Kind: api.DirectoryKind(s.Kind), URL: s.URL, StartTLS: s.StartTLS, Ca: s.CA,
		BindDn: s.BindDN, BaseDn: s.BaseDN, GroupBaseDn: s.GroupBaseDN, RoleGroups: map[string][]string{}, DefaultRole: api.Role(s.DefaultRole),
		UserFilter: s.UserFilter, DisabledFilter: s.DisabledFilter, GroupFilter: s.GroupFilter,
		IDAttribute: s.IDAttribute, UsernameAttribute: s.UsernameAttribute, EmailAttribute: s.EmailAttribute,
		NameAttribute: s.NameAttribute, GroupNameAttribute: s.GroupNameAttribute, MemberAttribute: s.MemberAttribute,
	}
	for r, groups := range s.RoleGroups {
		view.RoleGroups[string(r)] = groups
	}
	return view
}
