package main

import (
	"context"
	"encoding/json"
	"fmt"
	"time"
)

// addAnswers gives the admin pages something to list, and returns three apps: for everyone, for two groups, and for admins.
func (r *run) addAnswers(ctx context.Context, server *process, owner string) (ids []string, err error) {
	if _, err := server.call(ctx, 201, "POST", "/api/groups", `{"name": "empty"}`, owner); err != nil {
		return nil, err
	}
	for i, audience := range []string{`"groups": ["team0"]`, `"groups": ["team3", "team4"], "min_role": "user"`, `"min_role": "admin"`} {
		reply, err := server.call(ctx, 201, "POST", "/api/apps", fmt.Sprintf(`{"name": "Listed %d", "url": "http://listed%[1]d.localhost", %s}`, i, audience), owner)
		if err != nil {
			return nil, err
		}
		var app struct{ ID string }
		if err := json.Unmarshal([]byte(reply), &app); err != nil {
			return nil, err
		}
		ids = append(ids, app.ID)
	}
	in := r.large
	statements := []string{fmt.Sprintf(`INSERT INTO refusals (app_id, user_id, reason, rule, method, path, count, last_seen_at)
		SELECT '%s', %s, 'group', 0, 'GET', '/', 1, %s FROM %s`, ids[0], in.uuid("i"), in.fromNow("-i"), in.series(min(100, in.people)))}
	for back := range 30 {
		day := time.Now().UTC().AddDate(0, 0, -back).Format(time.DateOnly)
		statements = append(statements, fmt.Sprintf("INSERT INTO app_uses (app_id, day, count) SELECT id, '%s', 1000 FROM apps WHERE true ON CONFLICT DO NOTHING", day))
	}
	if err := in.exec(ctx, statements...); err != nil {
		return nil, err
	}
	began := time.Now()
	_, err = server.call(ctx, 200, "GET", "/api/overview", "", owner)
	r.add(row{what: fmt.Sprintf("the overview, when it has to probe %d apps", in.apps), measured: fmt.Sprintf("%.0f ms", milliseconds(time.Since(began)))})
	return ids, err
}

// removeAnswers leaves the apps as the other scenarios expect them.
func (r *run) removeAnswers(ctx context.Context, server *process, owner string, apps []string) error {
	for _, id := range apps {
		if _, err := server.call(ctx, 204, "DELETE", "/api/apps/"+id, "", owner); err != nil {
			return err
		}
	}
	return nil
}
