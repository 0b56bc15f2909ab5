package gate

import (
	"context"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

// Try says what enforce mode would decide for an imagined caller, who is anonymous if the role is empty.
func (s *Service) Try(ctx context.Context, app *App, method, target string, r role.Role, groups []string) (Verdict, error) {
	path, _, _ := strings.Cut(target, "?")
	req := Request{Method: strings.ToUpper(method), Path: path}
	if r == "" {
		return Decide(app, req, nil), nil
	}
	// Real members hold a group in its stored spelling.
	known, err := s.accounts.Groups(ctx)
	who := &Caller{Role: r}
	for _, g := range known {
		if slices.ContainsFunc(groups, func(name string) bool { return account.GroupKey(strings.TrimSpace(name)) == account.GroupKey(g.Name) }) {
			who.Groups = append(who.Groups, g.Name)
		}
	}
	return Decide(app, req, who), err
}
