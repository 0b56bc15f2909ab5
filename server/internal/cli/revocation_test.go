package cli_test

import (
	"strings"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

// hammer has clients check as fast as they can while revoke runs, and fails
// if any request that started after revoke returned is let through.
func hammer(t *testing.T, why string, check func() *apptest.Reply, revoke func()) {
	t.Helper()
	var revoked atomic.Bool
	var passed, leaked, refusedAfter atomic.Int64
	var clients sync.WaitGroup
	for range 4 {
		clients.Go(func() {
			for refusedAfter.Load()+leaked.Load() < 50 && t.Context().Err() == nil {
				after := revoked.Load()
				switch ok := check().Status == 200; {
				case after && ok:
					leaked.Add(1)
				case after:
					refusedAfter.Add(1)
				case ok:
					passed.Add(1)
				}
			}
		})
	}
	apptest.Eventually(t, why+": requests pass at first", func() bool { return passed.Load() > 20 })
	revoke()
	revoked.Store(true)
	clients.Wait()
	apptest.Equal(t, why+": requests let through afterwards", leaked.Load(), 0)
}

func TestNothingRevokedPassesAfterTheCallReturns(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		other, owner := s.Sibling(), s.Owner()
		owner.Post("/api/apps", apptest.Object{"name": "Wiki", "url": "http://wiki.test", "min_role": "admin"}).Want(201)
		for name, revoke := range map[string]func(c *apptest.Client){
			"logout":   func(c *apptest.Client) { c.Post("/api/auth/logout", nil).Want(204) },
			"disable":  func(c *apptest.Client) { owner.Put("/api/users/"+c.ID, apptest.Object{"active": false}).Want(200) },
			"demotion": func(c *apptest.Client) { owner.Put("/api/users/"+c.ID, apptest.Object{"role": "user"}).Want(200) },
			"cli":      func(*apptest.Client) { stagedoor(t, db, "user", "disable", "cli") },
			"reset":    func(*apptest.Client) { stagedoor(t, db, "user", "reset-password", "reset") },
		} {
			c := s.Person(name, role.Admin)
			checker := c.On(other).With("X-Original-URL", "http://wiki.test/", "X-Original-Method", "GET")
			hammer(t, name, func() *apptest.Reply { return checker.Get("/api/gate/nginx") }, func() { revoke(c) })
		}
	})
}

func TestCommandsLetTheOwnerBackIntoARunningServer(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		temporary := stagedoor(t, db, "user", "create", "owner", "--role", "superadmin")
		s := db.Start(t)
		s.Nobody().Get("/api/auth/setup-required").Has("required", false)
		for range 5 {
			s.Nobody().Login("owner", "wrong").Want(401)
		}
		s.Clock.Advance(time.Minute)
		s.Nobody().Login("owner", temporary).Want(429)
		stagedoor(t, db, "user", "unlock", "owner")
		s.Nobody().Login("owner", temporary).Want(200)

		key := s.Nobody().Bearer(stagedoor(t, db, "key", "create", "owner", "--manage"))
		key.Post("/api/apps", apptest.Object{"name": "Mistake", "url": "http://wiki.test"}).Want(201)
		apptest.Equal(t, "listed", strings.Contains(stagedoor(t, db, "app", "list"), "http://wiki.test"), true)
		stagedoor(t, db, "app", "delete", "mistake")
		key.Get("/api/apps").Has("apps", "[]")
		key.Get("/api/audit?action=app.delete").Has("events.0.actor_type", "cli")
	})
}
