// Package load sends ready-made HTTP requests to loopback as fast as they are answered, and checks every status.
//
// It stands in for wrk, which takes a redirect for success unless a script that slows it down reads each reply.
package load

import (
	"bufio"
	"context"
	"math/rand/v2"
	"slices"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"
)

// patience bounds the wait for a reply once the time is up.
const patience = 30 * time.Second

// Job is a load on one server. Every reply must be a 200.
type Job struct {
	Address string
	// Requests are sent in turn, each as Request made it.
	Requests    [][]byte
	Connections int
	// Pause is each connection's rest between requests.
	Pause time.Duration
}

// Result is what a Job achieved.
type Result struct {
	Replies int
	Elapsed time.Duration
	P99     time.Duration
}

// Rate returns replies a second.
func (r Result) Rate() float64 { return float64(r.Replies) / r.Elapsed.Seconds() }

// Run sends requests until the time is up or ctx ends, and waits for those under way.
func (j Job) Run(ctx context.Context, d time.Duration) (Result, error) { return j.run(ctx, d, 1<<62) }

// Once sends every request one time.
func (j Job) Once(ctx context.Context) error {
	_, err := j.run(ctx, 2*time.Minute, int64(len(j.Requests)))
	return err
}

func (j Job) run(ctx context.Context, d time.Duration, most int64) (Result, error) {
	var sent atomic.Int64
	first := rand.Int64N(int64(len(j.Requests)))
	latencies := make([][]time.Duration, j.Connections)
	group, ctx := errgroup.WithContext(ctx)
	began := time.Now()
	for i := range j.Connections {
		group.Go(func() error {
			conn, err := Dial(context.WithoutCancel(ctx), "tcp", j.Address)
			if err != nil {
				return err
			}
			defer conn.Close()
			_ = conn.SetDeadline(began.Add(d + patience))
			replies := bufio.NewReader(conn)
			for {
				n, asked := sent.Add(1), time.Since(began)
				if n > most {
					return nil
				}
				if _, err := conn.Write(j.Requests[(first+n)%int64(len(j.Requests))]); err != nil {
					return err
				}
				if err := readReply(replies); err != nil {
					return err
				}
				answered := time.Since(began)
				latencies[i] = append(latencies[i], answered-asked)
				if answered+j.Pause >= d || ctx.Err() != nil {
					return nil
				}
				time.Sleep(j.Pause)
			}
		})
	}
	if err := group.Wait(); err != nil {
		return Result{}, err
	}
	elapsed, all := time.Since(began), slices.Concat(latencies...)
	slices.Sort(all)
	return Result{Replies: len(all), Elapsed: elapsed, P99: all[len(all)*99/100]}, nil
}
