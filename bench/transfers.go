package main

import (
	"context"
	"fmt"
	"io"
	"strings"
	"time"
)

// transferSlack is what buffers and the collector's rhythm may add, whatever the size.
const transferSlack = 4

// transfers sends a large body each way through the built-in proxy, and watches the server's memory.
func (r *run) transfers(ctx context.Context) error {
	server, err := r.serve(ctx, r.small)
	if err != nil {
		return err
	}
	for _, w := range ways() {
		// A small one first loads the code and the key, which is no growth with size.
		if err := transfer(ctx, server, r.small.passes[0], w, 8<<20); err != nil {
			return err
		}
		before, began := server.memory("VmRSS"), time.Now()
		peak, err := server.peakDuring(func() error { return transfer(ctx, server, r.small.passes[0], w, int64(r.transferMiB)<<20) })
		if err != nil {
			return err
		}
		r.add(row{
			what: fmt.Sprintf("memory during a %d MiB upload and download", r.transferMiB), by: w,
			measured: fmt.Sprintf("%.1f MiB, at %.0f MiB/s", peak, float64(2*r.transferMiB)/time.Since(began).Seconds()),
			baseline: fmt.Sprintf("%.1f MiB before", before),
			target:   fmt.Sprintf("no growth (≤ %d MiB)", transferSlack), met: peak > 0 && peak-before <= transferSlack,
		})
	}
	return nil
}

func transfer(ctx context.Context, server *process, p pass, w way, size int64) error {
	var arrived strings.Builder
	if _, err := server.stream(ctx, 200, "PUT", "/upload", io.LimitReader(filler{}, size), &arrived, "Host: "+p.host, p.header[w]); err != nil {
		return err
	}
	received, err := server.stream(ctx, 200, "GET", fmt.Sprint("/download?bytes=", size), nil, io.Discard, "Host: "+p.host, p.header[w])
	if err == nil && (received != size || arrived.String() != fmt.Sprint(size)) {
		return fmt.Errorf("of %d bytes, %s went up and %d came down", size, arrived.String(), received)
	}
	return err
}

// filler is an endless body of whatever the buffer holds.
type filler struct{}

func (filler) Read(p []byte) (int, error) { return len(p), nil }
