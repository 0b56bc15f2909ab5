package main

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"time"
)

// statements reads the server's own count of database calls under a trickle of checks, and under all that it can take.
func (r *run) statements(ctx context.Context) error {
	metrics := &process{address: "127.0.0.1:" + freePort()}
	server, err := r.serve(ctx, r.small, "--metrics-listen", metrics.address)
	if err != nil {
		return err
	}
	for _, w := range ways() {
		var few, many series
		full := &contender{job: r.job(server.address, r.small.passes[0].check(w)), beside: countCalls(metrics, &many)}
		trickle := &contender{job: full.job, beside: countCalls(metrics, &few)}
		trickle.job.Connections, trickle.job.Pause = 1, 2*time.Millisecond
		if err := r.compete(ctx, r.duration/2, trickle, full); err != nil {
			return err
		}
		ratio := many.over(few)
		r.add(row{
			what: "database calls a second, at full rate against a trickle", by: w,
			measured: fmt.Sprintf("%s at %.0f checks/s", many.show("%.0f", ""), full.rate.median()),
			baseline: fmt.Sprintf("%s at %.0f checks/s", few.show("%.0f", ""), trickle.rate.median()),
			ratio:    ratio.show("%.2f", ""), target: "no growth (≤ 1.25)", met: ratio.median() <= 1.25,
		})
	}
	return nil
}

func countCalls(metrics *process, perSecond *series) func(context.Context) func() error {
	return func(ctx context.Context) func() error {
		before, failure := databaseCalls(ctx, metrics)
		began := time.Now()
		return func() error {
			after, err := databaseCalls(ctx, metrics)
			*perSecond = append(*perSecond, (after-before)/time.Since(began).Seconds())
			return errors.Join(failure, err)
		}
	}
}

func databaseCalls(ctx context.Context, metrics *process) (calls float64, err error) {
	text, err := metrics.call(ctx, 200, "GET", "/metrics", "")
	if err != nil {
		return 0, err
	}
	_, value, _ := strings.Cut(text, "\nstagedoor_database_calls_total ")
	if _, err := fmt.Sscan(value, &calls); err != nil {
		return 0, fmt.Errorf("the metrics have no stagedoor_database_calls_total: %w", err)
	}
	return calls, nil
}
