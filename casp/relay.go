package casp

import (
	"context"
	"sync/atomic"
)

// A relay carries a panic of the caller's own code from a thread of the search to
// the caller's goroutine. It would otherwise pass for a [Fault].
type relay struct {
	stop  context.CancelFunc
	again atomic.Pointer[func()]
}

// call runs f, unless an earlier call has panicked.
func (r *relay) call(f func()) {
	defer func() {
		if cause := recover(); cause != nil {
			r.again.Store(new(func() { panic(cause) }))
			r.stop()
		}
	}()
	if r.again.Load() == nil {
		f()
	}
}

func (r *relay) repanic() {
	if again := r.again.Load(); again != nil {
		(*again)()
	}
}
