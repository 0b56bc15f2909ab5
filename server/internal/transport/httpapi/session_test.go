package httpapi_test

import (
	"io/fs"
	"net/url"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/google/uuid"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/credential"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestMeSucceedsStraightAfterEveryLogin(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		other := s.Sibling()
		s.Owner().Me().Want(200)
		for range 10 {
			s.Nobody().Login(" OWNER ", password).Want(200).Session().On(other).Me().Want(200).Has("username", "owner")
			s.Browser("owner").Me().Want(200)
		}
	})
}

func TestEveryKindOfDeadKeyIsRefusedAlike(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t, "--session-idle", "20m", "--session-max", "50m", "--upstream", apptest.Upstream(t))
		owner := s.Owner()
		dies := func(why string, c *apptest.Client, kill func()) {
			t.Log(why)
			c.Me().Want(200)
			c.Get(s.Origin() + "/").Want(200)
			kill()
			c.Me().Want(401, "invalid_token")
			c.Get(s.Origin()+"/").Want(401, "invalid_token")
		}
		for _, token := range []string{"", "web_", "dbb_" + strings.Repeat("a", 32), owner.Token + "a", strings.ToUpper(owner.Token), owner.Token[:10]} {
			s.Nobody().Bearer(token).Me().Want(401, "invalid_token")
		}
		c := s.Browser("owner")
		dies("logged out", c, func() { c.Post("/api/auth/logout", nil).Want(204) })
		c = owner.NewKey(nil)
		dies("disabled", c, func() { owner.Put("/api/keys/"+c.KeyID, object{"disabled": true}).Want(200) })
		owner.Put("/api/keys/"+c.KeyID, object{"disabled": false}).Want(200)
		dies("deleted", c, func() { owner.Delete("/api/keys/" + c.KeyID).Want(204) })
		c = s.Person("gone", role.User).NewKey(nil)
		dies("owner disabled", c, func() { owner.Put("/api/users/"+c.ID, object{"active": false}).Want(200) })
		owner.Put("/api/users/"+c.ID, object{"active": true}).Want(200)
		dies("owner deleted", c, func() { owner.Delete("/api/users/" + c.ID).Want(204) })
		dies("expired", owner.NewKey(object{"expires_at": s.Clock.Now().Add(time.Minute)}), func() { s.Clock.Advance(time.Minute) })
		dies("idle", s.Browser("owner"), func() { s.Clock.Advance(20 * time.Minute) })
		dies("bearer, however busy", owner, func() { s.Clock.Advance(39 * time.Minute) })
		c = s.Browser("owner")
		dies("too old", c, func() {
			for range 4 {
				s.Clock.Advance(12 * time.Minute)
				c.Me().Want(200)
			}
			c.Me().Has("session.extendable", false)
			s.Clock.Advance(2 * time.Minute)
		})
	})
}

func TestRememberedSessionRenewsUpToNinetyDays(t *testing.T) {
	s, _ := start(t)
	const day = 24 * time.Hour
	remembered := func() *apptest.Client {
		c := s.NewBrowser()
		r := c.Post("/api/auth/login", object{"username": "owner", "password": password, "transport": "cookie", "remember": true}).Want(200)
		apptest.Equal(t, "cookie life", r.Cookies[0].MaxAge, int(90*day/time.Second))
		return c
	}
	used, early := remembered(), remembered()
	s.Clock.Advance(28 * day)
	early.Me().Want(200)
	s.Clock.Advance(36 * time.Hour)
	for range 3 {
		used.Me().Want(200)
		// A real month leaves time for the renewal to be written.
		s.Service().Credentials.FlushUses(t.Context())
		s.Clock.Advance(29*day + 12*time.Hour)
	}
	early.Me().Want(401)
	used.Me().Want(401)
}

