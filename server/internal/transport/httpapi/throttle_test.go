package httpapi_test

import (
	"fmt"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

const trustLoopback = "--trusted-proxies=127.0.0.1"

func address(i int) string { return fmt.Sprintf("203.0.113.%d", i) }

func TestFiftyParallelGuessesGetFiveTries(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t, trustLoopback)
		s.Owner()
		servers := []*apptest.Server{s, s.Sibling()}
		for name, guess := range map[string]func(int) (string, string){
			"one account":      func(i int) (string, string) { return "owner", address(i) },
			"one unknown name": func(i int) (string, string) { return "stranger", address(100 + i) },
			"one address":      func(i int) (string, string) { return fmt.Sprint("name", i), "198.51.100.1" },
			"one /64":          func(i int) (string, string) { return fmt.Sprint("other", i), fmt.Sprintf("2001:db8::%x", i) },
		} {
			statuses := apptest.Race(50, func(i int) *apptest.Reply {
				username, ip := guess(i)
				return from(servers[i%2].Nobody(), ip).Login(username, fmt.Sprint("guess", i))
			})
			apptest.Equal(t, name, statuses, map[int]int{401: 5, 429: 45})
		}
	})
}

func TestParallelCorrectSignInsAllSucceed(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		s.Owner()
		for range 3 {
			s.Nobody().Login("owner", "wrong").Want(401)
		}
		apptest.Equal(t, "statuses", apptest.Race(25, func(int) *apptest.Reply { return s.Nobody().Login("owner", password) }), map[int]int{200: 25})
	})
}

func TestFailuresLookAlike(t *testing.T) {
	s, owner := start(t, trustLoopback)
	owner.Put("/api/users/"+s.AddUser("disabled", role.User).ID, object{"active": false}).Want(200)
	wrong := s.Nobody().Login("owner", "wrong").Want(401, "invalid_credentials")
	for i, name := range []string{"unknown", "disabled", "nul\x00 and spaces", "' OR 1=1 --"} {
		apptest.Equal(t, name, from(s.Nobody(), address(i)).Login(name, password).Want(401).Body, wrong.Body)
	}
}

func TestAddressWaitsLongerEachTime(t *testing.T) {
	s, _ := start(t)
	guesses := 0
	guess := func() *apptest.Reply {
		guesses++
		// Without --trusted-proxies the header changes nothing.
		return from(s.Nobody(), address(guesses)).Login(fmt.Sprint("name", guesses), "wrong")
	}
	for range 4 {
		guess().Want(401)
	}
	for _, wait := range []int{1, 2, 4, 8, 16, 30, 30} {
		guess().Want(401)
		apptest.Equal(t, "Retry-After", guess().Want(429, "too_many_attempts").Header.Get("Retry-After"), wait)
		s.Clock.Advance(time.Duration(wait) * time.Second)
	}
	s.Clock.Advance(time.Minute)
	guess().Want(401)
	s.Nobody().Login("owner", password).Want(200)
}

func lock(s *apptest.Server, name string) {
	for i := range 5 {
		from(s.Nobody(), address(i)).Login(name, "wrong").Want(401)
	}
}

func TestLockSparesLiveSessionsAndKnownBrowsers(t *testing.T) {
	s, owner := start(t, trustLoopback)
	known, key := s.Browser("owner"), owner.NewKey(nil)
	known.Post("/api/auth/logout", nil).Want(204)
	s.AddUser("attacker", role.User)
	attacker := s.Browser("attacker")
	lock(s, "owner")

	apptest.Equal(t, "Retry-After", s.Nobody().Login("owner", password).Want(429).Header.Get("Retry-After"), 900)
	attacker.Login("owner", password).Want(429)
	owner.Get("/api/users/"+owner.ID).Has("locked", true)
	key.Me().Want(200)
	known.Login("owner", password).Want(200)
	s.Nobody().Login("owner", password).Want(429)
	for range 5 {
		known.Login("owner", "wrong").Want(401)
	}
	known.Login("owner", password).Want(429)
	s.Clock.Advance(15 * time.Minute)
	s.Nobody().Login("owner", password).Want(200)
}

func TestUnlockAndResetClearTheLock(t *testing.T) {
	s, owner := start(t, trustLoopback)
	user := s.Person("user", role.User)
	key := user.NewKey(nil)
	// Wrong passwords count wherever they are typed.
	for i := range 4 {
		from(user, address(i)).Post("/api/auth/reauthenticate", object{"password": "wrong"}).Want(401)
	}
	user.Put("/api/users/"+user.ID+"/password", object{"current_password": "wrong", "new_password": password + "2"}).Want(401)
	s.Nobody().Login("user", password).Want(429)
	owner.Get("/api/audit?action=user.lock").Has("events.*.target_name", "[user]")
	owner.Post("/api/users/"+user.ID+"/unlock", nil).Want(204)
	s.Nobody().Login("user", password).Want(200)

	lock(s, "user")
	temporary := owner.Post("/api/users/"+user.ID+"/password", nil).Want(200).Text("temporary_password")
	user.Me().Want(401)
	key.Me().Want(200)
	s.Nobody().Login("user", temporary).Want(200)
	owner.Post("/api/users/"+user.ID+"/password", object{"revoke_keys": true}).Want(200)
	key.Me().Want(401)
}
