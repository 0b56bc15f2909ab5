package configfile

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
)

func (in *Installation) groups() *section {
	return &section{
		key: "groups", noun: "group", load: in.loadGroups, save: in.saveGroup,
		defaults: func(object) object { return nil },
		remove:   func(ctx context.Context, e *entry) error { return in.Accounts.DeleteGroup(ctx, e.id) },
	}
}

func (in *Installation) loadGroups(ctx context.Context, _ string) (entries []entry, err error) {
	all, err := in.Accounts.Groups(ctx)
	for _, g := range all {
		entries = append(entries, entry{
			id: g.ID, name: g.Name, fields: object{"name": g.Name, "sources": convert[[]any](strings.Fields(g.Sources))},
			// One that a source made would come back at the next sync or sign-in.
			loss: fmt.Sprintf("members: %d", g.MemberCount), members: g.MemberCount, spared: g.Source != account.Local,
		})
	}
	return entries, err
}

func (in *Installation) saveGroup(ctx context.Context, was *entry, _, plain object) (id string, err error) {
	if was != nil {
		id = was.id
	} else if g, err := in.Accounts.CreateGroup(ctx, as[string](plain["name"])); err != nil {
		return "", err
	} else {
		id = g.ID
	}
	if plain["sources"] == nil {
		return id, nil
	}
	known, err := in.Providers.Sources(ctx)
	if err != nil {
		return "", err
	}
	return id, in.Accounts.MapGroup(ctx, id, convert[[]string](plain["sources"]), known)
}

// deserted warns when an app is moved to groups that nobody is in, as when a group was renamed only in the file.
func (a *application) deserted(it *item, is *entry, after state) []string {
	was, names := byID(a.before["apps"], it.id), as[[]any](is.fields["groups"])
	if it.key != "apps" || was == nil || len(names) == 0 || equal(was.fields["groups"], is.fields["groups"]) {
		return nil
	}
	if slices.ContainsFunc(after["groups"], func(g entry) bool { return g.members > 0 && slices.Contains(names, any(g.name)) }) {
		return nil
	}
	return []string{"nobody is in its groups, so nobody can enter; a new name in the file is a new, empty group, while `stagedoor group rename` keeps the members"}
}

// groupsInUse has the names that any app, rule or provider refers to.
func groupsInUse(all state) map[string]bool {
	inUse := map[string]bool{}
	note := func(fields object) {
		for _, name := range as[[]any](fields["groups"]) {
			inUse[as[string](name)] = true
		}
	}
	for _, e := range append(all["apps"], all["providers"]...) {
		note(e.fields)
		for _, rule := range as[[]any](e.fields["rules"]) {
			note(as[object](rule))
		}
	}
	return inUse
}
