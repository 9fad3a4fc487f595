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
	// first is the value before the rounds, and latest that after the last.
	first, latest  float64
	rounds, stalls int
	// gap is that to the best solution when the root was last solved.
	gap float64
}

// relax makes the relaxation, and forgets all that rested on an earlier one.
func (r *Search) relax() {
	var objective *load.Objective
	if r.Board.Minimize {
		objective = r.Objective()
	}
	program, isWhole := linearize.Program(r.Loader, objective)
	r.awaitsBounds = !isWhole && r.Seen == nil && r.Board.Minimize
	r.mark()
	r.lp = lp.Post(r.S, program)
	r.costs = pseudoCosts{own: make([][2]mean, len(program.Columns))}
	r.probed = make([]bool, len(program.Columns))
	r.whole, r.root, r.best = newTree(), root{}, nil
}

func (r *Search) separationTicks() int64 { return 50_000 + r.rootTicks/10 }

// workAtRoot solves the relaxation there, or goes on with that, and adds one round of cuts.
func (r *Search) workAtRoot(ticks int64) {
	const mostRounds, mostStalls, leastGain, shrunk = 60, 3, 0.01, 0.1
	r.backtrack(0)
	start := r.S.Ticks()
	outcome := r.lp.Solve(ticks)
	if r.recover(r.whole, outcome); outcome != kernel.Fixpoint {
		return
	}
	if r.nodes == 0 && r.root.rounds == 0 {
		r.rootTicks += r.S.Ticks() - start
		r.solveTicks = r.step*turnTicks + 2*r.rootTicks
	}
	if !r.lp.IsSolved() {
		// With time to spare, it was rounding that stood in the way.
		r.root.isDone = r.S.Ticks()-start < ticks/2
		return
	}
	at, value := &r.root, r.lp.Value()
	at.gap = r.gapAt(value)
	if r.lp.Shrinkage() > shrunk {
		r.lp.Compact()
		return
	}
	if at.rounds == 0 {
		at.first = value
	} else if at.stalls++; value-at.latest > leastGain*min(value-at.first, at.gap)+1e-6 && value-at.latest > 1e-3*at.gap {
		at.stalls = 0
	}
	at.latest = value
	at.rounds++
	if at.stalls >= mostStalls || at.rounds > mostRounds {
		r.lp.ShelveCuts(0)
		at.isDone = true
		return
	}
	if !r.probe() {
		return
	}
	at.isDone = r.lp.Separate(min(max(30, r.lp.Size()/2), 300), 4*r.separationTicks()) == 0
	r.lp.ShelveCuts(3)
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
// many, the cuts get more rounds, and a young tree begins anew.
func (r *Search) revisitRoot() {
	const smaller, shrunk, young = 0.9, 0.2, 500
	if !r.root.isDone || r.gapAt(r.root.latest) > smaller*r.root.gap && !math.IsInf(r.root.gap, 1) {
		return
	}
	r.backtrack(0)
	r.root.gap = r.gapAt(r.root.latest)
	if !r.solve(r.whole) || r.lp.Shrinkage() < shrunk {
		return
	}
	r.lp.Compact()
	if r.whole.splits < young {
		r.whole, r.root = newTree(), root{}
	}
}
