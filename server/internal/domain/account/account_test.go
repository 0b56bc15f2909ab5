package account_test

import (
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/audit"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestAPIKeysManageOnlyPeopleBelowAdmin(t *testing.T) {
	t.Parallel()
	c, ctx := apptest.NewCore(t), t.Context()
	owner, admin := c.AddUser("owner", role.Superadmin), c.AddUser("admin", role.Admin)
	// The audit actor in the context must not matter, and an Actor that was never filled in must not have full power.
	ctx = audit.WithActor(ctx, audit.Actor{Type: audit.ByCLI})
	for _, key := range []account.Actor{account.KeyActor(owner.ID), {}} {
		_, err := c.Accounts.Prepare(ctx, key, account.Draft{Username: "new", Role: role.Admin})
		apptest.Refused(t, err, apperr.Forbidden, "below admin")
		_, err = c.Accounts.Update(ctx, key, admin.ID, account.Patch{Active: new(false)})
		apptest.Refused(t, err, apperr.Forbidden, "below admin")
		apptest.Refused(t, c.Accounts.Delete(ctx, key, admin.ID), apperr.Forbidden, "below admin")
		plan, err := c.Accounts.PlanImport(ctx, key, []byte("username,role\nnew,admin\n"), account.ImportOptions{})
		apptest.Check(t, err)
		apptest.Refused(t, plan.Err(), apperr.InvalidRequest, "below admin")
	}
	apptest.Check(t, c.Accounts.Delete(ctx, account.KeyActor(owner.ID), c.AddUser("user", role.User).ID))
	apptest.Check(t, c.Accounts.Delete(ctx, account.PersonActor(owner.ID), admin.ID))
}

func TestAPIKeysChangeOnlyGroupsOrDisable(t *testing.T) {
	t.Parallel()
	c := apptest.NewCore(t)
	owner, u := c.AddUser("owner", role.Superadmin), c.AddUser("user", role.User)
	for _, patch := range []account.Patch{{Email: new("a@example.com")}, {DisplayName: new("A")}, {Role: new(role.Readonly)}, {Active: new(true)}} {
		_, err := c.Accounts.Update(t.Context(), account.KeyActor(owner.ID), u.ID, patch)
		apptest.Refused(t, err, apperr.Forbidden, "groups, disable them or make them expire sooner")
		_, err = c.Accounts.Update(t.Context(), account.PersonActor(owner.ID), u.ID, patch)
		apptest.Check(t, err)
	}
	changed, err := c.Accounts.Update(t.Context(), account.KeyActor(owner.ID), u.ID, account.Patch{Groups: &[]string{"crew"}, Active: new(false)})
	apptest.Equal(t, "changed by a key", []any{changed.Groups, changed.Active, err}, "[[crew] false <nil>]")
}

func TestLastSuperadminStays(t *testing.T) {
	t.Parallel()
	c, system := apptest.NewCore(t), account.SystemActor()
	owner := c.AddUser("owner", role.Superadmin)
	for _, patch := range []account.Patch{{Role: new(role.Admin)}, {Active: new(false)}} {
		_, err := c.Accounts.Update(t.Context(), system, owner.ID, patch)
		apptest.Refused(t, err, apperr.LastSuperadmin, "owner is the last")
	}
	apptest.Refused(t, c.Accounts.Delete(t.Context(), system, owner.ID), apperr.LastSuperadmin, "owner is the last")
	c.AddUser("second", role.Superadmin)
	apptest.Check(t, c.Accounts.Delete(t.Context(), system, owner.ID))
}

func TestUsernamesAndEmailsShareOneNamespaceInAnyCase(t *testing.T) {
	t.Parallel()
	c := apptest.NewCore(t)
	first, second := c.AddUser("Pat@example.com", role.User), c.AddUser("second", role.User)
	_, err := c.Accounts.UpdateOwn(t.Context(), account.PersonActor(second.ID), new("pat@EXAMPLE.com"), nil)
	apptest.Refused(t, err, apperr.Conflict, "with that email")
	found, err := c.Accounts.Find(t.Context(), " PAT@example.com ")
	apptest.Check(t, err)
	apptest.Equal(t, "found", found.ID, first.ID)
}

func TestOnlyAnAdministratorsChangeConfirmsAnEmail(t *testing.T) {
	t.Parallel()
	c := apptest.NewCore(t)
	u := c.AddUser("user", role.User)
	own, err := c.Accounts.UpdateOwn(t.Context(), account.PersonActor(u.ID), new("own@example.com"), nil)
	apptest.Equal(t, "their own", []any{own.EmailConfirmed, err}, "[false <nil>]")
	given, err := c.Accounts.Update(t.Context(), account.SystemActor(), u.ID, account.Patch{Email: new("given@example.com")})
	apptest.Equal(t, "given", []any{given.EmailConfirmed, err}, "[true <nil>]")
}

func TestNobodyResetsTheirOwnLastWayIn(t *testing.T) {
	t.Parallel()
	c := apptest.NewCore(t)
	owner, other := c.AddUser("owner", role.Superadmin), c.AddUser("other", role.Superadmin)
	apptest.Refused(t, c.Accounts.ResetFactors(t.Context(), account.PersonActor(owner.ID), owner.ID), apperr.Conflict, "your last way")
	apptest.Check(t, c.Accounts.ResetFactors(t.Context(), account.PersonActor(other.ID), owner.ID))
}
