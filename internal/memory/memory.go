// Package memory ends work before the process outgrows a limit.
package memory

import (
	"context"
	"errors"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// ErrLimit is the cause with which [Limit] ends a context.
var ErrLimit = errors.New("memory limit reached")

// period trades the cost of looking against what is allocated between two looks.
const period = 5 * time.Millisecond

// Limit returns a context that ends when the process holds so many bytes more than its
// host part, even after a collection. 0 means no limit.
func Limit(parent context.Context, host, bytes int64) (context.Context, context.CancelFunc) {
	if bytes <= 0 {
		return parent, func() {}
	}
	ctx, cancel := context.WithCancelCause(parent)
	go func() {
		for tick := time.Tick(period); ctx.Err() == nil; <-tick {
			if Held()-host < bytes {
				continue
			}
			// With less than a tenth to spare, the work would be all collections.
			if debug.FreeOSMemory(); Held()-host >= bytes-bytes/10 {
				cancel(ErrLimit)
			}
		}
	}()
	return ctx, func() { cancel(nil) }
}

// Mapped returns the bytes that Go has taken from the system, even if it gave them back.
func Mapped() int64 { return read("/memory/classes/total:bytes") }

// Held returns the bytes that it has now.
func Held() int64 { return Mapped() - read("/memory/classes/heap/released:bytes") }

func read(metric string) int64 {
	sample := []metrics.Sample{{Name: metric}}
	metrics.Read(sample)
	return int64(sample[0].Value.Uint64())
}
