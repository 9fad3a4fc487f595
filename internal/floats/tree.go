package floats

import (
	"context"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/simplex"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Tree solves a mixed-integer linear program over the reals, by depth-first branch
// and bound (Land and Doig, 1960). It needs no grid, and so it settles a small
// program long before a search over steps does.
type Tree struct {
	*program
	lp *simplex.Solver
	// open has the nodes that are still to be visited, the next one last.
	open []node
	// path has the bounds that each branch above the node at hand replaced.
	path []restriction
	// doubtful is set once a node was left without a proof.
	doubtful bool
}

type restriction struct {
	column Var
	interval
}

type node struct {
	restriction
	// depth counts the branches that lead to it.
	depth int
}

// NewTree returns nil unless the whole model is a mixed-integer linear program.
func (s *System) NewTree(bounds Bounds) *Tree {
	p := s.mixed(bounds)
	if p == nil || slices.ContainsFunc(p.columns, func(c interval) bool { return c.lo > c.hi }) {
		return nil
	}
	return &Tree{program: p, lp: p.load(AssumedBound, s.precision), open: []node{{}}}
}

// Exhausted reports whether no solution is left at or below the last ceiling.
func (t *Tree) Exhausted() bool { return len(t.open) == 0 && !t.doubtful }

// IsConclusive reports whether the tree covers all reals: it has no margin and no assumed range.
func (t *Tree) IsConclusive() bool {
	return !t.HasCut() && !slices.ContainsFunc(t.rows, func(r Row) bool { return r.Relation == Below })
}

// Work returns the effort so far, as the simplex counts it.
func (t *Tree) Work() int64 { return t.lp.Work() }

// Next returns a checked solution that costs at most ceiling, which must never rise.
// It returns nil when no node is left, ctx ends, or [Tree.Work] reaches until.
func (t *Tree) Next(ctx context.Context, ceiling float64, until int64) (model.Assignment, []float64) {
	for len(t.open) > 0 && t.Work() < until && ctx.Err() == nil {
		t.enter()
		status := finish(ctx, t.lp)
		least := t.bound(status)
		if least > ceiling || math.IsInf(least, 1) {
			continue
		}
		if status != simplex.Optimal {
			t.doubtful = true
			continue
		}
		const whole = 1e-6
		if t.branch(whole) {
			continue
		}
		a, values := t.solution(ctx)
		// Rounding may have cost more than it seemed to, where a literal switches a wide row.
		if values == nil || len(t.goals) > 0 && t.Cost(values)-1.5*t.Gap(t.Cost(values)) > least {
			t.doubtful = !t.branch(0) || t.doubtful
		}
		if values != nil && (len(t.goals) == 0 || t.Cost(values) <= ceiling) {
			return a, values
		}
	}
	return nil, nil
}

// enter gives the columns the bounds of the next node.
func (t *Tree) enter() {
	next := t.open[len(t.open)-1]
	if t.open = t.open[:len(t.open)-1]; next.depth == 0 {
		return
	}
	for _, undone := range slices.Backward(t.path[next.depth-1:]) {
		t.restrict(undone)
	}
	t.path = append(t.path[:next.depth-1], restriction{next.column, t.columns[next.column]})
	t.restrict(next.restriction)
}

func (t *Tree) restrict(r restriction) {
	t.columns[r.column] = r.interval
	t.lp.SetBounds(int(r.column), r.lo, r.hi)
}

// bound returns a lower bound on the cost at the node, which is infinite if it has no
// solution. It takes nothing from the simplex but the multipliers.
func (t *Tree) bound(status simplex.Status) (least float64) {
	if status != simplex.Optimal && status != simplex.Infeasible {
		return math.Inf(-1)
	}
	reduced, sizes := make([]float64, len(t.columns)), make([]float64, len(t.columns))
	if status == simplex.Optimal && len(t.goals) > 0 {
		reduced[t.goals[0].X] = t.goals[0].Coef
	}
	for _, y := range t.multipliers(t.lp, status == simplex.Optimal) {
		side := t.sides[y.Index]
		if y.Value < 0 && math.IsInf(side.Lo, 0) {
			continue
		}
		least -= y.Value * side.Hi
		for _, e := range side.Entries {
			reduced[e.Index], sizes[e.Index] = reduced[e.Index]+y.Value*e.Value, sizes[e.Index]+math.Abs(y.Value*e.Value)
		}
	}
	for j, c := range t.columns {
		// A column that cancels but for rounding must not count with the whole of a wide range.
		if math.Abs(reduced[j]) > relativeTolerance*sizes[j] {
			lo, _ := c.scaled(reduced[j])
			least += lo
		}
	}
	switch {
	case status == simplex.Infeasible && least > 0:
		return math.Inf(1)
	case status == simplex.Infeasible || len(t.goals) == 0:
		return math.Inf(-1)
	}
	return least
}

// nearest returns the values of v next below and above its column's, the nearer first, and the distance to that.
func (t *Tree) nearest(v model.Var) (near, far int64, distance float64) {
	column := t.columnOf[v]
	value := min(max(t.lp.Value(int(column)), t.columns[column].lo), t.columns[column].hi)
	near, _ = t.m.Domains[v].Floor(int64(math.Floor(value)))
	far, _ = t.m.Domains[v].Ceil(int64(math.Ceil(value)))
	if float64(far)-value < value-float64(near) {
		near, far = far, near
	}
	return near, far, math.Abs(value - float64(near))
}

// branch splits on the integer that is furthest from its values, if any is more than some distance away.
func (t *Tree) branch(furthest float64) bool {
	var chosen model.Var
	for v := range model.Var(t.ownVariables) {
		if _, _, distance := t.nearest(v); distance > furthest {
			chosen, furthest = v, distance
		}
	}
	if chosen == 0 {
		return false
	}
	near, far, _ := t.nearest(chosen)
	for _, value := range [...]int64{far, near} {
		child := restriction{t.columnOf[chosen], t.columns[t.columnOf[chosen]]}
		if value == min(near, far) {
			child.hi = float64(value)
		} else {
			child.lo = float64(value)
		}
		t.open = append(t.open, node{child, len(t.path) + 1})
	}
	return true
}

// solution rounds the integers of the node, and returns them with the best reals, or nil.
func (t *Tree) solution(ctx context.Context) (model.Assignment, []float64) {
	a, fixed := make(model.Assignment, len(t.m.Domains)), *t.program
	fixed.columns = slices.Clone(t.columns)
	copy(fixed.columns, t.unheld)
	for v := range model.Var(t.ownVariables) {
		a[v], _, _ = t.nearest(v)
		fixed.columns[t.columnOf[v]] = interval{float64(a[v]), float64(a[v])}
	}
	for x, v := range t.vars {
		if t.isInteger(v) {
			value := t.Value(Var(x), a.Value(v.steps))
			fixed.columns[x] = interval{value, value}
		}
	}
	if slices.ContainsFunc(t.m.Constraints[:t.ownConstraints], func(c model.Posted) bool { return !c.Holds(a) }) {
		return nil, nil
	}
	return a, fixed.best(ctx, a)
}
