package main

import (
	"context"
	"slices"
)

// checks compares forward-auth with a bare Gin handler that receives the very same requests.
func (r *run) checks(ctx context.Context) error {
	gin, err := r.startBaseline(ctx, "gin")
	if err != nil {
		return err
	}
	var extra []*contender
	if r.extra.Requests != nil && r.engine == r.engines[0] {
		extra = append(extra, &contender{server: pid(r.extraPID), job: r.extra})
	}
	ours, bare, err := r.against(ctx, gin, r.small.passes[0].check, extra)
	if err != nil {
		return err
	}
	for i, w := range ways() {
		r.addShare("forward-auth check, against bare Gin", w, ours[i], bare[i], 0.85)
		ratio := ours[i].p99.over(bare[i].p99)
		r.add(row{
			what: "forward-auth p99, against bare Gin", by: w, measured: ours[i].p99.show("%.2f", " ms"), baseline: bare[i].p99.show("%.2f", " ms"),
			ratio: ratio.show("%.2f", ""), target: "≤ 1.5", met: ratio.median() <= 1.5,
		})
	}
	for _, c := range extra {
		r.add(row{what: r.extraName + ", against bare Gin", measured: c.String(), baseline: bare[0].String(), ratio: c.rate.over(bare[0].rate).show("%.2f", "")})
		r.report.rows[len(r.report.rows)-1].engine = ""
	}
	return nil
}

// proxying compares the built-in proxy with a stock one in front of the same app.
func (r *run) proxying(ctx context.Context) error {
	proxy, err := r.startBaseline(ctx, "proxy", r.app.address)
	if err != nil {
		return err
	}
	ours, stock, err := r.against(ctx, proxy, r.small.passes[0].visit, nil)
	if err != nil {
		return err
	}
	for i, w := range ways() {
		r.addShare("built-in proxy, against a stock proxy", w, ours[i], stock[i], 1.1)
	}
	return nil
}

// against has Stagedoor and a baseline compete on one request for each way.
func (r *run) against(ctx context.Context, baseline *process, request func(way) []byte, others []*contender) (ours, theirs []*contender, err error) {
	server, err := r.serve(ctx, r.small)
	if err != nil {
		return nil, nil, err
	}
	// A gate that let everyone through would be fast too.
	stranger := pass{host: r.small.passes[0].host, header: map[way]string{byKey: "Accept: */*"}}
	if _, err := server.call(ctx, 401, "GET", checkPath, "", stranger.asking(byKey)...); err != nil {
		return nil, nil, err
	}
	if _, err := server.call(ctx, 401, "GET", appPath, "", "Host: "+stranger.host); err != nil {
		return nil, nil, err
	}
	all := slices.Clone(others)
	for i, w := range ways() {
		theirs = append(theirs, &contender{server: baseline.pid, job: r.job(baseline.address, request(w))})
		ours = append(ours, &contender{server: server.pid, job: r.job(server.address, request(w))})
		all = append(all, theirs[i], ours[i])
	}
	return ours, theirs, r.compete(ctx, r.duration, all...)
}
