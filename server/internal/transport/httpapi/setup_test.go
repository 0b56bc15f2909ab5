package httpapi_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/account"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestOneOfTwentyRacingSetupsWins(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		first := db.Start(t)
		servers := []*apptest.Server{first, first.Sibling()}
		first.Nobody().Get("/api/auth/setup-required").Has("required", true)
		statuses := apptest.Race(20, func(i int) *apptest.Reply {
			return servers[i%2].Nobody().Post("/api/auth/setup", object{"username": fmt.Sprint("owner", i), "password": password})
		})
		apptest.Equal(t, "statuses", statuses, map[int]int{201: 1, 409: 19})
		first.Nobody().Get("/api/auth/setup-required").Has("required", false)
	})
}

func TestSetupNeedsThePrintedCode(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t, "--open-setup=false")
	_, code, _ := strings.Cut(strings.TrimSpace(s.Stdout.String()), s.Origin()+"/setup#code=")
	body := object{"username": "owner", "password": password}
	s.Nobody().Post("/api/auth/setup", body).Want(403, "setup_code_required")
	body["code"] = strings.Repeat("a", len(code))
	s.Nobody().Post("/api/auth/setup", body).Want(403, "setup_code_required")
	body["code"], body["password"] = code, "password1234"
	s.Nobody().Post("/api/auth/setup", body).Want(400, "weak_password")
	body["password"] = password
	other := s.Sibling()
	other.Nobody().Post("/api/auth/setup", body).Want(201).Has("user.roles", "[readonly user admin superadmin]")
	s.Nobody().Post("/api/auth/setup", body).Want(409, "setup_complete")
	apptest.Equal(t, "a code is printed once set up", strings.Contains(s.Sibling().Stdout.String(), code), false)
}

func TestDevUserLivesOnlyUnderTheFlag(t *testing.T) {
	t.Parallel()
	s := apptest.Start(t, "--dev", "--upstream", apptest.Upstream(t))
	dev := s.Nobody().Post("/api/auth/dev-login", nil).Want(200).Has("user.id", account.DevID).Session()
	key := dev.NewKey(nil)
	s.Nobody().Get("/api/auth/setup-required").Has("required", true)
	s.Nobody().Get(s.Origin()+"/").Want(200).Has("headers.remote-user", "dev")
	for _, stranger := range []*apptest.Client{from(s.Nobody(), "203.0.113.9"), s.Nobody().With("Host", "rebound.example")} {
		stranger.Post("/api/auth/dev-login", nil).Want(403)
		stranger.Get(s.Origin() + "/").Want(401)
	}
	apptest.Equal(t, "announced", strings.Contains(s.Log.String(), "DEV MODE"), true)

	plain := s.Sibling("--dev=false")
	plain.Nobody().Post("/api/auth/dev-login", nil).Want(404)
	dev.On(plain).Me().Want(401)
	key.On(plain).Me().Want(401)
	key.Me().Want(200)
}
