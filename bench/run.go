package main

import (
	"context"
	"log"
	"os"
	"slices"
)

// run is the benchmark on one database engine.
type run struct {
	*options
	engine string
	report *report

	dir string
	// postgres is the server's address, and empty on SQLite.
	postgres string
	// app is the upstream of every guarded app.
	app          *process
	small, large *installation
	// undo stops and removes what was started and made.
	undo []func()
}

func (r *run) onExit(undo func()) { r.undo = append(r.undo, undo) }

func (r *run) undoTo(mark int) {
	for _, undo := range slices.Backward(r.undo[mark:]) {
		undo()
	}
	r.undo = r.undo[:mark]
}

func (r *run) prepare(ctx context.Context) (err error) {
	if r.dir, err = os.MkdirTemp("", "stagedoor-bench-"); err != nil {
		return err
	}
	r.onExit(func() { _ = os.RemoveAll(r.dir) })
	if r.engine == "postgres" {
		if err := r.startPostgres(ctx); err != nil {
			return err
		}
	}
	if r.app, err = r.startBaseline(ctx, "app"); err != nil {
		return err
	}
	log.Printf("%s: seeding", r.engine)
	if r.small, err = r.seed(ctx, "small", size{people: 100, apps: 1, live: r.liveKeys}); err != nil {
		return err
	}
	large := size{people: r.people, apps: r.apps, rules: r.rules}
	if slices.Contains(r.rows, "scale") {
		large.keys, large.live = r.keys, r.liveKeys
	}
	if slices.Contains(r.rows, "lists") {
		large.events = r.events
	}
	if large.keys+large.events > 0 {
		r.large, err = r.seed(ctx, "large", large)
	}
	return err
}
