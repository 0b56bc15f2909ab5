package boot

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const (
	// headroom is added to the garbage that may gather between collections. With a live
	// heap of a few megabytes, the collector would otherwise run every few hundred requests.
	headroom = 10 << 20

	// The process is at rest if it allocates less than restBytes in restAfter.
	restAfter = 2 * time.Second
	restBytes = 128 << 10
	// worthReleasing spaces out the releases of a server that has a trickle of requests.
	worthReleasing = 2 << 20
)

// Tune sets the whole process up for serving, until ctx ends: fewer collections under load, and less memory at rest.
// An operator who sets GOGC or GOMEMLIMIT gets the collector exactly as they asked.
func Tune(ctx context.Context) {
	if os.Getenv("GOGC") == "" && os.Getenv("GOMEMLIMIT") == "" {
		keepHeadroom(ctx, 100)
	}
	go releaseAtRest(ctx)
}

// keepHeadroom works GOGC out anew after each collection, as the runtime has no setting in bytes.
func keepHeadroom(ctx context.Context, percent int) {
	// The runtime's own least heap grows with GOGC, so anything smaller counts as that much.
	const leastHeap = 4 << 20
	live := max(leastHeap, sumMetrics("/gc/heap/live:bytes", "/gc/scan/stack:bytes", "/gc/scan/globals:bytes"))
	// Each change stops the world for a moment, so small ones are not made.
	if wanted := 100 + int(100*headroom/live); wanted > percent+percent/8 || wanted < percent-percent/8 {
		percent = wanted
		debug.SetGCPercent(percent)
	}
	if ctx.Err() == nil {
		runtime.AddCleanup(new(*byte), func(percent int) { keepHeadroom(ctx, percent) }, percent)
	}
}

func sumMetrics(names ...string) (sum uint64) {
	for _, name := range names {
		sample := []metrics.Sample{{Name: name}}
		metrics.Read(sample)
		sum += sample[0].Value.Uint64()
	}
	return sum
}

// releaseAtRest hands memory back after a spell of work. The runtime would keep it for minutes, as no garbage prompts it.
func releaseAtRest(ctx context.Context) {
	ticker := time.NewTicker(restAfter)
	defer ticker.Stop()
	var before, released uint64
	for {
		select {
		case <-ctx.Done():
			return
		case <-ticker.C:
		}
		now := sumMetrics("/gc/heap/allocs:bytes")
		if now-before < restBytes && now-released >= worthReleasing {
			debug.FreeOSMemory()
			released = now
		}
		before = now
	}
}
