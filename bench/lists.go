package main

import (
	"context"
	"encoding/json"
	"fmt"
	"net/url"
	"regexp"
	"strings"
	"time"
)

// lists times the first two pages of the admin pages' lists through the API, and reports each kind's slowest query.
func (r *run) lists(ctx context.Context) error {
	server, err := r.serve(ctx, r.large)
	if err != nil {
		return err
	}
	owner, err := server.asOwner(ctx)
	if err != nil {
		return err
	}
	middle := time.Now().Add(-time.Duration(r.events) * 5 * time.Second / 2).UTC().Format(time.RFC3339)
	apps, err := r.addAnswers(ctx, server, owner)
	if err != nil {
		return err
	}
	person := idOf(7919 % r.people)
	for _, kind := range []struct{ what, path, queries string }{
		{fmt.Sprintf("list of %d people", r.people), "/api/users?", "limit=50"},
		{"search among them", "/api/users?", "q=p q=maria q=person7 q=maria+smith q=example+com q=person7@example.com q=ada+bruno q=nobody"},
		{"filters and orders on them", "/api/users?", "group=team0 group=team3 group=empty role=user role=admin sort=username_desc sort=created_desc sort=last_login " +
			"sort=last_login_desc state=active state=disabled state=expired state=locked state=paused state=new state=service state=no_second_factor " +
			"group=team3&sort=last_login_desc q=maria&group=team3 q=p&sort=created q=nobody&sort=created q=maria&group=team3&role=user&state=active"},
		{"who may enter an app", "/api/apps/", apps[0] + "/people? " + apps[1] + "/people? " + apps[2] + "/people? " + apps[0] + "/people?q=maria " + apps[1] + "/people?q=p"},
		{"a person's access, refusals, keys and history; an app's refusals; a group", "/api/", fmt.Sprintf(
			"users/%[1]s/access? users/%[1]s/refusals? users/%[1]s/keys? users/%[1]s/sessions? audit?user_id=%[1]s apps/%s/refusals? groups/team0?", person, apps[0])},
		{"the overview, within 30 seconds of its probes", "/api/", "overview? overview/apps? overview/activity?"},
		{fmt.Sprintf("list of %d audit events", r.events), "/api/audit?", "limit=50"},
		{"filters on them", "/api/audit?", "action=login action=restore outcome=failure outcome=success actor=Person7 target=person7 actor=nobody " +
			"action=logout&outcome=failure action=login&actor=person7 action=login&target=nobody outcome=failure&actor=person7 " +
			"actor=person7&target=person8 to=" + middle + " action=key.create&from=" + middle + " actor=person7&to=" + middle},
	} {
		slowest, which := series{0}, ""
		queries := strings.Fields(kind.queries)
		for _, query := range queries {
			times, err := r.timePages(ctx, server, kind.path+query, owner)
			if err != nil {
				return err
			}
			if times.median() > slowest.median() {
				slowest, which = times, query
			}
		}
		measured := slowest.show("%.1f", " ms")
		if len(queries) > 1 {
			measured += fmt.Sprintf(" for `%s`, the slowest of %d", strings.TrimSuffix(anyID.ReplaceAllString(which, "ID"), "?"), len(queries))
		}
		r.add(row{what: kind.what, measured: measured, target: "≤ 100 ms", met: slowest.median() <= 100})
	}
	return r.removeAnswers(ctx, server, owner, apps)
}

var anyID = regexp.MustCompile(`[0-9a-f-]{36}`)

// timePages returns, for each round, the slower of the first page and the next.
func (r *run) timePages(ctx context.Context, server *process, first, owner string) (series, error) {
	times := make(series, r.rounds)
	for round := range times {
		for target, page := first, 0; page < 2; page++ {
			began := time.Now()
			reply, err := server.call(ctx, 200, "GET", target, "", owner)
			if err != nil {
				return nil, err
			}
			times[round] = max(times[round], milliseconds(time.Since(began)))
			var list struct {
				Next string `json:"next_cursor"`
			}
			if err := json.Unmarshal([]byte(reply), &list); err != nil {
				return nil, err
			}
			target = first + "&cursor=" + url.QueryEscape(list.Next)
		}
	}
	return times, nil
}
