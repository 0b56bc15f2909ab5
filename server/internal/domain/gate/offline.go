package gate

import (
	"context"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate/upstream"
)

// The --upstream app is stored with these until a run has that flag. Nothing is ever sent to them.
const (
	unknownPortal   = "http://portal.invalid"
	unknownUpstream = "http://upstream.invalid"
)

// SaveFlagApp is Save for the --upstream app, even in a run without that flag. It stores the app first if no run has.
func (s *Service) SaveFlagApp(ctx context.Context, edit func(*App)) (app *App, err error) {
	err = s.store.Atomic(ctx, func(ctx context.Context) error {
		row, err := s.flagRow(ctx)
		if err != nil {
			return err
		}
		flags := s.Flags
		if flags.Upstream == nil {
			// The row has the addresses of the run that last saved it, which its secrets are sealed to.
			if flags.Upstream, err = upstream.Parse(row.Upstream); err != nil {
				return apperr.Invalid("upstream", "This app's stored upstream is damaged. Give the server's --upstream.")
			}
			flags.Portal = salvageOrigin(row.URL)
		}
		flagged := &Service{Flags: flags, store: s.store, accounts: s.accounts, signIns: s.signIns, audit: s.audit, now: s.now, log: s.log, key: s.key}
		if app, err = flagged.Save(ctx, row.ID, "", edit); err == nil && app.Upstream == unknownUpstream && app.HasSecrets() {
			return apperr.Invalid("from_flags", "Its secrets are tied to its upstream, which is not known yet. Give the server's --upstream.")
		}
		return err
	})
	return app, err
}

func (s *Service) flagRow(ctx context.Context) (*App, error) {
	stored, err := s.store.Apps(ctx)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(stored, func(a App) bool { return a.FromFlags }); i >= 0 {
		return &stored[i], nil
	}
	app := FlagApp()
	app.URL, app.Upstream, app.CreatedAt = unknownPortal, unknownUpstream, s.now()
	if err := s.Flags.compile(&app); err != nil {
		return nil, err
	}
	return &app, s.store.SaveApp(ctx, app.row())
}

// OpenSecret returns an app's sealed UpstreamPassword or secret header, or "" if it has been lost.
func (s *Service) OpenSecret(app *App, name, sealed string) string {
	value, _ := s.key.Open(app.sealPlace(name), sealed)
	return value
}