func TestSessionInUseElsewhereIsNotIdle(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		s.Owner()
		other, c := s.Sibling(), s.Browser("owner")
		c.On(other).Me().Want(200)
		s.Clock.Advance(59 * time.Minute)
		c.Me().Want(200)
		// The write is queued, and the clock must not outrun it.
		apptest.Eventually(t, "the use is written", func() bool {
			return db.Count(t, "SELECT count(*) FROM api_keys WHERE kind = 'cookie' AND last_used_at > created_at") == 1
		})
		s.Clock.Advance(59 * time.Minute)
		apptest.Check(t, other.Service().Prune(t.Context(), s.Clock.Now()))
		c.On(other).Me().Want(200)
	})
}

func TestSessionsAndLastUseSurviveARestart(t *testing.T) {
	s, owner := start(t)
	c, key := s.Browser("owner"), owner.NewKey(nil)
	owner.Get("/api/keys").Has("keys.0.last_used_at", nil)
	s.Clock.Advance(25 * time.Minute)
	c.Me().Want(200)
	key.Me().Want(200)
	used := s.Clock.Now().UTC().Format(time.RFC3339)
	s.Stop()
	s.Clock.Advance(50 * time.Minute)
	c.On(s.Sibling()).Get("/api/keys").Want(200).Has("keys.0.last_used_at", used)
}

func TestPruningRemovesOnlyWhatHasEnded(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		owner.Put("/api/settings", object{"audit_retention_days": 1}).Want(200)
		key := owner.NewKey(object{"manage": true})
		s.Browser("owner")
		s.Clock.Advance(2 * time.Hour)
		live := s.Browser("owner")
		apptest.Check(t, s.Service().Prune(t.Context(), s.Clock.Now()))
		n, err := s.Service().Store.CountKeys(t.Context(), owner.ID, credential.Web)
		apptest.Check(t, err)
		apptest.Equal(t, "sessions", n, 1)
		live.Me().Want(200)
		s.Clock.Advance(23 * time.Hour)
		apptest.Check(t, s.Service().Prune(t.Context(), s.Clock.Now()))
		key.Get("/api/audit").Has("events.*.action", "[login]")
	})
}

func TestPasswordChangeEndsOtherSessionsAndRotatesTheCookie(t *testing.T) {
	s, owner := start(t)
	c, key := s.Browser("owner"), owner.NewKey(nil)
	id := c.Me().Text("session.id")
	portal, _ := url.Parse(s.Origin())
	old := c.HTTP.Jar.Cookies(portal)[0]
	copied := s.Nobody().With("Cookie", old.String())
	const next = " Ünïcode & spaces stay, \x00 too "
	change := "/api/users/" + c.ID + "/password"

	c.Put(change, object{"current_password": "wrong", "new_password": next}).Want(401, "invalid_password")
	c.Put(change, object{"current_password": password, "new_password": "short"}).Want(400, "weak_password")
	s.Person("other", role.Superadmin).Put(change, object{"current_password": password, "new_password": next}).Want(404)
	owner.Me().Want(200)
	copied.Me().Want(200)

	c.Put(change, object{"current_password": password, "new_password": next}).Want(200)
	c.Me().Want(200).Has("session.id", id)
	copied.Me().Want(401)
	owner.Me().Want(401)
	key.Me().Want(200)
	s.Nobody().Login("owner", password).Want(401)
	s.Nobody().Login("owner", strings.TrimSpace(next)).Want(401)
	s.Nobody().Login("owner", strings.Replace(next, "Ü", "U\u0308", 1)).Want(200)

	c.Put(change, object{"current_password": next, "new_password": password, "revoke_keys": true}).Want(200)
	key.Me().Want(401)
}

