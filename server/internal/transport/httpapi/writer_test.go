package httpapi_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/base/apperr"
	"github.com/stagedoor-auth/stagedoor/server/internal/base/lease"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/settings"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestCheckNeverWaitsForAWrite(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		s.Owner()
		for idle, remember := range map[time.Duration]bool{31 * time.Minute: false, (29*24 + 12) * time.Hour: true} {
			c := s.NewBrowser()
			id := c.Post("/api/auth/login", object{"username": "owner", "password": password, "transport": "cookie", "remember": remember}).Want(200).Text("user.session.id")
			s.Clock.Advance(idle)
			release, log := db.HoldWriter(t), len(s.Log.String())
			// A write would wait for the lock and then fail, so the session would not be extended.
			expires, err := time.Parse(time.RFC3339, c.Me().Want(200).Text("session.expires_at"))
			apptest.Check(t, err)
			release()
			apptest.Equal(t, "extended by", expires.Sub(s.Clock.Now()), map[bool]time.Duration{false: time.Hour, true: 30 * 24 * time.Hour}[remember])
			apptest.Equal(t, "failed writes", strings.Contains(s.Log.String()[log:], "writes failed"), false)
			// These two are written at once. A remembered session's last use waits in a slower queue.
			column := map[bool]string{false: "last_used_at > created_at", true: "expires_at > (SELECT max(expires_at) FROM api_keys WHERE kind = 'bearer')"}[remember]
			apptest.Eventually(t, "the use is written", func() bool {
				return db.Count(t, "SELECT count(*) FROM api_keys WHERE id = '"+id+"' AND "+column) == 1
			})
		}
	})
}

func TestServerRefusesOnceANewerVersionHasMigrated(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t, "--upstream", apptest.Upstream(t))
		owner := s.Owner()
		owner.Get(s.Origin() + "/").Want(200)
		db.Exec(t, "INSERT INTO goose_db_version (version_id, is_applied) VALUES (9999, true)")
		_, err := s.Service().Settings.Update(t.Context(), func(*settings.Settings) {})
		apptest.Refused(t, err, apperr.Unavailable, "newer Stagedoor")
		time.Sleep(lease.Term)
		for _, target := range []string{s.Origin() + "/", "/ready", "/api/auth/me"} {
			owner.Get(target).Want(503, "unavailable").Says("newer Stagedoor")
		}
		owner.Get("/health").Want(200)
		apptest.Equal(t, "the log says so", strings.Contains(s.Log.String(), "newer Stagedoor"), true)
		db.Exec(t, "DELETE FROM goose_db_version WHERE version_id = 9999")
		apptest.Eventually(t, "it serves again", func() bool { return owner.Get(s.Origin()+"/").Status == 200 })
	})
}

func TestWritesQueueWhateverPostgresIsolatesByDefault(t *testing.T) {
	t.Parallel()
	for _, level := range []string{"repeatable read", "serializable"} {
		db := apptest.Postgres(t)
		db.Exec(t, "DO $$ BEGIN EXECUTE format('ALTER DATABASE %I SET default_transaction_isolation = %L', current_database(), '"+level+"'); END $$")
		s := db.Start(t)
		owner := s.Owner()
		instances := []*apptest.Client{owner, owner.On(s.Sibling())}
		apptest.Equal(t, level, apptest.Race(40, func(i int) *apptest.Reply {
			return instances[i%2].Put("/api/auth/me", object{"display_name": fmt.Sprint(i)})
		}), map[int]int{200: 40})
	}
}
