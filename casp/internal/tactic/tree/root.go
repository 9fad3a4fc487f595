package tree

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/linearize"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
	"github.com/clingcon-go/clingcon-go/internal/cut"
)

// A root is the state of the work at the root, which goes in rounds of cuts.
type root struct {
	// isDone tells that the rounds have stopped paying.
	isDone bool
	// knewSolution tells that its gap is no guess.
	knewSolution bool
	// first is the value before the rounds, and latest that after the last.
	first, latest               float64
	rounds, routeRounds, stalls int
	// gap is that to the best solution when the root was last solved, and lastGap that in the last round.
	gap, lastGap float64
}

// relax makes the relaxation, and forgets all that rested on an earlier one.
func (r *Search) relax() {
	var objective *load.Objective
	if r.Board.Minimize {
		objective = r.Objective()
	}
	program, isWhole := linearize.Program(r.Loader, objective)
	r.awaitsBounds = !isWhole && r.Seen == nil && r.Board.Minimize
	r.awaitsOptimum = true
	if r.Floats != nil {
		r.Floats.OnlyJudges = !program.HasConditions
	}
	r.lp = lp.Post(&r.S.Poster, r.S, program)
	r.costs = pseudoCosts{own: make([][2]mean, len(program.Columns))}
	r.probed = make([]bool, len(program.Columns))
	r.tiers = tiersOf(r.lp)
	r.whole, r.root, r.best = newTree(), root{}, nil
}

func (r *Search) separationTicks() int64 { return 50_000 + r.rootTicks/10 }

// workAtRoot solves the relaxation there, or goes on with that, and adds one round of cuts.
func (r *Search) workAtRoot(ticks int64) {
	const mostRounds, mostRouteRounds, mostStalls, shrunk = 60, 150, 3, 0.1
	leastGain := 0.01
	if r.lp.IsMixed() {
		leastGain = 0.002 // rounding gains little at a time, and for long
	}
	r.backtrack(0)
	start := r.S.Ticks()
	outcome := r.lp.Solve(ticks)
	if r.recover(r.whole, outcome); outcome != kernel.Fixpoint {
		return
	}
	if r.awaitsOptimum {
		r.awaitsOptimum, r.root.latest = !r.lp.IsSolved(), r.lp.Value()
		r.rootTicks += r.S.Ticks() - start
		r.solveTicks = r.step*turnTicks + 2*r.rootTicks
	}
	if !r.lp.IsSolved() {
		// With time to spare, it was rounding that stood in the way.
		r.root.isDone = r.S.Ticks()-start < ticks/2
		return
	}
	at, value := &r.root, r.lp.Value()
	at.gap, at.knewSolution = r.gapAt(value), r.Seen != nil
	if r.lp.Shrinkage() > shrunk {
		r.lp.Compact()
		return
	}
	// Subtours are quick to find and gain the most, and other cuts would only be made stale by them.
	if at.routeRounds++; at.routeRounds <= mostRouteRounds && len(r.lp.Circuits) > 0 && r.lp.SeparateRoutes(max(30, r.lp.Size())) > 0 {
		at.latest = value
		return
	}
	if at.rounds > 0 && !r.probe() {
		return
	}
	if at.rounds == 0 {
		at.first = value
	} else if at.stalls++; value-at.latest > leastGain*r.worth(value)+1e-6 {
		at.stalls = 0
	}
	at.latest, at.lastGap = value, at.gap
	at.rounds++
	// Cuts that have not lifted the relaxation to what propagation knows only slow it down.
	isIdle := value-at.first < 1e-3 || value < r.worthOf(r.S.Lower(r.lp.Objective.Total)-r.lp.Objective.Step)-1e-3 && value-at.first < at.gap/20
	if at.stalls >= mostStalls || at.rounds > mostRounds {
		if r.lp.ShelveCuts(0); isIdle {
			r.lp.DropCuts()
		}
		at.isDone = true
		return
	}
	at.isDone = r.lp.Separate(min(max(30, r.lp.Size()/2), 300), 4*r.separationTicks()) == 0 && at.rounds > 1
	r.lp.ShelveCuts(3)
}

// worth returns what to measure the gain of a round against: the gap, or less if
// the best solution may still be far from the optimum.
func (r *Search) worth(value float64) float64 {
	worth := max(value-r.root.first, 0.02*math.Abs(value))
	if r.Seen == nil {
		return worth
	}
	return min(max(worth, r.root.gap/4), r.root.gap)
}

// probe propagates both values of the fractional binary columns, once each, for
// the cuts to know what they imply. It returns false if one of them fails.
func (r *Search) probe() bool {
	s, holds := r.S, true
	end := s.Ticks() + 4*r.separationTicks()
	r.listFractional()
	for i := 0; i < len(r.fractional) && s.Ticks() < end; i++ {
		c := &r.fractional[i]
		if r.probed[c.column] || !r.lp.Box.IsBinary(c.column) {
			continue
		}
		r.probed[c.column] = true
		for k, l := range [...]cut.Literal{down: cut.Upper(c.column).Not(), up: cut.Upper(c.column)} {
			f := r.fact(c, side(k))
			if s.Entailed(f) || s.Entailed(f.Not()) {
				break
			}
			s.Decide(f)
			outcome := s.Propagate()
			if outcome == kernel.Fixpoint {
				r.lp.NoteImplications(l)
			}
			holds = holds && outcome == kernel.Fixpoint
			if r.recover(r.whole, outcome); r.whole.root.isClosed() || s.Stopped() {
				return false
			}
			r.backtrack(0)
		}
	}
	return holds
}

// revisitRoot uses a better solution to fix columns at the root. If that fixes
// many or leaves a much smaller gap, a young tree begins anew with more cuts.
func (r *Search) revisitRoot() {
	const smaller, muchSmaller, shrunk, young = 0.9, 0.6, 0.2, 300
	at := &r.root
	gap := r.gapAt(at.latest)
	if !at.isDone || at.knewSolution && gap > smaller*at.gap {
		return
	}
	r.backtrack(0)
	// A cutoff bounds floats that nothing else does, and so shrinks their big Ms.
	tightens := r.lp.IsMixed() && (!at.knewSolution || gap < muchSmaller*at.lastGap)
	if at.gap, at.knewSolution = gap, true; !r.solve(r.whole) {
		return
	}
	hasShrunk := r.lp.Shrinkage() > shrunk
	if hasShrunk || tightens {
		r.lp.Compact()
	}
	if (hasShrunk || gap < muchSmaller*at.lastGap) && r.whole.splits < young {
		clear(r.probed)
		r.whole, r.root = newTree(), root{latest: at.latest}
	}
}
