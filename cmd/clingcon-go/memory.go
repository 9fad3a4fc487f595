package main

import (
	"context"
	"errors"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

const megabyte = 1 << 20

var errMemoryLimit = errors.New("memory limit reached")

// tuneCollector collects less often than Go does by default: most of what a
// run allocates is the problem itself, which stays.
func tuneCollector() {
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(200)
	}
	preferHugePages()
}

// limitMemory returns a context that ends, with errMemoryLimit as its cause,
// when the process holds that many megabytes. 0 means no limit.
func limitMemory(parent context.Context, megabytes int64) (context.Context, context.CancelFunc) {
	ctx, cancel := context.WithCancelCause(parent)
	if megabytes > 0 {
		// The collector works harder first, so that garbage ends no run.
		debug.SetMemoryLimit(megabytes * megabyte / 10 * 8)
		go func() {
			for tick := time.Tick(5 * time.Millisecond); ctx.Err() == nil; <-tick {
				if readMetric(mappedMetric)-readMetric(releasedMetric) >= megabytes*megabyte {
					cancel(errMemoryLimit)
				}
			}
		}()
	}
	return ctx, func() { cancel(nil) }
}

const (
	mappedMetric   = "/memory/classes/total:bytes"
	releasedMetric = "/memory/classes/heap/released:bytes"
)

func readMetric(name string) int64 {
	sample := []metrics.Sample{{Name: name}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
