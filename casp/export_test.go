package casp

import "github.com/clingcon-go/clingcon-go/casp/internal/portfolio"

// Restless makes small models reach what else only long runs do: lazy order
// literals, restarts, the deletion of nogoods, and the turns of all tactics.
func Restless(o Options, eagerValues uint64) Options {
	o.adjust = func(s *portfolio.Settings) {
		s.Step, s.Load.Kernel.ReduceInterval, s.Load.Kernel.EagerValues = 1, 2, eagerValues
	}
	return o
}
