package gate

import (
	"context"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

// Trial is what enforce mode would decide.
type Trial struct {
	Verdict
	Cure *Cure
}

func (r Request) asTyped() Request {
	r.Method = strings.ToUpper(r.Method)
	r.Path, _, _ = strings.Cut(r.Path, "?")
	return r
}

// Try decides for an imagined caller, who is anonymous if their role is empty. The request's path may have a query.
func (s *Service) Try(ctx context.Context, app *App, req Request, imagined Caller) (Trial, error) {
	var who *Caller
	if imagined.Role != "" {
		// Real members hold a group in its stored spelling.
		known, err := s.accounts.Groups(ctx)
		if err != nil {
			return Trial{}, err
		}
		who = &Caller{Role: imagined.Role, SecondFactor: imagined.SecondFactor}
		for _, g := range known {
			if slices.ContainsFunc(imagined.Groups, func(name string) bool { return account.GroupKey(strings.TrimSpace(name)) == account.GroupKey(g.Name) }) {
				who.Groups = append(who.Groups, g.Name)
			}
		}
	}
	verdict := Decide(app, req.asTyped(), who)
	return Trial{verdict, verdict.Cure(app, who, false)}, nil
}

// TryPerson is Try for a real person. If shown is nil, they show a second factor if they have one.
func TryPerson(app *App, req Request, p *account.Listed, shown *bool) Trial {
	who := callerFor(p)
	if shown != nil {
		who.SecondFactor = *shown
	}
	verdict := decideFor(app, req.asTyped(), p, who)
	return Trial{verdict, verdict.Cure(app, who, p.Service)}
}
