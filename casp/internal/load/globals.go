package load

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/circuit"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/distinct"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lazy"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/resource"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/table"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/wide"
	"github.com/clingcon-go/clingcon-go/model"
)

// Globals is what the global constraints of one solver share.
type Globals struct {
	Wide      wide.System
	policy    lazy.Policy
	resources resource.Set
	tables    table.Set
}

// Refine is called before f is decided. It reports whether a propagator that
// puts off its work now has some, which may change the choice.
func (l *Loader) Refine(f kernel.Fact) bool { return l.policy.Refine(&l.S.State, f) || l.Wide.Wake() }

// setPolicy tells the globals how large they may be and still be eager. A search
// that goes by the sizes of domains must see each value go, so that gets more literals.
func (l *Loader) setPolicy(ctx context.Context) {
	l.policy.Abandoned = func() bool { return ctx.Err() != nil }
	l.policy.Limits, l.resources.Policy = l.settings.Lazy, &l.policy
	if slices.ContainsFunc(l.Model.Search.Branchings, func(b model.Branching) bool {
		return b.Variable == model.FirstFail || b.Variable == model.MostConstrained || b.Variable == model.DomWDeg
	}) {
		l.policy.Values *= 4
	}
}

// A placer has the search place one box after another.
type placer struct{ *Loader }

func (p placer) Advise() (kernel.Fact, bool) {
	if x, ok := p.resources.HalfPlaced(); ok {
		return p.S.Towards(x), true
	}
	return kernel.Fact{}, false
}

// scatteredViews is the least number of distinct views that get first values at random.
const scatteredViews = 32

// scatter has a search for any solution try values from all over the domains.
// Starting each view at its least, as queens in one corner, crowds the last ones out.
func (l *Loader) scatter(views []kernel.View) {
	if len(views) < scatteredViews || len(l.Model.Objectives) > 0 {
		return
	}
	for _, x := range views {
		if lo, hi := l.S.Low(x.Var), l.S.High(x.Var); uint64(hi-lo) <= uint64(4*len(views)) && l.S.EqualityLiterals(x) > 0 {
			l.S.PreferValue(x.Var, lo+rand.New(rand.NewPCG(uint64(x.Var.Index()), 0)).Int64N(hi-lo+1))
		}
	}
}

func (l *Loader) postGlobal(c model.Constraint) error {
	switch c := c.(type) {
	case model.Distinct:
		views := l.Views(c.Views)
		if l.isOrdering(c) {
			distinct.ByBounds(l.poster, &l.policy, views)
			break
		}
		distinct.Post(l.poster, &l.policy, views, c.Except)
		l.scatter(views)
	case model.Inverse:
		distinct.Inverse(l.poster, &l.policy, l.Views(c.Forward), l.Views(c.Backward))
	case model.Circuit:
		circuit.Post(l.poster, &l.policy, l.Views(c.Next), c.Partial)
	case model.Reachable:
		l.postReachable(c)
	case model.Table:
		l.tables.Post(l.poster, l.Views(c.Views), c.Rows)
	case model.Regular:
		table.Regular(l.poster, &l.policy, l.Views(c.Views), c)
	case model.Cumulative:
		tasks := make([]resource.Task, len(c.Tasks))
		for i, t := range c.Tasks {
			tasks[i] = resource.Task{Start: l.View(t.Start), Duration: l.View(t.Duration), Demand: l.View(t.Demand)}
		}
		l.resources.Cumulative(l.poster, tasks, l.View(c.Capacity))
	case model.NoOverlap:
		boxes := make([]resource.Box, len(c.Boxes))
		for i, b := range c.Boxes {
			boxes[i] = resource.Box{Origin: l.Views(b.Origin), Size: l.Views(b.Size), Present: l.Lit(b.Present)}
		}
		swept := l.resources.Sweeps()
		if l.resources.NoOverlap(l.poster, boxes); l.resources.Sweeps() && !swept {
			l.Advisers = append(l.Advisers, placer{l})
		}
	default:
		return errors.New("it has no propagator")
	}
	return l.policy.Refusal
}

// Cost estimates the ticks that loading another kernel like this one takes.
func (l *Loader) Cost() float64 {
	return 40*float64(int64(l.S.Booleans())+l.S.Stats().Clauses+4*int64(l.S.Propagators())) + 4*float64(l.tables.Cells)
}
