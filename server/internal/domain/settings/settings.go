// Package settings holds what a superadmin can change about the installation.
package settings

import (
	"context"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/lease"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/text"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/redirect"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Settings is stored as one JSON document, so a new field needs only a default.
type Settings struct {
	Name               string `json:"name"`
	Theme              string `json:"theme"`
	MinPasswordLength  int    `json:"min_password_length"`
	AuditRetentionDays int    `json:"audit_retention_days"`
	WizardDone         bool   `json:"wizard_done"`
	KeyLogin           bool   `json:"key_login"`
	HidePasswordForm   bool   `json:"hide_password_form"`
	// SecondFactorFrom is the lowest role that must have a second factor, or Nobody.
	SecondFactorFrom string `json:"second_factor_from"`
	// ProgramRedirectHosts, unless it is empty, lists where programs that nobody vouches for may have people sent.
	ProgramRedirectHosts []string `json:"program_redirect_hosts"`
}

// Nobody is the SecondFactorFrom that requires none.
const Nobody = "nobody"

// RequiresFactor reports whether people with this role must have a second factor.
func (s *Settings) RequiresFactor(r role.Role) bool {
	return s.SecondFactorFrom != Nobody && r.AtLeast(role.Role(s.SecondFactorFrom))
}

// Defaults returns the settings of a new installation.
func Defaults() Settings {
	return Settings{Name: "Stagedoor", Theme: "system", MinPasswordLength: 12, AuditRetentionDays: 365, KeyLogin: true, SecondFactorFrom: Nobody}
}

// Store keeps named documents.
type Store interface {
	Atomic(ctx context.Context, fn func(context.Context) error) error
	// LoadSetting leaves into untouched if nothing is stored.
	LoadSetting(ctx context.Context, name string, into any) error
	SaveSetting(ctx context.Context, name string, value any) error
}

const document = "general"

// Service reads and changes the settings.
type Service struct {
	store  Store
	audit  *audit.Log
	cached *lease.Value[Settings]
}

// New returns a Service.
func New(store Store, l *lease.Lease, log *audit.Log) *Service {
	s := &Service{store: store, audit: log}
	s.cached = lease.NewValue(l, lease.Settings, s.Load)
	return s
}

// Get returns the settings from memory. They are shared and must not be modified.
func (s *Service) Get(ctx context.Context) (*Settings, error) { return s.cached.Get(ctx) }

// Load reads the settings from the database, for use inside a transaction.
func (s *Service) Load(ctx context.Context) (*Settings, error) {
	current := Defaults()
	return &current, s.store.LoadSetting(ctx, document, &current)
}

// Update applies change to the current settings and saves the result.
func (s *Service) Update(ctx context.Context, change func(*Settings)) (*Settings, error) {
	var next Settings
	return &next, s.store.Atomic(ctx, func(ctx context.Context) error {
		was, err := s.Load(ctx)
		if err != nil {
			return err
		}
		next = *was
		change(&next)
		if next.Name, err = text.Required("name", next.Name, 60); err != nil {
			return err
		}
		if next.ProgramRedirectHosts, err = redirect.CleanHosts("program_redirect_hosts", next.ProgramRedirectHosts); err != nil {
			return err
		}
		if err := s.store.SaveSetting(ctx, document, next); err != nil {
			return err
		}
		var diff audit.Diff
		diff.Note("name", was.Name, next.Name)
		diff.Note("theme", was.Theme, next.Theme)
		diff.Note("min_password_length", was.MinPasswordLength, next.MinPasswordLength)
		diff.Note("audit_retention_days", was.AuditRetentionDays, next.AuditRetentionDays)
		diff.Note("key_login", was.KeyLogin, next.KeyLogin)
		diff.Note("second_factor_from", was.SecondFactorFrom, next.SecondFactorFrom)
		diff.Note("program_redirect_hosts", was.ProgramRedirectHosts, next.ProgramRedirectHosts)
		diff.Note("hide_password_form", was.HidePasswordForm, next.HidePasswordForm)
		diff.Note("wizard_done", was.WizardDone, next.WizardDone)
		return s.audit.Record(ctx, audit.SettingsUpdate, diff.String(), audit.Target{Type: "settings"})
	})
}
