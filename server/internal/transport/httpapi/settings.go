package httpapi

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
)

func settingsView(s *settings.Settings) api.Settings {
	return api.Settings{
		Name: s.Name, Theme: api.Theme(s.Theme), MinPasswordLength: s.MinPasswordLength,
		AuditRetentionDays: s.AuditRetentionDays, WizardDone: s.WizardDone,
		KeyLogin: s.KeyLogin, HidePasswordForm: s.HidePasswordForm,
		SecondFactorFrom: api.FactorRequirement(s.SecondFactorFrom), ProgramRedirectHosts: new(orEmpty(s.ProgramRedirectHosts)),
	}
}

func (h handlers) GetSettings(ctx context.Context, _ api.GetSettingsRequestObject) (api.GetSettingsResponseObject, error) {
	current, err := h.Settings.Get(ctx)
	if err != nil {
		return nil, err
	}
	return api.GetSettings200JSONResponse(settingsView(current)), nil
}

func (h handlers) UpdateSettings(ctx context.Context, req api.UpdateSettingsRequestObject) (api.UpdateSettingsResponseObject, error) {
	b := req.Body
	saved, err := h.Settings.Update(ctx, func(s *settings.Settings) {
		assign(&s.Name, b.Name)
		assign(&s.Theme, (*string)(b.Theme))
		assign(&s.MinPasswordLength, b.MinPasswordLength)
		assign(&s.AuditRetentionDays, b.AuditRetentionDays)
		assign(&s.KeyLogin, b.KeyLogin)
		assign(&s.SecondFactorFrom, (*string)(b.SecondFactorFrom))
		assign(&s.ProgramRedirectHosts, b.ProgramRedirectHosts)
		assign(&s.HidePasswordForm, b.HidePasswordForm)
		assign(&s.WizardDone, b.WizardDone)
	})
	return api.UpdateSettings200JSONResponse(settingsView(saved)), err
}
