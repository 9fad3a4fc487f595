package main

import (
	"context"
	"os"
	"runtime/debug"
	"time"

	"github.com/clingcon-go/clingcon-go/internal/memory"
)

const megabyte = 1 << 20

var errMemoryLimit = memory.ErrLimit

// tuneCollector at first collects less often than Go does by default: most of what a
// run then allocates is the problem itself, which stays. What a long run goes on to
// allocate is mostly garbage, and cheap to collect, as the kernels hold few pointers.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200)
		time.AfterFunc(10*time.Second, func() { debug.SetGCPercent(50) })
	}
	preferHugePages()
}

// limitMemory returns a context that ends, with errMemoryLimit as its cause,
// when the process holds that many megabytes. 0 means no limit.
func limitMemory(parent context.Context, megabytes int64) (context.Context, context.CancelFunc) {
	if megabytes > 0 {
		// The collector works harder first, so that garbage ends no run.
		debug.SetMemoryLimit(megabytes * megabyte / 10 * 8)
	}
	return memory.Limit(parent, 0, megabytes*megabyte)
}
