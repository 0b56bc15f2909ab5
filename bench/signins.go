package main

import (
	"context"
	"fmt"
	"runtime"
	"strings"
	"time"

	"github.com/stagedoor-auth/stagedoor/bench/load"
)

// signingIn starts a server, and returns sign-ins spread over people and addresses, as both limit parallel tries.
func (r *run) signingIn(ctx context.Context) (*process, load.Job, error) {
	server, err := r.serve(ctx, r.small, "--trusted-proxies", "127.0.0.1")
	if err != nil {
		return nil, load.Job{}, err
	}
	job := r.job(server.address)
	for i := range r.small.people - 2 {
		// The address is only a header's text, from a range that is reserved for examples.
		from := fmt.Sprint("X-Forwarded-For: 192.0.2.", i+1)
		job.Requests = append(job.Requests, load.Request("POST", "localhost", "/api/auth/login", credentials(fmt.Sprint("person", i)), from))
	}
	return server, job, nil
}

// signIns compares whole sign-ins with argon2id alone on every core, at the cost that Stagedoor wrote into a hash.
func (r *run) signIns(ctx context.Context) error {
	argon, err := r.startBaseline(ctx, "argon2", strings.Split(r.small.passwordHash, "$")[3])
	if err != nil {
		return err
	}
	server, job, err := r.signingIn(ctx)
	if err != nil {
		return err
	}
	ours, bare := &contender{server: server.pid, job: job}, &contender{server: argon.pid, job: r.job(argon.address, load.Request("GET", "localhost", "/", ""))}
	ours.job.Connections, bare.job.Connections = 4*runtime.NumCPU(), runtime.NumCPU()
	if err := r.compete(ctx, r.duration, bare, ours); err != nil {
		return err
	}
	r.addShare("password sign-ins, against bare argon2id", "", ours, bare, 0.85)
	return nil
}

// flood measures checks while sign-ins keep every hasher busy.
func (r *run) flood(ctx context.Context) error {
	server, signIns, err := r.signingIn(ctx)
	if err != nil {
		return err
	}
	for _, w := range ways() {
		var served series
		usual := &contender{job: r.job(server.address, r.small.passes[0].check(w))}
		flooded := &contender{job: usual.job, beside: func(ctx context.Context) func() error {
			ctx, cancel := context.WithCancel(ctx)
			done := make(chan error, 1)
			go func() {
				result, err := signIns.Run(ctx, r.duration+time.Minute)
				served = append(served, result.Rate())
				done <- err
			}()
			// The queue of sign-ins is full before the checks begin.
			_ = sleep(ctx, r.duration/10)
			return func() error {
				cancel()
				return <-done
			}
		}}
		if err := r.compete(ctx, r.duration, usual, flooded); err != nil {
			return err
		}
		r.addShare("checks during a flood of sign-ins, against none", w, flooded, usual, 0.4)
		r.report.rows[len(r.report.rows)-1].measured += fmt.Sprintf(", beside %.0f sign-ins/s", served.median())
	}
	return nil
}
