package account

import (
	"context"
	"errors"
	"slices"
	"strings"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
)

// maxBulk is a page of the list of people at its largest.
const maxBulk = 500

// BulkResult says what became of a change to many people.
type BulkResult struct {
	Done     int
	Failures []BulkFailure
}

// BulkFailure is one person who stays as they were.
type BulkFailure struct {
	ID, Username string
	Refusal      *apperr.Error
}

// ChangeEach makes a change to each of many people, but never to the actor, who would be cut off halfway.
func (s *Service) ChangeEach(ctx context.Context, by Actor, ids []string, change func(ctx context.Context, id string) error) (BulkResult, error) {
	if len(ids) == 0 || len(ids) > maxBulk {
		return BulkResult{}, apperr.Invalid("ids", "Name 1 to %d people.", maxBulk)
	}
	return s.each(ctx, ids, func(ctx context.Context, u *User) error {
		if u.ID == by.userID {
			return apperr.New(apperr.Conflict, "That is you. Change your own account by itself.")
		}
		return change(ctx, u.ID)
	})
}

// each goes on past a refusal, and stops at any other error.
func (s *Service) each(ctx context.Context, ids []string, change func(context.Context, *User) error) (result BulkResult, err error) {
	ids = slices.Compact(slices.Sorted(slices.Values(ids)))
	// Hanging up must not leave the job half done.
	err = s.store.InBatches(context.WithoutCancel(ctx), func(ctx context.Context) (bool, error) {
		failure := BulkFailure{ID: ids[0]}
		ids = ids[1:]
		err := s.store.Attempt(ctx, func(ctx context.Context) error {
			return s.with(ctx, failure.ID, func(ctx context.Context, u *User) error {
				failure.Username = u.Username
				return change(ctx, u)
			})
		})
		if err == nil {
			result.Done++
		} else if errors.As(err, &failure.Refusal) && failure.Refusal.Code != apperr.Unavailable {
			result.Failures, err = append(result.Failures, failure), nil
		}
		return len(ids) == 0, err
	})
	return result, err
}

// ChangeMembers puts people in a group and takes others out.
func (s *Service) ChangeMembers(ctx context.Context, by Actor, groupID string, add, remove []string) (BulkResult, error) {
	switch {
	case len(add)+len(remove) == 0 || len(add) > maxBulk || len(remove) > maxBulk:
		return BulkResult{}, apperr.Invalid("add", "Name 1 to %d people to add or to remove.", maxBulk)
	case slices.ContainsFunc(add, func(id string) bool { return slices.Contains(remove, id) }):
		return BulkResult{}, apperr.Invalid("remove", "Someone is both to be added and to be removed. Choose one.")
	}
	g, err := s.FindGroup(ctx, groupID)
	if err != nil {
		return BulkResult{}, err
	}
	return s.each(ctx, slices.Concat(add, remove), func(ctx context.Context, u *User) error {
		// Read each time, as it may be renamed or deleted between two transactions.
		return s.withGroup(ctx, g.ID, func(ctx context.Context, g *Group) error {
			return s.setMember(ctx, by, u, g.Name, slices.Contains(add, u.ID))
		})
	})
}

func (s *Service) setMember(ctx context.Context, by Actor, u *User, group string, member bool) error {
	groups := slices.DeleteFunc(slices.Clone(u.Groups), func(name string) bool { return name == group })
	givers := slices.DeleteFunc(slices.Clone(u.GroupSources[group]), func(source string) bool { return source == Local })
	if member {
		groups = append(groups, group)
	} else if len(givers) > 0 {
		return apperr.New(apperr.Conflict, "%s is in %s through %s. Remove them there.", u.Username, group, describeSources(givers))
	}
	_, err := s.Update(ctx, by, u.ID, Patch{Groups: &groups})
	return err
}

func describeSources(sources []string) string {
	names := make([]string, len(sources))
	for i, source := range sources {
		names[i] = "the " + strings.Replace(source, ProviderSource(""), "provider ", 1)
	}
	return strings.Join(names, " and ")
}