func TestKeysAndSessionsBelongToTheirOwnerAlone(t *testing.T) {
	s, owner := start(t)
	user := s.Person("user", role.User)
	key, browser := user.NewKey(object{"name": " deploy "}), s.Browser("user")
	list := user.Get("/api/keys").Has("keys.*.name", "[deploy]").Has("keys.0.prefix", key.Token[:10])
	apptest.Equal(t, "secret in the list", strings.Contains(list.Body, key.Token), false)
	owner.Get("/api/keys").Has("keys", "[]")
	owner.Put("/api/keys/"+key.KeyID, object{"disabled": true}).Want(404)
	owner.Delete("/api/keys/" + key.KeyID).Want(404)
	owner.Delete("/api/auth/sessions/" + user.KeyID).Want(404)
	user.Delete("/api/keys/" + user.KeyID).Want(404)
	user.Delete("/api/auth/sessions/" + key.KeyID).Want(404)
	user.Put("/api/keys/"+key.KeyID, object{"name": "renamed"}).Want(200).Has("name", "renamed").Has("disabled", false)

	s.Clock.Advance(time.Second)
	third := s.Browser("user")
	third.Get("/api/auth/sessions").Has("sessions.*.is_current", "[true false false]").Has("sessions.0.ip_address", "127.0.0.1").Has("sessions.0.provider", "password")
	third.Delete("/api/auth/sessions/" + user.KeyID).Want(204)
	user.Me().Want(401)
	third.Delete("/api/auth/sessions?keep_current=true").Want(204)
	browser.Me().Want(401)
	third.Delete("/api/auth/sessions").Want(204)
	third.Me().Want(401)
	key.Me().Want(200)
}

func TestLimitsOnKeysAndSessions(t *testing.T) {
	s, owner := start(t)
	var keys []credential.Key
	for i := range 2 * 999 {
		k := credential.Key{ID: uuid.NewString(), UserID: owner.ID, KeyType: credential.API, KeyHash: strconv.Itoa(i), CreatedAt: s.Clock.Now()}
		if i%2 == 0 {
			k.KeyType, k.Kind, k.LastUsedAt = credential.Web, credential.Bearer, new(s.Clock.Now().Add(time.Minute))
		}
		keys = append(keys, k)
	}
	apptest.Check(t, s.Service().Store.AddKeys(t.Context(), keys...))
	owner.NewKey(nil)
	owner.Post("/api/keys", object{"name": "one too many"}).Want(409, "conflict")
	s.Browser("owner").Me().Want(200)
	owner.Me().Want(401)
}

func TestNoSecretReachesTheDatabaseFilesOrTheLog(t *testing.T) {
	t.Parallel()
	s := apptest.SQLite(t).StartUnprepared(t, "--upstream", "http://127.0.0.1:1")
	owner := s.Owner()
	const typedAsName, wrong = "my-password-in-the-name-box", "a wrong but private guess"
	key := owner.NewKey(nil)
	temporary := owner.Post("/api/users", object{"username": "visible-name", "role": "user"}).Text("temporary_password")
	cookie := s.NewBrowser().Post("/api/auth/login", object{"username": "owner", "password": password, "transport": "cookie"}).Cookies[0].Value
	s.Nobody().Login(typedAsName, wrong).Want(401)
	s.Nobody().Post("/api/auth/login", `{"username":"owner","password":"`+wrong).Want(400)
	key.Get(s.Origin() + "/?token=" + key.Token).Want(502)

	everything := s.Log.String() + s.Stdout.String()
	files, _ := filepath.Glob(filepath.Join(s.Config.DataDir, "*"))
	for _, name := range files {
		data, err := os.ReadFile(name)
		apptest.Check(t, err)
		info, _ := os.Stat(name)
		apptest.Equal(t, name+" mode", info.Mode().Perm(), fs.FileMode(0o600))
		everything += string(data)
	}
	apptest.Equal(t, "the search finds what is stored", strings.Contains(everything, "visible-name"), true)
	for _, hidden := range []string{password, typedAsName, wrong, temporary, owner.Token[10:], key.Token[10:], cookie[10:]} {
		if strings.Contains(everything, hidden) {
			t.Errorf("found %q", hidden)
		}
	}
}
