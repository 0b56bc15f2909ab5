// Command bench measures the built Stagedoor against its targets, on loopback, and prints a Markdown table.
//
// It needs Linux, whose /proc gives it each server's memory and CPU time. See docs/performance.md.
package main

import (
	"context"
	"fmt"
	"log"
	"os"
	"os/signal"
	"runtime"
	"slices"
	"syscall"
	"time"
)

// scenario measures some rows of the table on one database engine.
type scenario struct {
	name    string
	measure func(*run, context.Context) error
}

func scenarios() []scenario {
	return []scenario{
		{"check", (*run).checks}, {"proxy", (*run).proxying}, {"scale", (*run).scale}, {"statements", (*run).statements},
		{"signin", (*run).signIns}, {"flood", (*run).flood}, {"transfer", (*run).transfers}, {"sockets", (*run).sockets},
		{"footprint", (*run).footprint}, {"lists", (*run).lists}, {"directory", (*run).directory},
	}
}

func main() {
	log.SetFlags(log.Ltime)
	o, err := parseOptions(os.Args[1:])
	if err == nil {
		err = measure(o)
	}
	if err != nil {
		log.Fatal("bench: ", err)
	}
}

func measure(o *options) error {
	// One thread for the client, as with wrk -t1, leaves the rest of the machine to the server.
	runtime.GOMAXPROCS(1)
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	ctx, cancel := context.WithTimeout(ctx, o.limit)
	defer cancel()

	table, began := &report{}, time.Now()
	defer func() { table.print(os.Stdout, o, time.Since(began)) }()
	for _, engine := range o.engines {
		if err := measureEngine(ctx, o, engine, table); err != nil {
			return fmt.Errorf("on %s: %w", engine, err)
		}
	}
	return nil
}

func measureEngine(ctx context.Context, o *options, engine string, table *report) error {
	r := &run{options: o, engine: engine, report: table}
	defer r.undoTo(0)
	if err := r.prepare(ctx); err != nil {
		return err
	}
	for _, s := range scenarios() {
		if !slices.Contains(o.rows, s.name) {
			continue
		}
		log.Printf("%s: %s", engine, s.name)
		// Each scenario starts its own servers, so that none inherits another's heap.
		mark := len(r.undo)
		if err := s.measure(r, ctx); err != nil {
			return fmt.Errorf("%s: %w", s.name, err)
		}
		r.undoTo(mark)
	}
	return nil
}
