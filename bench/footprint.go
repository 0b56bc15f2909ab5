package main

import (
	"context"
	"fmt"
	"regexp"
	"time"
)

// footprint measures a small installation: its memory and CPU after a first visit, its start, and its memory under load.
func (r *run) footprint(ctx context.Context) error {
	fresh, server, err := r.install(ctx, "fresh")
	if err != nil {
		return err
	}
	if err := firstVisit(ctx, server); err != nil {
		return err
	}
	_ = sleep(ctx, r.idle)
	idle, anonymous, before := server.memory("VmRSS"), server.memory("RssAnon"), server.cpu()
	_ = sleep(ctx, r.idle)
	share := 100 * (server.cpu() - before).Seconds() / r.idle.Seconds()
	r.add(row{what: "small installation, idle after setup, sign-in and page loads", measured: fmt.Sprintf("%.1f MiB resident, %.1f of it heap and stacks", idle, anonymous)})
	r.add(row{what: "its CPU when idle", measured: fmt.Sprintf("%.3f%% of a core", share), target: "none (≤ 0.1%)", met: share <= 0.1})

	var starts series
	for range r.rounds {
		server.stop()
		if server, err = r.serve(ctx, fresh); err != nil {
			return err
		}
		starts = append(starts, milliseconds(time.Since(server.began)))
	}
	server.stop()
	r.add(row{what: "its first answer after the start", measured: starts.show("%.0f", " ms"), target: "≤ 150 ms", met: starts.median() <= 150})

	if server, err = r.serve(ctx, r.small); err != nil {
		return err
	}
	for _, w := range ways() {
		job := r.job(server.address)
		for _, p := range r.small.passes[:min(r.liveKeys, r.small.people)] {
			job.Requests = append(job.Requests, p.check(w), p.visit(w))
		}
		peak, err := server.peakDuring(func() error {
			_, err := job.Run(ctx, 3*r.duration)
			return err
		})
		if err != nil {
			return err
		}
		r.addMemory("its peak memory under checks and proxied requests", w, peak, 60)
	}
	return ctx.Err()
}

// firstVisit does what an owner's browser does after setup.
func firstVisit(ctx context.Context, server *process) error {
	owner, err := server.asOwner(ctx)
	if err != nil {
		return err
	}
	page, err := server.call(ctx, 200, "GET", "/", "", "Accept: text/html")
	if err != nil {
		return err
	}
	paths := []string{"api/auth/options", "api/auth/me", "api/auth/sessions", "api/apps", "api/users", "api/keys", "api/audit"}
	for _, path := range append(paths, regexp.MustCompile(`assets/[\w.-]+`).FindAllString(page, -1)...) {
		if _, err := server.call(ctx, 200, "GET", "/"+path, "", owner); err != nil {
			return err
		}
	}
	return nil
}
