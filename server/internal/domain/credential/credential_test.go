package credential_test

import (
	"errors"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// fixture is one person on a fresh database.
type fixture struct {
	*apptest.Core
	t    *testing.T
	user *account.User
}

func start(t *testing.T) fixture {
	t.Parallel()
	c := apptest.NewCore(t)
	return fixture{Core: c, t: t, user: c.AddUser("user", role.User)}
}

func (f fixture) open(o credential.Opening) string {
	f.t.Helper()
	token, err := f.Credentials.Open(f.t.Context(), f.user, o)
	apptest.Check(f.t, err)
	return token
}

// live checks a token for Stagedoor itself or for one app. Any error but ErrDead ends the test.
func (f fixture) live(token string, appID ...string) bool {
	f.t.Helper()
	_, err := f.Credentials.Check(f.t.Context(), token, strings.Join(appID, ""))
	if !errors.Is(err, credential.ErrDead) {
		apptest.Check(f.t, err)
	}
	return err == nil
}

func TestEachKindOfSessionEndsAtItsLimit(t *testing.T) {
	f := start(t)
	bearer, used, idle := f.open(credential.Opening{Kind: credential.Bearer}), f.open(credential.Opening{Kind: credential.Cookie}), f.open(credential.Opening{Kind: credential.Cookie})
	f.Clock.Advance(59 * time.Minute)
	apptest.Equal(t, "after 59 minutes", []bool{f.live(bearer), f.live(used)}, "[true true]")
	_, err := f.Credentials.Peek(t.Context(), idle)
	apptest.Check(t, err)
	f.Clock.Advance(time.Minute)
	apptest.Equal(t, "after an hour", []bool{f.live(bearer), f.live(used), f.live(idle)}, "[false true false]")
	for range 13 {
		f.Clock.Advance(30 * time.Minute)
		apptest.Equal(t, "in use", f.live(used), true)
	}
	f.Clock.Advance(30 * time.Minute)
	apptest.Equal(t, "after eight hours", f.live(used), false)
}

func TestSessionEndsWithTheKeyThatOpenedIt(t *testing.T) {
	f := start(t)
	key, token, err := f.Credentials.CreateKey(t.Context(), f.user, credential.Draft{Name: "script", ReadOnly: true})
	apptest.Check(t, err)
	session := f.open(credential.Opening{Kind: credential.Bearer, Parent: key})
	caller, err := f.Credentials.Check(t.Context(), session, "")
	apptest.Check(t, err)
	apptest.Equal(t, "read-only, fresh, a key's authority", []bool{caller.APIKey.ReadOnly, caller.Fresh(), caller.Actor() == account.KeyActor(f.user.ID)}, "[true false true]")
	for _, disabled := range []bool{true, false} {
		_, err = f.Credentials.UpdateKey(t.Context(), f.user.ID, key.ID, nil, &disabled)
		apptest.Check(t, err)
		apptest.Equal(t, "the key and its session", []bool{f.live(token), f.live(session)}, []bool{!disabled, false})
	}
}

func TestAppCookieOpensOnlyItsAppAndEndsWithItsSession(t *testing.T) {
	f := start(t)
	app := gate.App{ID: "wiki", Mode: gate.Enforce}
	apptest.Check(t, f.Store.SaveApp(t.Context(), &app))
	caller, err := f.Credentials.Check(t.Context(), f.open(credential.Opening{Kind: credential.Cookie}), "")
	apptest.Check(t, err)
	cookie, _, err := f.Credentials.OpenApp(t.Context(), caller.Session.KeyHash, app.ID)
	apptest.Check(t, err)
	apptest.Equal(t, "its app, another, the portal", []bool{f.live(cookie, app.ID), f.live(cookie, "other"), f.live(cookie)}, "[true false false]")
	apptest.Check(t, f.Credentials.Logout(t.Context(), caller))
	apptest.Equal(t, "after signing out", f.live(cookie, app.ID), false)
}

func TestKeysWorkOnlyWhileTheirOwnerIsActive(t *testing.T) {
	f := start(t)
	_, token, err := f.Credentials.CreateKey(t.Context(), f.user, credential.Draft{Name: "script"})
	apptest.Check(t, err)
	for _, active := range []bool{true, false, true} {
		_, err := f.Accounts.Update(t.Context(), account.SystemActor(), f.user.ID, account.Patch{Active: &active})
		apptest.Check(t, err)
		apptest.Equal(t, "live", f.live(token), active)
	}
}

func TestProofOfIdentityLastsTenMinutes(t *testing.T) {
	f := start(t)
	session := f.open(credential.Opening{Kind: credential.Bearer})
	for _, step := range []struct {
		wait  time.Duration
		fresh bool
	}{{10*time.Minute - time.Second, true}, {time.Second, false}} {
		f.Clock.Advance(step.wait)
		caller, err := f.Credentials.Check(t.Context(), session, "")
		apptest.Equal(t, "fresh", []any{caller.Fresh(), err}, []any{step.fresh, nil})
	}
}

func TestSomeoneElsesKeyIsNotFound(t *testing.T) {
	f := start(t)
	key, _, err := f.Credentials.CreateKey(t.Context(), f.user, credential.Draft{Name: "script"})
	apptest.Check(t, err)
	apptest.Refused(t, f.Credentials.DeleteKey(t.Context(), f.AddUser("other", role.Superadmin).ID, key.ID), apperr.NotFound, "no such key")
	apptest.Check(t, f.Credentials.DeleteKey(t.Context(), f.user.ID, key.ID))
}
