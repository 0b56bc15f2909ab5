package httpapi_test

import (
	"net/url"
	"strings"
	"testing"

	"github.com/stagedoor-auth/stagedoor/server/internal/testkit/apptest"
)

const storedTickets = "SELECT coalesce(sum(length(payload)), 0) FROM tickets"

func TestHandoffTicketsAreBounded(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t)
		app := s.Owner().Post("/api/apps", object{"name": "Wiki", "url": "http://wiki.test:" + s.Port(), "upstream": apptest.Upstream(t)}).Want(201).Text("url")
		browser := s.Browser("owner")
		state, _ := url.Parse(browser.Get(app + "/_stagedoor/start").Location())
		begin := func(path string) string {
			return browser.Get("/api/auth/handoff?state=" + state.Query().Get("state") + "&next=" + url.QueryEscape(app+path)).Want(303).Location()
		}
		longest := "/" + strings.Repeat("a", 16<<10-len(app)-1)
		browser.Navigate(begin(longest+"a")).Want(200).Has("target", "/")
		for range 50 {
			begin(longest)
		}
		apptest.Equal(t, "stored within the bound", db.Count(t, storedTickets) <= 512<<10, true)
		browser.Navigate(begin(longest)).Want(200).Has("target", longest)
	})
}

func TestStrangersTicketsAreBoundedByAddress(t *testing.T) {
	apptest.OnBoth(t, func(t *testing.T, db apptest.Database) {
		s := db.Start(t, "--trusted-proxies", "127.0.0.1")
		p := s.AddProvider(s.Owner(), "oidc", nil)
		p.Link(s.Browser("owner"))
		colleague := from(s.NewBrowser(), "192.0.2.1")
		callback := p.Visit(colleague, "/api/auth/oauth/initiate", "/after")
		initiate := func(next string) *apptest.Reply {
			return from(s.Nobody(), "192.0.2.2").Post("/api/auth/oauth/initiate", object{"provider": p.Name, "next": next})
		}
		for _, next := range []string{strings.Repeat("a", 16<<10+1), strings.Repeat("é", 8<<10+1), strings.Repeat("\x01", 8<<10)} {
			initiate(next).Want(400, "invalid_request").Says("next")
		}
		for range 50 {
			initiate(strings.Repeat("<", 16<<10)).Want(200)
		}
		apptest.Equal(t, "stored within the bound", db.Count(t, storedTickets) <= 513<<10, true)
		apptest.Equal(t, "another address's sign-in", colleague.Get(callback).Header.Get("Location"), "/after")
	})
}
