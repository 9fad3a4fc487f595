package main

import (
	"math"
	"runtime/debug"
	"time"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages where the heap is going to grow, which
// saves page faults while loading and address translations while searching. That
// takes as long as a whole run on a small input, so it waits to see a longer one.
func preferHugePages() {
	time.AfterFunc(30*time.Millisecond, func() {
		if !memoryIsLimited() {
			mapHugePages()
		}
	})
}

func memoryIsLimited() bool {
	var limit unix.Rlimit
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return true
		}
	}
	return debug.SetMemoryLimit(-1) != math.MaxInt64
}

// Go has no setting for huge pages, so blocks that are never touched map the
// range, and are then given back for the allocator to reuse. They are many,
// because the allocator clears a whole block if any of it was in use before.
func mapHugePages() {
	percent := debug.SetGCPercent(-1)
	blocks := make([][]byte, 32)
	for i := range blocks {
		blocks[i] = make([]byte, 8*megabyte)
		_ = unix.Madvise(blocks[i], unix.MADV_HUGEPAGE) // a refusal only costs speed
	}
	clear(blocks)
	debug.FreeOSMemory()
	debug.SetGCPercent(percent)
}

// peakMemory returns the most bytes that have been resident.
func peakMemory() int64 {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage) // it fails only on bad arguments
	return int64(usage.Maxrss) << 10             //nolint:unconvert // it has 32 bits on some machines
}
