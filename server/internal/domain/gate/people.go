package gate

import (
	"context"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Reasons for which a person counts as a stranger. Decide never gives them, as such a person has no live key.
const (
	Disabled Reason = "disabled"
	Expired  Reason = "expired"
	Paused   Reason = "paused"
)

// PendingRole is the reason if only a promotion that waits for a second factor stands in the way.
const PendingRole Reason = "pending_role"

func shutOut(p *account.Listed) Reason {
	switch {
	case p == nil:
	case !p.Active:
		return Disabled
	case p.IsExpired:
		return Expired
	case p.IsPaused:
		return Paused
	}
	return ""
}

// callerFor is a person at their best: signed in, and with a second factor shown if they have one. A service account's keys can be made with one.
func callerFor(p *account.Listed) *Caller {
	return &Caller{Role: p.Role, Groups: p.Groups, SecondFactor: p.HasFactor || p.Service}
}

// decideFor is Decide for a known person, or DecideSignIn if the request has no method.
func decideFor(app *App, req Request, p *account.Listed, who *Caller) Verdict {
	switch reason := shutOut(p); {
	case reason != "":
		if open := Decide(app, req, nil); req.Method != "" && open.Allowed() {
			return open
		}
		return Verdict{Reason: reason}
	case who == nil:
		return Decide(app, req, nil)
	case req.Method == "":
		return asHeld(p, who, func(who *Caller) Verdict { return DecideSignIn(app, req.Address, who) })
	}
	return asHeld(p, who, func(who *Caller) Verdict { return Decide(app, req, who) })
}

// asHeld decides again with the role from before a promotion that still waits.
func asHeld(p *account.Listed, who *Caller, decide func(*Caller) Verdict) Verdict {
	verdict, held := decide(who), *who
	if held.Role = p.HeldRole; verdict.Allowed() && held.Role != "" && !decide(&held).Allowed() {
		return Verdict{Reason: PendingRole}
	}
	return verdict
}

// Access says whether a person can open an app.
type Access struct {
	App *App
	Verdict
	Cure *Cure
	// Limits says what is still closed to someone who is admitted.
	Limits []string
	// through has the groups that admit them.
	through []string
}

// Explain puts the verdict into words.
func (a Access) Explain() string {
	switch {
	case !a.Allowed():
		return a.Verdict.Explain(a.App)
	case len(a.through) > 0:
		return "As a member of " + strings.Join(a.through, " and ") + "."
	case a.App.MinRole != role.Readonly:
		return "It admits the role " + string(a.App.MinRole) + " and higher ones."
	}
	return "It admits everyone who is signed in."
}

// AccessOf returns a person's access to every app.
func (s *Service) AccessOf(ctx context.Context, p *account.Listed) ([]Access, error) {
	d, err := s.Directory(ctx)
	if err != nil {
		return nil, err
	}
	who, found := callerFor(p), make([]Access, len(d.Apps))
	for i, app := range d.Apps {
		access := Access{App: app, Verdict: asHeld(p, who, func(who *Caller) Verdict { return DecideKey(app, who) })}
		if reason := shutOut(p); reason != "" {
			access.Reason = reason
		}
		if access.Cure = access.Verdict.Cure(app, who, false); access.Allowed() {
			access.Limits = limits(app, who)
			access.through = slices.DeleteFunc(slices.Clone(app.Groups), func(g string) bool { return !slices.Contains(who.Groups, g) })
		}
		found[i] = access
	}
	return found, nil
}

func limits(app *App, who *Caller) (found []string) {
	if len(app.Networks) > 0 {
		found = append(found, Verdict{Reason: NeedNetwork}.Explain(app))
	}
	if !app.HasSite() {
		return found
	}
	if who.readsOnly() {
		found = append(found, "They can read, and change nothing.")
	}
	for i, rule := range app.Rules {
		v := Verdict{Reason: who.meets(rule.MinRole, rule.Groups), Rule: i + 1}
		switch {
		case !v.Allowed():
		case rule.SecondFactor && !who.SecondFactor:
			v.Reason = NeedFactor
		case len(rule.Networks) > 0:
			v.Reason = NeedNetwork
		default:
			continue
		}
		found = append(found, rule.forMethods()+v.Explain(app))
	}
	return found
}

// People returns a page of those who may enter. The store narrows them down, and Entry decides.
// With namesOnly, a search does not go by email.
func (s *Service) People(ctx context.Context, app *App, search string, namesOnly bool, cursor string, limit int) ([]account.Listed, string, error) {
	if app.damage != nil {
		return nil, "", nil
	}
	q := account.Query{Text: search, Groups: app.Groups, State: account.Active, NamesOnly: namesOnly, Keep: func(p *account.Listed) bool {
		return shutOut(p) == "" && Entry(app, callerFor(p)) == Admitted
	}}
	if app.MinRole != role.Readonly {
		q.Roles = slices.DeleteFunc(role.Superadmin.Implied(), func(r role.Role) bool { return !r.AtLeast(app.MinRole) })
	}
	return s.accounts.Search(ctx, q, cursor, limit)
}

// GroupUse says how an app depends on a group.
type GroupUse struct {
	App   *App
	Entry bool
	// Paths are those of the rules that name the group.
	Paths []string
}

// UsesOfGroup returns the apps that name a group.
func (d *Directory) UsesOfGroup(name string) (uses []GroupUse) {
	for _, app := range d.Apps {
		use := GroupUse{App: app, Entry: slices.Contains(app.Groups, name)}
		for _, rule := range app.Rules {
			if slices.Contains(rule.Groups, name) && !slices.Contains(use.Paths, rule.Path) {
				use.Paths = append(use.Paths, rule.Path)
			}
		}
		if use.Entry || use.Paths != nil {
			uses = append(uses, use)
		}
	}
	return uses
}
