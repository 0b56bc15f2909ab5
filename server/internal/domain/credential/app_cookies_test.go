package credential_test

import (
	"strconv"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/secret"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestOldestAppCookiesMakeRoom(t *testing.T) {
	f := start(t)
	app := gate.App{ID: "wiki", Mode: gate.Enforce}
	apptest.Check(t, f.Store.SaveApp(t.Context(), &app))
	newSession := func() string { return secret.Hash(f.open(credential.Opening{Kind: credential.Cookie})) }
	newCookie := func(session string) string {
		f.Clock.Advance(time.Second)
		cookie, _, err := f.Credentials.OpenApp(t.Context(), session, app.ID)
		apptest.Check(t, err)
		return cookie
	}

	session := newSession()
	var cookies []string
	for range 21 {
		cookies = append(cookies, newCookie(session))
	}
	apptest.Equal(t, "the first two of a session's 21", []bool{f.live(cookies[0], app.ID), f.live(cookies[1], app.ID)}, "[false true]")

	other, filler := newSession(), make([]credential.Key, 2000-20)
	for i := range filler {
		filler[i] = credential.Key{
			ID: uuid.NewString(), UserID: f.user.ID, KeyType: credential.Web, Kind: credential.AppCookie,
			KeyHash: strconv.Itoa(i), ParentHash: &other, AppID: &app.ID, CreatedAt: f.Clock.Now(),
		}
	}
	apptest.Check(t, f.Store.AddKeys(t.Context(), filler...))
	newCookie(newSession())
	apptest.Equal(t, "the first two of a person's 2,001", []bool{f.live(cookies[1], app.ID), f.live(cookies[2], app.ID)}, "[false true]")
}
