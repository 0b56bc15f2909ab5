package directory

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/federation/ldap"
)

// Trial is what some settings find.
type Trial struct {
	// Step is where it failed, or empty.
	Step, Message            string
	People, Disabled, Groups int
	SomePeople               []Sample
	SomeGroups               []string
}

// Sample is one of the people found.
type Sample struct {
	DN, Username, Email, Name string
	Groups                    []string
}

func someNames(groups []*ldap.Group) (names []string) {
	for _, g := range groups[:min(len(groups), 10)] {
		names = append(names, g.Name)
	}
	return names
}

// Try reads the directory by the stored settings as edit changes them, and stores nothing.
func (s *Service) Try(ctx context.Context, edit func(*Settings)) (t Trial, err error) {
	_, next, err := s.edited(ctx, edit)
	if err != nil {
		return t, err
	}
	config, err := s.open(next)
	if err != nil {
		return t, err
	}
	found, err := config.Read(ctx, s.Now())
	if failure, ok := errors.AsType[*ldap.Failure](err); ok {
		return Trial{Step: failure.Step, Message: failure.Message}, nil
	}
	t = Trial{People: len(found.People), Groups: len(found.Groups), SomeGroups: someNames(found.Groups)}
	for _, p := range found.People {
		if p.Disabled {
			t.Disabled++
		} else if len(t.SomePeople) < 5 {
			t.SomePeople = append(t.SomePeople, Sample{p.DN, username(p), p.Email, displayName(p.Name), someNames(p.Groups)})
		}
	}
	none := func(has func(*ldap.Person) bool) bool { return !slices.ContainsFunc(found.People, has) }
	switch t.Step = ldap.People; {
	case t.People == 0:
		t.Message = "The bind worked, and the search matched nobody. Check the kind, the base DN, the user filter and what the bind DN may read."
	case none(func(p *ldap.Person) bool { return p.ID != "" }):
		t.Message = "People were found, and none has an id that the bind DN can read. Check the kind and the ID attribute."
	case none(func(p *ldap.Person) bool { return username(p) != "" }):
		t.Message = "People were found, and none has a username. Check the kind and the username attribute."
	default:
		t.Step, t.Message = "", fmt.Sprintf("People found: %d. Groups found: %d.", t.People, t.Groups)
	}
	return t, nil
}
