package main

import (
	"context"
	"net/http/httptest"
	"time"

	"github.com/stagedoor-auth/stagedoor/server/internal/domain/gate"
	"github.com/stagedoor-auth/stagedoor/server/internal/domain/role"
)

func (d *demo) addApps(ctx context.Context) error {
	// A port of this machine on which nothing listens any more.
	stopped := httptest.NewServer(nil)
	stopped.Close()
	for i, app := range []struct {
		host string
		edit func(*gate.App)
	}{
		{"wiki", func(a *gate.App) { a.Name, a.PublicPaths = "Wiki", []string{"/health"} }},
		{"review", func(a *gate.App) {
			a.Name, a.Groups = "Dailies review", []string{"production", "post-production", "freelancers"}
		}},
		{"invoices", func(a *gate.App) { a.Name, a.Groups, a.AuditWrites = "Invoices", []string{"finance"}, true }},
		{"metrics", func(a *gate.App) { a.Name, a.MinRole, a.Upstream = "Metrics", role.Admin, stopped.URL }},
		{"bookings", func(a *gate.App) { a.Name, a.Mode, a.Groups = "Studio bookings", gate.Observe, []string{"production"} }},
		{"archive", func(a *gate.App) {
			a.Name, a.Groups, a.Upstream = "Festival submissions and international rights archive", []string{longGroup}, ""
		}},
		{"chat", func(a *gate.App) {
			a.Name, a.Upstream, a.MinRole = "Chat", "", role.User
			a.EditClient(gate.ClientPatch{RedirectURIs: &[]string{a.URL + "/oauth/callback"}})
		}},
	} {
		saved, err := d.Apps.Save(d.as(ctx, "tomas", time.Duration(90-8*i)*day), "", "", func(a *gate.App) {
			a.URL, a.Upstream = "http://"+app.host+".localhost:"+d.port, d.upstream
			app.edit(a)
		})
		if d.apps[app.host] = saved; err != nil {
			return err
		}
	}
	_, err := d.Apps.Save(d.as(ctx, "tomas", 35*time.Minute), d.apps["wiki"].ID, "", func(a *gate.App) {
		a.Rules = []gate.Rule{{Path: "/admin/*", MinRole: role.Admin}, {Path: "/contracts/*", Groups: []string{"finance"}}}
	})
	return err
}
