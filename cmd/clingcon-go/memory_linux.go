package main

import (
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// preferHugePages asks for huge pages where the heap is going to grow, which
// saves page faults while loading and address translations while searching. Go
// has no setting for it, so a block that is never touched maps that range, and
// is then given back for the allocator to reuse.
func preferHugePages() {
	const size = 256 * megabyte
	var limit unix.Rlimit
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return
		}
	}
	_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // a refusal only costs speed
	debug.FreeOSMemory()
}

// peakMemory returns the most bytes that have been resident.
func peakMemory() int64 {
	var usage unix.Rusage
	_ = unix.Getrusage(unix.RUSAGE_SELF, &usage) // it fails only on bad arguments
	return int64(usage.Maxrss) << 10             //nolint:unconvert // it has 32 bits on some machines
}
