package edit

import (
	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/directory"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/mail"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
)

// Settings returns the change for settings.Service.Update.
func Settings(b api.UpdateSettingsRequest) func(*settings.Settings) {
	return func(s *settings.Settings) {
		assign(&s.Name, b.Name)
		assign(&s.Theme, (*string)(b.Theme))
		assign(&s.MinPasswordLength, b.MinPasswordLength)
		assign(&s.AuditRetentionDays, b.AuditRetentionDays)
		assign(&s.KeyLogin, b.KeyLogin)
		assign(&s.SecondFactorFrom, (*string)(b.SecondFactorFrom))
		assign(&s.ProgramRedirectHosts, b.ProgramRedirectHosts)
		assign(&s.HidePasswordForm, b.HidePasswordForm)
		assign(&s.WizardDone, b.WizardDone)
	}
}

// Email returns the change for mail.Service.Update, which takes the password by itself.
func Email(b api.UpdateEmailSettingsRequest) func(*mail.SMTP) {
	return func(s *mail.SMTP) {
		assign(&s.Host, b.Host)
		assign(&s.Port, b.Port)
		assign(&s.Security, (*string)(b.Security))
		assign(&s.Username, b.Username)
		assign(&s.From, b.From)
	}
}

// Provider returns the change for federation.Service.Save, which takes the client secret by itself.
func Provider(b api.UpdateProviderRequest) func(*federation.Provider) {
	return func(p *federation.Provider) {
		assign(&p.Label, b.Label)
		assign(&p.ClientID, b.ClientID)
		assign(&p.BaseURL, b.BaseURL)
		assign(&p.Enabled, b.Enabled)
		assign(&p.AllowedDomains, b.AllowedDomains)
		assign(&p.AllowedOrgs, b.AllowedOrgs)
		assign(&p.Role, (*role.Role)(b.Role))
		assign(&p.Groups, b.Groups)
		assign(&p.AllowGuests, b.AllowGuests)
		assign(&p.TrustEmail, b.TrustEmail)
		assign(&p.GroupsClaim, b.GroupsClaim)
		assign(&p.RecheckDays, b.RecheckDays)
		p.SetTenant(value(b.Tenant))
	}
}

// NewProvider is Provider for one that is being created.
func NewProvider(b api.CreateProviderRequest) func(*federation.Provider) {
	return func(p *federation.Provider) {
		p.Kind, p.Name = string(b.Kind), value(b.Name)
		Provider(api.UpdateProviderRequest{
			Label: b.Label, ClientID: &b.ClientID, BaseURL: b.BaseURL, Enabled: b.Enabled,
			AllowedDomains: b.AllowedDomains, AllowedOrgs: b.AllowedOrgs, Role: b.Role, Groups: b.Groups,
			Tenant: b.Tenant, AllowGuests: b.AllowGuests, TrustEmail: b.TrustEmail, GroupsClaim: b.GroupsClaim, RecheckDays: b.RecheckDays,
		})(p)
	}
}

// Directory returns the change for directory.Service.Update.
func Directory(b api.DirectoryRequest) func(*directory.Settings) {
	return func(s *directory.Settings) {
		assign(&s.Kind, (*string)(b.Kind))
		assign(&s.URL, b.URL)
		assign(&s.StartTLS, b.StartTLS)
		assign(&s.CA, b.Ca)
		assign(&s.BindDN, b.BindDn)
		assign(&s.BindPassword, b.BindPassword)
		assign(&s.BaseDN, b.BaseDn)
		assign(&s.GroupBaseDN, b.GroupBaseDn)
		assign(&s.DefaultRole, (*role.Role)(b.DefaultRole))
		assign(&s.UserFilter, b.UserFilter)
		assign(&s.DisabledFilter, b.DisabledFilter)
		assign(&s.GroupFilter, b.GroupFilter)
		assign(&s.IDAttribute, b.IDAttribute)
		assign(&s.UsernameAttribute, b.UsernameAttribute)
		assign(&s.EmailAttribute, b.EmailAttribute)
		assign(&s.NameAttribute, b.NameAttribute)
		assign(&s.GroupNameAttribute, b.GroupNameAttribute)
		assign(&s.MemberAttribute, b.MemberAttribute)
		if b.RoleGroups != nil {
			s.RoleGroups = map[role.Role][]string{}
			for r, groups := range *b.RoleGroups {
				s.RoleGroups[role.Role(r)] = groups
			}
		}
	}
}
