package main

import (
	"context"
	"fmt"
	"time"

	"golang.org/x/sync/errgroup"
)

const revokeEvery = 100 * time.Millisecond

// scale spreads the same load over a small and a large database, and then revokes keys beside it.
func (r *run) scale(ctx context.Context) error {
	for _, w := range ways() {
		mark := len(r.undo)
		if err := r.scaleBy(ctx, w); err != nil {
			return err
		}
		r.undoTo(mark)
	}
	return nil
}

func (r *run) scaleBy(ctx context.Context, w way) error {
	small, err := r.serve(ctx, r.small)
	if err != nil {
		return err
	}
	large, err := r.serve(ctx, r.large)
	if err != nil {
		return err
	}
	revoke, err := r.revoker(ctx, large)
	if err != nil {
		return err
	}
	onSmall := &contender{server: small.pid, job: r.job(small.address, r.small.everyCheck(w)...)}
	onLarge := &contender{server: large.pid, job: r.job(large.address, r.large.everyCheck(w)...)}
	revoking := &contender{server: large.pid, job: onLarge.job, beside: revoke}
	if err := onSmall.job.Once(ctx); err != nil {
		return err
	}
	began := time.Now()
	if err := onLarge.job.Once(ctx); err != nil {
		return err
	}
	cold := float64(r.liveKeys) / time.Since(began).Seconds()
	peak, err := large.peakDuring(func() error { return r.compete(ctx, r.duration, onSmall, onLarge, revoking) })
	if err != nil {
		return err
	}
	r.addShare(fmt.Sprintf("%d people, %d keys, %d apps of %d rules, load on %d keys, against a small database", r.people, r.keys, r.apps, r.rules, r.liveKeys),
		w, onLarge, onSmall, 0.9)
	r.addMemory("peak memory under that load", w, peak, 150)
	r.addShare("that load with 10 revocations a second, against none", w, revoking, onLarge, 0.9)
	r.add(row{what: "first check of each key, from the database", by: w, measured: fmt.Sprintf("%.0f/s", cold)})
	return nil
}

// revoker returns a side load that deletes keys which the server has cached, and sees each refused afterwards.
func (r *run) revoker(ctx context.Context, server *process) (func(context.Context) func() error, error) {
	owner, err := server.asOwner(ctx)
	if err != nil {
		return nil, err
	}
	perTurn := int(r.duration/revokeEvery) + 1
	spare, err := r.large.issue(ctx, r.rounds*perTurn, func(int) string { return r.large.ownerID })
	if err != nil {
		return nil, err
	}
	for _, p := range spare {
		if _, err := server.call(ctx, 200, "GET", checkPath, "", p.asking(byKey)...); err != nil {
			return nil, err
		}
	}
	return func(ctx context.Context) func() error {
		var calls errgroup.Group
		for i, p := range spare[:perTurn] {
			calls.Go(func() error {
				time.Sleep(time.Duration(i) * revokeEvery)
				if _, err := server.call(ctx, 204, "DELETE", "/api/keys/"+p.keyID, "", owner); err != nil {
					return err
				}
				_, err := server.call(ctx, 401, "GET", checkPath, "", p.asking(byKey)...)
				return err
			})
		}
		spare = spare[perTurn:]
		return calls.Wait
	}, nil
}
