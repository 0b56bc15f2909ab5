package account_test

import (
	"context"
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func groupSizes(t *testing.T, c *apptest.Core) string {
	t.Helper()
	groups, err := c.Accounts.Groups(t.Context())
	apptest.Check(t, err)
	var sizes []string
	for _, g := range groups {
		sizes = append(sizes, fmt.Sprint(g.Name, ":", g.MemberCount))
	}
	return strings.Join(sizes, " ")
}

func join(t *testing.T, c *apptest.Core, u *account.User, groups ...string) {
	t.Helper()
	_, err := c.Accounts.Update(t.Context(), account.SystemActor(), u.ID, account.Patch{Groups: &groups})
	apptest.Check(t, err)
}

// halfImported returns a stage that holds a superadmin, who is in the existing group Crew and the staged group New.
func halfImported(t *testing.T) (c *apptest.Core, member *account.User, stage string) {
	t.Helper()
	c = apptest.NewCore(t)
	ctx, member := t.Context(), c.AddUser("member", role.User)
	join(t, c, member, "Crew")
	stage, err := c.Store.BeginStage(ctx, c.Clock.Now)
	apptest.Check(t, err)
	u, err := c.Accounts.Prepare(ctx, account.SystemActor(), account.Draft{Username: "staged", Email: "staged@example.com", Role: role.Superadmin, Groups: []string{"Crew", "New"}})
	apptest.Check(t, err)
	apptest.Check(t, c.Store.StageGroup(ctx, stage, account.Group{ID: "new", Name: "New"}))
	apptest.Check(t, c.Store.StageUsers(ctx, stage, []account.User{*u}, []audit.Event{c.Audit.Describe(ctx, audit.UserCreate, "", u.Target())}))
	return c, member, stage
}

func TestImportShowsNothingUntilItsEnd(t *testing.T) {
	t.Parallel()
	c, _, stage := halfImported(t)
	shown := func() string {
		found, _ := c.Accounts.Find(t.Context(), "staged")
		listed, _, _ := c.Accounts.List(t.Context(), "staged", "", 10)
		events, _, _ := c.Audit.List(t.Context(), audit.Filter{Target: "staged"}, "", 10)
		setUp, _ := c.Accounts.HasSuperadmin(t.Context())
		return fmt.Sprintln(found != nil, len(listed), len(events), setUp, groupSizes(t, c))
	}
	apptest.Equal(t, "before", shown(), "false 0 0 false Crew:1\n")
	_, err := c.Store.BeginStage(t.Context(), c.Clock.Now)
	apptest.Refused(t, err, apperr.Conflict, "Another import is running")
	apptest.Check(t, c.Store.Prune(t.Context(), c.Clock.Now()))
	apptest.Check(t, c.Store.KeepStage(t.Context(), stage, c.Clock.Now()))
	apptest.Check(t, c.Store.PublishStage(t.Context(), stage))
	apptest.Equal(t, "after", shown(), "true 1 1 true Crew:2 New:1\n")
}

func TestImportGivesWayToOtherChanges(t *testing.T) {
	t.Parallel()
	crew := func(c *apptest.Core) string {
		g, _ := c.Store.GroupByName(context.Background(), "Crew")
		return g.ID
	}
	for _, test := range []struct {
		reason, groups string
		change         func(*apptest.Core, *account.User)
	}{
		{"staged was added", "Crew:1", func(c *apptest.Core, _ *account.User) { c.AddUser("Staged", role.User) }},
		{"staged@example.com was added", "Crew:1", func(c *apptest.Core, u *account.User) {
			_, err := c.Accounts.UpdateOwn(t.Context(), account.PersonActor(u.ID), new("staged@example.com"), nil)
			apptest.Check(t, err)
		}},
		{"A group", "Crew:0 new:1", func(c *apptest.Core, u *account.User) { join(t, c, u, "new") }},
		{"A group", "New:1", func(c *apptest.Core, _ *account.User) {
			apptest.Check(t, c.Accounts.RenameGroup(t.Context(), crew(c), "New"))
		}},
		{"A group", "", func(c *apptest.Core, _ *account.User) { apptest.Check(t, c.Accounts.DeleteGroup(t.Context(), crew(c))) }},
		{"stalled", "Crew:1", func(c *apptest.Core, _ *account.User) {
			c.Clock.Advance(time.Minute)
			apptest.Check(t, c.Store.Prune(t.Context(), c.Clock.Now()))
		}},
	} {
		c, member, stage := halfImported(t)
		test.change(c, member)
		apptest.Refused(t, c.Store.KeepStage(t.Context(), stage, c.Clock.Now()), apperr.Conflict, test.reason)
		apptest.Equal(t, "groups", groupSizes(t, c), test.groups)
		_, err := c.Store.BeginStage(t.Context(), c.Clock.Now)
		apptest.Check(t, err)
		apptest.Equal(t, "groups once the stage is swept", groupSizes(t, c), test.groups)
	}
}

func TestDeletedGroupIsGoneAtOnceAndItsNameFree(t *testing.T) {
	t.Parallel()
	c := apptest.NewCore(t)
	old, later := c.AddUser("old", role.User), c.AddUser("later", role.User)
	join(t, c, old, "Crew")
	g, err := c.Store.GroupByName(t.Context(), "Crew")
	apptest.Check(t, err)
	apptest.Check(t, c.Accounts.DeleteGroup(t.Context(), g.ID))
	apptest.Refused(t, c.Accounts.DeleteGroup(t.Context(), g.ID), apperr.NotFound, "no such group")
	join(t, c, later, "Crew")
	for range 2 {
		u, err := c.Accounts.Get(t.Context(), old.ID)
		apptest.Check(t, err)
		apptest.Equal(t, "the old member's groups, and the sizes", fmt.Sprint(u.Groups, groupSizes(t, c)), "[]Crew:1")
		apptest.Check(t, c.Store.Prune(t.Context(), c.Clock.Now()))
	}
}
