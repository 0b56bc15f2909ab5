package checkup

import (
	"context"
	"errors"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// Viewer is whom an overview is for.
type Viewer struct {
	Superadmin bool
	// ByKey is true for an API key, which may read of people, but not of keys and settings.
	ByKey bool
	// AtPortal is true if they came by the public URL, which shows that it works.
	AtPortal bool
}

// Attention lists what is not fine, problems first. Only a superadmin is told of people, keys and settings.
func (s *Service) Attention(ctx context.Context, by Viewer) (found []Finding, err error) {
	waiting, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var finishSetup func(context.Context) []Finding
	if by.Superadmin && !by.ByKey {
		finishSetup = s.checkSetup(by)
	}
	states, err := s.AppStates(ctx)
	if err != nil {
		return nil, err
	}
	for _, state := range states {
		found = append(found, state.Findings...)
	}
	var people []Finding
	if by.Superadmin {
		people, err = s.people(ctx)
	}
	if finishSetup == nil {
		found = append(found, people...)
	} else {
		sync, syncErr := s.lastSync(ctx)
		keys, keysErr := s.expiringKeys(ctx, s.Now())
		found, err = slices.Concat(found, finishSetup(waiting), s.guessedPortal(states), sync, people, keys), errors.Join(err, syncErr, keysErr)
	}
	found = slices.DeleteFunc(found, isFine)
	slices.SortStableFunc(found, problemsFirst)
	return found, err
}

// checkSetup begins the slow checks, and returns a function that collects them.
func (s *Service) checkSetup(by Viewer) func(context.Context) []Finding {
	integrity := s.integrity.start(s, integrityAge, s.Store.CheckIntegrity)
	var portal *run[Finding]
	if !by.AtPortal && !s.PortalUnset {
		portal = s.portal.start(s, probeAge, func(ctx context.Context) Finding { return ReachPortal(ctx, s.Transport, s.Portal, s.Base) })
	}
	return func(ctx context.Context) []Finding {
		found := PlainHTTP(s.Portal)
		if s.Unguarded {
			found = append(found, Unguarded())
		}
		if s.Unapplied != nil {
			found = append(found, Finding{Kind: ConfigFile, Level: Problem, Subject: "configuration file",
				Message: "none of it was applied at the last start, as it no longer fits what is stored; mend this and restart: " + s.Unapplied.Error()})
		}
		if portal != nil {
			f, _ := portal.wait(ctx)
			found = append(found, f)
		}
		// Nobody waits for this one, which takes seconds on a large file.
		if integrity.finished() && integrity.result != nil {
			found = append(found, Finding{Kind: Database, Level: Problem, Subject: "database", Message: integrity.result.Error()})
		}
		return found
	}
}

func (s *Service) guessedPortal(states []AppState) []Finding {
	if !s.PortalUnset || !slices.ContainsFunc(states, func(a AppState) bool { return isElsewhere(a.App) }) {
		return nil
	}
	return []Finding{{Kind: PublicURL, Level: Problem, Subject: "public URL",
		Message: "it is not set, so the apps' visitors are sent to " + s.Portal.String() + " to sign in; start Stagedoor with --public-url"}}
}

func isElsewhere(app *gate.App) bool {
	return !app.FromFlags && app.HasSite() && !origin.IsLoopback(app.Origin().Hostname())
}

func (s *Service) lastSync(ctx context.Context) ([]Finding, error) {
	if current, err := s.Directory.Get(ctx); err != nil || !current.Configured() {
		return nil, err
	}
	last, err := s.Directory.LastSync(ctx)
	if last == nil {
		return nil, err
	}
	return []Finding{Sync(last)}, nil
}
