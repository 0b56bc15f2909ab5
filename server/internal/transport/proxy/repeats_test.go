package proxy_test

import (
	"fmt"
	"strings"
	"testing"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

func TestRepeatedWritesAreCountedInFewRows(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		owner := s.Owner()
		app := owner.Post("/api/apps", apptest.Object{
			"name": "Wiki", "url": "http://wiki.test:" + s.Port(), "upstream": apptest.Upstream(t), "public_paths": []string{"/hook/*"}, "audit_writes": true,
		}).Want(201).Text("url")
		events := func(query string) *apptest.Reply {
			return owner.Get("/api/audit?action=app.write&limit=500" + query).Want(200)
		}
		tally := func(query string) (rows int, total float64) {
			counts, _ := events(query).Value("events.*.count").([]any)
			for _, count := range counts {
				n, _ := count.(float64)
				total += n
			}
			return len(counts), total
		}

		for _, instance := range []*apptest.Server{s, s.Sibling()} {
			for range 3 {
				s.Nobody().With("Host", "wiki.test:"+s.Port()).Post(instance.URL()+"/hook/same", nil).Want(200)
			}
			owner.On(instance).Get("/api/audit").Want(200)
		}
		events("").Has("events.*.count", "[6]").Has("events.*.detail", "[POST /hook/same]")

		reader := s.Person("reader", role.Readonly)
		for i := range 60 {
			s.Nobody().Post(fmt.Sprint(app, "/hook/", i), nil).Want(200)
			reader.Post(fmt.Sprint(app, []string{"/hook/", "/private/"}[i%2], i), nil)
			owner.Post(app+"/private", nil).Want(200)
		}
		apptest.Equal(t, "a readonly person's rows and requests", fmt.Sprint(tally("&actor=reader")), "22 60")
		apptest.Equal(t, "a writer's", fmt.Sprint(tally("&actor=owner")), "60 60")
		apptest.Equal(t, "everyone's", fmt.Sprint(tally("")), fmt.Sprint(22+60+21, 60+60+66))

		s.Clock.Advance(time.Hour)
		owner = s.Nobody().Login("owner", apptest.Password).Want(200).Session()
		outsider := s.Person("outsider", role.User)
		owner.Put("/api/apps/"+owner.Get("/api/apps").Text("apps.0.id"), apptest.Object{"min_role": "admin"}).Want(200)
		for range 30 {
			outsider.Post(app+"/hook/same", nil).Want(200)
		}
		apptest.Equal(t, "the rows and requests of someone whom the app does not admit", fmt.Sprint(tally("&actor=outsider")), "1 30")
		s.Clock.Advance(time.Second)
		s.Nobody().Post(app+"/hook/"+strings.Repeat("x", 1000), nil).Want(200)
		events("").Has("events.0.count", 1).Says("x… (511 more bytes)")
	})
}
