package httpapi_test

import (
	"net/http/httptest"
	"slices"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestOverviewSaysWhatNeedsAttentionToWhomItConcerns(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner, admin := s.Owner(), s.Person("admin", role.Admin)
		s.EnrolTOTP(owner)
		stopped := httptest.NewServer(nil)
		stopped.Close()
		add := func(name string, fields object) {
			fields["name"], fields["url"] = name, "http://"+name+".test:"+s.Port()
			owner.Post("/api/apps", fields).Want(201)
		}
		add("down", object{"upstream": stopped.URL})
		add("fine", object{"upstream": apptest.Upstream(t)})
		add("observing", object{"upstream": apptest.Upstream(t), "mode": "observe"})
		add("unasked", object{})
		owner.NewKey(object{"name": "soon", "expires_at": in(s, 73*time.Hour)})
		owner.NewKey(object{"name": "later", "expires_at": in(s, 20*24*time.Hour)})
		owner.Put("/api/users/"+s.AddUser("freelancer", role.User).ID, object{"expires_at": in(s, time.Hour)}).Want(200)
		for range 5 {
			s.Nobody().Login("freelancer", "wrong")
		}

		admin.Get("/api/overview/apps").Want(200).Has("apps.*.state", "[down ok observing unguarded]")
		admin.Get("/api/overview").Want(200).Has("attention.*.kind", "[app_down app_unguarded app_observing]").Has("attention.*.problem", "[true true false]")
		owner.Get("/api/overview").Want(200).
			Has("attention.*.kind", "[app_down app_unguarded public_url locked app_observing no_second_factor expiring key_expiring]").
			Has("attention.5.user_id", admin.ID).Says("The key “soon” expires in 3 days").Says("--public-url")
		owner.NewKey(object{"manage": true}).Get("/api/overview").Has("attention.*.kind", "[app_down app_unguarded locked app_observing no_second_factor expiring]")

		s.Nobody().With("X-Forwarded-Method", "GET", "X-Forwarded-Host", "unasked.test:"+s.Port(), "X-Forwarded-Uri", "/").Get("/api/gate/caddy").Want(401, "invalid_token")
		admin.Get("/api/overview/apps").Has("apps.3.state", "ok")
	})
}

func TestOverviewNoticesAnAppGoingDown(t *testing.T) {
	s, owner := start(t)
	upstream := apptest.ServeUpstream(t, (*httptest.Server).Start)
	owner.Post("/api/apps", object{"name": "wiki", "url": "http://wiki.test", "upstream": upstream.URL}).Want(201)
	owner.Get("/api/overview/apps").Has("apps.0.state", "ok")
	upstream.Close()
	owner.Get("/api/overview/apps").Has("apps.0.state", "ok")
	s.Clock.Advance(30 * time.Second)
	owner.Get("/api/overview/apps").Has("apps.0.state", "down").Says(upstream.URL)
}

func TestNoAppIsFineWithAuthenticationOff(t *testing.T) {
	_, owner := start(t, "--auth-enabled=false")
	owner.Post("/api/apps", object{"name": "wiki", "url": "http://wiki.localhost", "upstream": apptest.Upstream(t)}).Want(201)
	owner.Get("/api/overview/apps").Has("apps.0.state", "unguarded").Says("--auth-enabled=false")
}

func TestOverviewTriesThePublicURLUnlessTheAdminCameByIt(t *testing.T) {
	_, owner := start(t, "--public-url", "http://login.example.test")
	owner.Get("/api/overview").Says("cannot be reached from here").Says("plain http")
	kinds := owner.With("Host", "login.example.test").Get("/api/overview").Want(200)
	apptest.Equal(t, kinds.Body, slices.Contains(kinds.Value("attention.*.problem").([]any), any(true)), false)
}

func TestActivityCountsEachDayAndOutlastsTheLog(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		s.Clock.Advance(s.Clock.Now().UTC().Truncate(24 * time.Hour).Add(36 * time.Hour).Sub(s.Clock.Now()))
		owner := s.Owner()
		key := owner.NewKey(object{"manage": true})
		owner.Put("/api/settings", object{"audit_retention_days": 2}).Want(200)
		owner.Post("/api/apps", object{"name": "idle", "url": "http://idle.test"}).Want(201)
		wiki := owner.Post("/api/apps", object{"name": "wiki", "url": "http://wiki.test:" + s.Port(), "upstream": apptest.Upstream(t)}).Want(201).Text("url")
		before := key.Get("/api/overview/activity").Want(200).Value("sign_ins.29").(float64)
		s.Nobody().Login("owner", password).Want(200)
		s.Nobody().Login("owner", "wrong").Want(401, "invalid_credentials")
		s.Nobody().Get(wiki).Want(401, "invalid_token")
		for range 3 {
			key.Get(wiki).Want(200)
		}
		key.Get("/api/overview/activity").Has("sign_ins.29", before+1).Has("failures.29", 1).Has("apps.*.name", "[wiki idle]").Has("apps.0.uses.29", 3)

		s.Clock.Advance(3 * 24 * time.Hour)
		apptest.Check(t, s.Service().Prune(t.Context(), s.Clock.Now()))
		key.Get("/api/audit?action=login").Has("events", "[]")
		key.Get(wiki).Want(200)
		key.Get("/api/overview/activity").Has("days.29", s.Clock.Now().UTC().Format(time.DateOnly)).
			Has("sign_ins.26", before+1).Has("failures.26", 1).Has("sign_ins.29", 0).Has("apps.0.uses.26", 3).Has("apps.0.uses.29", 1)

		s.Clock.Advance(40 * 24 * time.Hour)
		apptest.Check(t, s.Service().Prune(t.Context(), s.Clock.Now()))
		apptest.Equal(t, "rows", []int{db.Count(t, "SELECT count(*) FROM app_uses"), db.Count(t, "SELECT count(*) FROM sign_in_days")}, "[0 30]")
	})
}
