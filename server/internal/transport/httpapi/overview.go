package httpapi

import (
	"context"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/stagedoor-auth/stagedoor/api"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/origin"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/checkup"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// sentence makes one of what doctor prints after a colon.
func sentence(message string) string {
	first, size := utf8.DecodeRuneInString(message)
	if word, _, _ := strings.Cut(message, " "); !strings.ContainsAny(word, ":/.") {
		message = string(unicode.ToUpper(first)) + message[size:]
	}
	return strings.TrimSuffix(message, ".") + "."
}

func (h handlers) GetOverview(ctx context.Context, _ api.GetOverviewRequestObject) (api.GetOverviewResponseObject, error) {
	this := callOf(ctx)
	found, err := h.Checkup.Attention(ctx, checkup.Viewer{
		Superadmin: this.User.Role.AtLeast(role.Superadmin), ByKey: this.APIKey != nil,
		AtPortal: origin.Address(h.Site.Host(this.r)) == origin.Address(h.Site.Portal.Host),
	})
	return api.GetOverview200JSONResponse{Attention: each(found, func(f checkup.Finding) api.Finding {
		return api.Finding{
			Kind: string(f.Kind), Problem: f.Level == checkup.Problem, Subject: f.Subject, Message: sentence(f.Message), AppID: optional(f.AppID), UserID: optional(f.UserID),
		}
	})}, err
}

func (h handlers) ListAppStates(ctx context.Context, _ api.ListAppStatesRequestObject) (api.ListAppStatesResponseObject, error) {
	states, err := h.Checkup.AppStates(ctx)
	return api.ListAppStates200JSONResponse{Apps: each(states, func(s checkup.AppState) api.AppState {
		view := api.AppState{ID: s.App.ID, State: s.Name()}
		if len(s.Findings) > 0 {
			view.Message = sentence(s.Findings[0].Message)
		}
		return view
	})}, err
}

func (h handlers) GetActivity(ctx context.Context, _ api.GetActivityRequestObject) (api.GetActivityResponseObject, error) {
	days := audit.Days(h.Now())
	signIns, err := h.Audit.SignInDays(ctx, days)
	if err != nil {
		return nil, err
	}
	apps, err := h.Apps.Activity(ctx, days)
	return api.GetActivity200JSONResponse{
		Days:     days,
		SignIns:  each(signIns, func(d audit.SignInDay) int64 { return d.Successes }),
		Failures: each(signIns, func(d audit.SignInDay) int64 { return d.Failures }),
		Apps: each(apps, func(a *gate.Activity) api.AppActivity {
			return api.AppActivity{ID: a.App.ID, Name: a.App.Name, Uses: a.Uses}
		}),
	}, err
}
