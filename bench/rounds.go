package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/stagedoor-auth/stagedoor/bench/load"
)

// contender is one side of a comparison, with what it scored in each round.
type contender struct {
	server pid
	job    load.Job
	// beside starts something that goes on during each turn, and returns what ends it.
	beside func(context.Context) (end func() error)

	// p99 is in milliseconds, and cpu in the server's microseconds a request.
	rate, p99, cpu series
}

// compete gives each contender a turn in every round, so that a slow spell of the machine falls on all alike.
func (r *run) compete(ctx context.Context, turn time.Duration, all ...*contender) error {
	for _, c := range all {
		if _, err := c.job.Run(ctx, turn/4); err != nil {
			return err
		}
	}
	order := slices.Clone(all)
	for range r.rounds {
		for _, c := range order {
			if err := c.take(ctx, turn); err != nil {
				return err
			}
		}
		slices.Reverse(order)
	}
	return nil
}

func (c *contender) take(ctx context.Context, turn time.Duration) error {
	end := func() error { return nil }
	if c.beside != nil {
		end = c.beside(ctx)
	}
	before := c.server.cpu()
	result, err := c.job.Run(ctx, turn)
	used := c.server.cpu() - before
	if err = errors.Join(err, end(), ctx.Err()); err != nil {
		return err
	}
	c.rate, c.p99 = append(c.rate, result.Rate()), append(c.p99, milliseconds(result.P99))
	c.cpu = append(c.cpu, 1000*milliseconds(used)/float64(result.Replies))
	return nil
}

func (c *contender) String() string {
	text := c.rate.show("%.0f", "/s")
	if cpu := c.cpu.median(); cpu >= 1000 {
		text += fmt.Sprintf(", %.1f ms CPU", cpu/1000)
	} else if cpu > 0 {
		text += fmt.Sprintf(", %.1f µs CPU", cpu)
	}
	return text
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

// series holds a figure from each round.
type series []float64

func (s series) median() float64 {
	sorted := slices.Sorted(slices.Values(s))
	return (sorted[(len(s)-1)/2] + sorted[len(s)/2]) / 2
}

// over divides round by round.
func (s series) over(base series) (ratios series) {
	for i := range s {
		ratios = append(ratios, s[i]/cmp.Or(base[i], 1))
	}
	return ratios
}

// show gives the median, and in brackets the lowest and the highest.
func (s series) show(format, unit string) string {
	return fmt.Sprintf(format+"%s ("+format+"–"+format+")", s.median(), unit, slices.Min(s), slices.Max(s))
}
