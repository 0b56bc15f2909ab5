package checkup

import (
	"cmp"
	"context"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
)

// AppState is what is known of one app.
type AppState struct {
	App *gate.App
	// Findings has those that are not fine, the worst first.
	Findings []Finding
	// Pending is true if its probe has not finished.
	Pending bool
}

// Name is the API's word for the state.
func (a AppState) Name() string {
	switch {
	case len(a.Findings) > 0:
		return strings.TrimPrefix(string(a.Findings[0].Kind), "app_")
	case a.Pending:
		return "unknown"
	}
	return "ok"
}

// AppStates checks every app.
func (s *Service) AppStates(ctx context.Context) ([]AppState, error) {
	d, err := s.Apps.Directory(ctx)
	if err != nil {
		return nil, err
	}
	runs := s.startProbes(d.Apps)
	contacts, err := s.Apps.LastContacts(ctx)
	if err != nil {
		return nil, err
	}
	ctx, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	states := make([]AppState, len(d.Apps))
	for i, app := range d.Apps {
		state := AppState{App: app}
		if runs[app] != nil {
			probes, _ := runs[app].wait(ctx)
			state.Pending = probes == nil
			for _, p := range probes {
				if !p.OK {
					state.Findings = append(state.Findings, Finding{Kind: AppDown, Level: Problem, Subject: p.Subject, Message: p.Message, AppID: app.ID})
				}
			}
		}
		state.Findings = append(state.Findings, slices.DeleteFunc(App(app, contacts[app.ID]), isFine)...)
		if s.Unguarded && app.HasSite() {
			state.Findings = append(state.Findings, Finding{Kind: AppUnguarded, Level: Problem, Subject: app.Name, Message: "--auth-enabled=false lets everyone through to it", AppID: app.ID})
			slices.SortStableFunc(state.Findings, problemsFirst)
		}
		states[i] = state
	}
	return states, nil
}

func problemsFirst(a, b Finding) int { return cmp.Compare(b.Level, a.Level) }

func isFine(f Finding) bool { return f.Level == Fine }

func (s *Service) startProbes(apps []*gate.App) map[*gate.App]*run[[]Probe] {
	s.mu.Lock()
	defer s.mu.Unlock()
	memos, runs := map[*gate.App]*memo[[]Probe]{}, map[*gate.App]*run[[]Probe]{}
	for _, app := range apps {
		if app.Upstream == "" || app.Damage() != nil {
			continue
		}
		if memos[app] = s.probes[app]; memos[app] == nil {
			memos[app] = new(memo[[]Probe])
		}
		runs[app] = memos[app].start(s, probeAge, func(ctx context.Context) []Probe {
			s.slots <- struct{}{}
			defer func() { <-s.slots }()
			if !s.isCurrent(app) {
				// Otherwise each save would queue another round behind servers that do not answer.
				return nil
			}
			return ProbeApp(ctx, app)
		})
	}
	s.probes = memos
	return runs
}

func (s *Service) isCurrent(app *gate.App) bool {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.probes[app] != nil
}
