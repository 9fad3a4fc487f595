// Package resource schedules tasks that share a resource, and places boxes that
// must not overlap.
//
// A cumulative has time-tabling. A small one also checks the energy of windows and, if little of
// it can stay idle, has time-table edge finding. A machine has edge finding, a literal for the order of
// each pair and, near the root, detectable precedences and not-last. Boxes have up to four literals for
// each pair, and a cumulative along each axis.
package resource

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
)

// moderate bounds what the propagators add up in 64 bits. Larger numbers are
// left to linear constraints, which are exact.
const moderate = 1 << 60

// A Set is the resources of one solver.
type Set struct {
	Policy *lazy.Policy
	// ends and ordered let resources share the variables that they add.
	ends     map[extent]kernel.View
	ordered  map[[2]extent]bool
	sweepers []*sweeper
	strips   []strip
}

// HalfPlaced returns what is left to decide of a box that the search has begun
// to place. Until that is done, a sweep cannot see the box.
func (r *Set) HalfPlaced() (kernel.View, bool) {
	for _, p := range r.sweepers {
		if x, ok := p.halfPlaced(); ok {
			return x, true
		}
	}
	return kernel.View{}, false
}

// Sweeps reports whether there are boxes that [Set.HalfPlaced] may name.
func (r *Set) Sweeps() bool { return len(r.sweepers) > 0 }
