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
	last  *kernel.Snapshot
}

// Enumerate starts to enumerate, at the root, the solutions that differ in the
// projected variables. The plan must have no budget.
func (r *Searcher) Enumerate(plan Plan, projected []load.Operand) *Enumeration {
	s := r.S
	e := &Enumeration{r: r, plan: plan, projected: projected, guard: s.NewBool()}
	e.plan.Assumptions = append(slices.Clone(plan.Assumptions), kernel.Holds(e.guard))
	e.given = len(e.plan.Assumptions)
	e.isProjected = make([]bool, 2*max(s.Booleans(), s.Integers()))
	for _, x := range projected {
		if x.IsFixed() {
			continue
		}
		if x.IsBoolean {
			e.isProjected[2*x.Lit.Index()+1] = true
		} else {
			e.isProjected[2*x.View.Var.Index()] = true
		}
	}
	return e
}

// Close takes back what the enumeration added.
func (e *Enumeration) Close() {
	e.r.S.Backtrack(0)
	e.r.S.AddClause(e.guard.Not())
}

// Next finds the next solution.
func (e *Enumeration) Next() (kernel.Snapshot, Outcome) {
	if e.last != nil && e.extendPath(*e.last) && !e.advance() {
		return kernel.Snapshot{}, Refuted
	}
	for {
		switch e.r.Dive(e.plan) {
		case Found:
			snap := e.r.Snapshot()
			e.last = &snap
			return snap, Found
		case Paused:
			return kernel.Snapshot{}, Paused
		}
		if e.r.failed < e.given {
			return kernel.Snapshot{}, Refuted
		}
		e.flipped = e.flipped[:e.r.failed-e.given+1]
		if !e.advance() {
			return kernel.Snapshot{}, Refuted
		}
	}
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
func (e *Enumeration) extendPath(solution kernel.Snapshot) bool {
	s, before := e.r.S, len(e.plan.Assumptions)
	for level := before + 1; level <= s.Level() && e.speaksOfProjected(s.Decision(level)); level++ {
		e.push(s.Decision(level))
	}
	if len(e.plan.Assumptions) == s.Level() {
		e.r.assumed = append(e.r.assumed[:before], e.plan.Assumptions[before:]...)
		return true
	}
	s.Backtrack(len(e.plan.Assumptions))
	if _, steered := e.r.branchings.next(e.r); steered && e.plan.Annotated && slices.ContainsFunc(e.projected, e.isOpen) {
		e.plan.Assumptions, e.flipped = e.plan.Assumptions[:before], e.flipped[:before-e.given]
		e.forbid(solution)
		return false
	}
	for i := range e.projected {
		for _, f := range e.fixing(&e.projected[i], solution) {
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

func (e *Enumeration) isOpen(x load.Operand) bool { return !x.IsFixed() }

func (e *Enumeration) push(f kernel.Fact) {
	e.plan.Assumptions, e.flipped = append(e.plan.Assumptions, f), append(e.flipped, false)
}

func (e *Enumeration) speaksOfProjected(f kernel.Fact) bool {
	has := func(key int) bool { return key < len(e.isProjected) && e.isProjected[key] }
	return has(2*f.Lit().Index()+1) || has(int(keyOf(e.r.S, f)))
}

func (e *Enumeration) fixing(x *load.Operand, solution kernel.Snapshot) [2]kernel.Fact {
	v := x.Value(solution)
	return [2]kernel.Fact{x.Leq(v), x.Geq(v)}
}

func (e *Enumeration) forbid(solution kernel.Snapshot) {
	s := e.r.S
	s.Backtrack(0)
	clause := []kernel.Lit{e.guard.Not()}
	for i := range e.projected {
		for _, f := range e.fixing(&e.projected[i], solution) {
			clause = append(clause, s.Name(f).Not())
		}
	}
	s.AddClause(clause...)
}
