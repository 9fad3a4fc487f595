package search

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
)

// An Enumeration finds each solution once without keeping any: it splits the
// space along a path of assumptions, and flips the last whose other side is
// still to be searched (Gebser, Kaufmann and Schaub, "Solution Enumeration for
// Projected Boolean Search Problems", 2009). Restarts and backjumps stay free,
// as the path is simply assumed again.
type Enumeration struct {
	r *Searcher
	// plan.Assumptions is the caller's assumptions, and then the path.
	plan    Plan
	given   int
	flipped []bool
	// projected are the variables that tell solutions apart.
	projected   []load.Operand
	isProjected []bool
	// guard is assumed, and guards the nogoods that keep a solution from recurring.
	guard kernel.Lit
	// found tells that the kernel holds the last solution, and values has those of
	// the projected variables while it is taken apart.
	found  bool
	values []int64
}

// Enumerate starts to enumerate, at the root, the solutions that differ in the
// projected variables. The plan must have no budget.
func (r *Searcher) Enumerate(plan Plan, projected []load.Operand) *Enumeration {
	s := r.S
	e := &Enumeration{r: r, plan: plan, guard: s.NewBool()}
	e.plan.Assumptions = append(slices.Clone(plan.Assumptions), kernel.Holds(e.guard))
	e.given = len(e.plan.Assumptions)
	e.isProjected = make([]bool, 2*max(s.Booleans(), s.Integers()))
	for _, x := range projected {
		if x.IsFixed() {
			continue
		}
		key := 2 * x.View.Var.Index()
		if x.IsBoolean {
			key = 2*x.Lit.Index() + 1
		}
		if !e.isProjected[key] {
			e.isProjected[key], e.projected = true, append(e.projected, x)
		}
	}
	return e
}

// Close takes back what the enumeration added.
func (e *Enumeration) Close() {
	e.r.S.Backtrack(0)
	e.r.S.AddClause(e.guard.Not())
}

// Next finds the next solution, which must stay in the kernel until the next call.
func (e *Enumeration) Next() Outcome {
	if e.found && e.extendPath() && !e.advance() {
		return Refuted
	}
	for {
		if outcome := e.dive(); outcome != Refuted {
			e.found = outcome == Found
			return outcome
		}
		if e.r.failed < e.given {
			return Refuted
		}
		e.flipped = e.flipped[:e.r.failed-e.given+1]
		if !e.advance() {
			return Refuted
		}
	}
}

// costlyFlip is the work, in ticks, from which a flip is worth avoiding.
const costlyFlip = 1000

// dive searches below the path. The last decision is flipped most often, so one that
// sets off much work is made to come earlier from then on.
func (e *Enumeration) dive() Outcome {
	s := e.r.S
	ticks, conflicts := s.Ticks(), s.Conflicts()
	outcome := e.r.Dive(e.plan)
	if work := s.Ticks() - ticks; len(e.flipped) > 0 && work > costlyFlip && s.Conflicts() == conflicts {
		flip := e.plan.Assumptions[len(e.plan.Assumptions)-1]
		if _, _, isBound := flip.Bound(); !isBound {
			s.Bump(flip.Lit(), float64(work)/costlyFlip)
		}
	}
	return outcome
}

// advance leaves the space below the path, and reports whether any is left.
func (e *Enumeration) advance() bool {
	for len(e.flipped) > 0 && e.flipped[len(e.flipped)-1] {
		e.flipped = e.flipped[:len(e.flipped)-1]
	}
	if len(e.flipped) == 0 {
		return false
	}
	e.flipped[len(e.flipped)-1] = true
	path := e.plan.Assumptions[:e.given+len(e.flipped)]
	path[len(path)-1] = path[len(path)-1].Not()
	e.plan.Assumptions = path
	return true
}

// extendPath extends the path until it admits only the projection of the
// solution at hand. If that would depart from the model's branchings, it
// forbids the projection by a clause instead, and returns false.
func (e *Enumeration) extendPath() bool {
	s, before := e.r.S, len(e.plan.Assumptions)
	for level := before + 1; level <= s.Level() && e.speaksOfProjected(s.Decision(level)); level++ {
		e.push(s.Decision(level))
	}
	if len(e.plan.Assumptions) == s.Level() {
		e.r.assumed = append(e.r.assumed[:before], e.plan.Assumptions[before:]...)
		return true
	}
	e.noteValues()
	s.Backtrack(len(e.plan.Assumptions))
	if _, steered := e.r.branchings.next(e.r); steered && e.plan.Annotated && slices.ContainsFunc(e.projected, e.isOpen) {
		e.plan.Assumptions, e.flipped = e.plan.Assumptions[:before], e.flipped[:before-e.given]
		e.forbid()
		return false
	}
	for i := range e.projected {
		for _, f := range e.fixing(i) {
			if !s.Entailed(f) && !s.Stopped() {
				e.push(f)
				s.Decide(f)
				s.Propagate() // it cannot fail, as the solution agrees
			}
		}
	}
	e.r.assumed = append(e.r.assumed[:before], e.plan.Assumptions[before:]...)
	return !s.Stopped()
}

// Exclude leaves out the solution that the kernel holds. It is for one that was
// found before the first call of Next.
func (e *Enumeration) Exclude() {
	e.noteValues()
	e.forbid()
}

func (e *Enumeration) noteValues() {
	e.values = e.values[:0]
	for i := range e.projected {
		value, _ := e.projected[i].Bounds()
		e.values = append(e.values, value)
	}
}

func (e *Enumeration) isOpen(x load.Operand) bool { return !x.IsFixed() }

func (e *Enumeration) push(f kernel.Fact) {
	e.plan.Assumptions, e.flipped = append(e.plan.Assumptions, f), append(e.flipped, false)
}

func (e *Enumeration) speaksOfProjected(f kernel.Fact) bool {
	has := func(key int) bool { return key < len(e.isProjected) && e.isProjected[key] }
	return has(2*f.Lit().Index()+1) || has(int(keyOf(e.r.S, f)))
}

func (e *Enumeration) fixing(i int) [2]kernel.Fact {
	x, v := &e.projected[i], e.values[i]
	return [2]kernel.Fact{x.Leq(v), x.Geq(v)}
}

func (e *Enumeration) forbid() {
	s := e.r.S
	s.Backtrack(0)
	clause := []kernel.Lit{e.guard.Not()}
	for i := range e.projected {
		for _, f := range e.fixing(i) {
			clause = append(clause, s.Name(f).Not())
		}
	}
	s.AddClause(clause...)
}
