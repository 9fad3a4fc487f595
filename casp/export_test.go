package casp

import (
	"context"
	"runtime"
	"sync"
	"sync/atomic"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/portfolio"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/wide"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic"
	"github.com/clingcon-go/clingcon-go/model"
)

// Restless makes small models reach what else only long runs do: lazy order
// literals, restarts, the deletion of nogoods, and the turns of all tactics.
func Restless(o Options, eagerValues uint64) Options {
	return adjusted(o, func(s *portfolio.Settings) {
		s.Step, s.Load.Kernel.ReduceInterval, s.Load.Kernel.EagerValues = 1, 2, eagerValues
		s.Load.Wide = wide.Settings{Values: 4 + 4*eagerValues}
		if eagerValues < 64 {
			s.Load.Lazy = lazy.Limits{Values: 8 * eagerValues, Views: int(eagerValues), Tasks: int(eagerValues), Boxes: int(eagerValues), Edges: int(eagerValues)}
		}
	})
}

// Audited makes each kernel panic when a reason or a nogood cuts off one of a
// few solutions of the presolved model whose costs are at most these.
func Audited(ctx context.Context, o Options, costs []int64) Options {
	return adjusted(o, func(s *portfolio.Settings) {
		s.KeepsSymmetries = true
		var once sync.Once
		var known []kernel.Snapshot
		s.OnLoad = func(l *load.Loader) {
			once.Do(func() { known = witnesses(ctx, l.Model, s.Load, costs) })
			l.S.Audit(known)
		}
	})
}

// StoppedAt calls cancel in the midst of the first propagation that passes a
// tick, and waits until the kernel has heard of it. ended tells that the query is over.
func StoppedAt(o Options, tick int64, cancel func(), ended *atomic.Bool) Options {
	return adjusted(o, func(s *portfolio.Settings) {
		s.OnLoad = func(l *load.Loader) {
			id := l.S.Register(stopper(func() {
				if l.S.Ticks() >= tick && !ended.Load() {
					for cancel(); !l.S.Stopped(); {
						runtime.Gosched()
					}
				}
			}), kernel.Urgent, 0)
			for i := range 2 * l.Booleans {
				l.S.OnTrue(kernel.Lit(i), id)
			}
		}
	})
}

type stopper func()

func (check stopper) Propagate() bool {
	check()
	return true
}

// witnesses returns solutions that a twin of the audited kernels finds.
func witnesses(ctx context.Context, m *model.Model, settings load.Settings, costs []int64) (known []kernel.Snapshot) {
	twin := search.New(load.New(structure.Of(m), settings), 0)
	var stop atomic.Bool
	twin.S.StopOn(&stop)
	defer context.AfterFunc(ctx, func() { stop.Store(true) })()
	if twin.Load(ctx) != nil {
		return nil
	}
	var all []load.Operand
	for v := range m.Domains {
		all = append(all, twin.Operand(model.Var(v).View()))
	}
	goal := tactic.Goal{Optima: costs}
	for e := twin.Enumerate(search.Plan{Schedule: search.Dynamic(), Assumptions: goal.Premises(twin)}, all); len(known) < 8; {
		outcome := e.Next()
		if outcome != search.Found {
			break
		}
		known = append(known, twin.Snapshot())
	}
	return known
}

func adjusted(o Options, further func(*portfolio.Settings)) Options {
	earlier := o.adjust
	o.adjust = func(s *portfolio.Settings) {
		if earlier != nil {
			earlier(s)
		}
		further(s)
	}
	return o
}
