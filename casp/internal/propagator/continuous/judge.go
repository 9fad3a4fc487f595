package continuous

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/internal/simplex"
	"github.com/clingcon-go/clingcon-go/model"
)

// A point has floats for the integers at hand.
type point struct {
	x           []float64
	isUnbounded bool
}

// judge finds floats for a total assignment, or proves that there are none. If rounding
// keeps it from both, it tries again with tighter tolerances.
func (p *Propagator) judge() kernel.Outcome {
	p.syncRows()
	defer func() {
		p.closure.sharpen(0)
		p.interior.sharpen(0)
	}()
	// passable is within the tolerance, though by less than we would like, and dear would be but for its cost.
	var passable, dear point
	for sharpness := 0; sharpness <= simplex.MostSharpness; sharpness++ {
		p.closure.sharpen(sharpness)
		status := p.solveClosure(math.MaxInt64)
		if p.s.Stopped() {
			return kernel.Stopped
		}
		if passable.x == nil && !p.deduce(status, false) {
			return kernel.Conflict
		}
		p.closure.Refine()
		p.read(p.closure)
		at := point{slices.Clone(p.closure.x), status == simplex.Unbounded && p.isRay(p.closure.Ray(nil))}
		if !p.isApart(at.x) && p.miss(at.x) <= p.program.Tolerance/2 && !p.moveInside(at, sharpness, passable.x == nil) {
			return kernel.Conflict
		}
		switch miss := p.miss(at.x); {
		case !(miss <= p.program.Tolerance/2) || !p.isApart(at.x):
		case !at.isUnbounded && p.aim != nil && p.cost(p.aim, at.x) > p.acceptable():
			dear = at
		case miss <= p.program.Tolerance/100 && (status == simplex.Optimal || at.isUnbounded):
			return p.accept(at)
		default:
			passable = at
		}
	}
	switch {
	case p.s.Stopped():
		return kernel.Stopped
	case passable.x != nil:
		return p.accept(passable)
	}
	return p.giveUp(dear)
}

// acceptable returns the greatest cost of a solution. Between that and the ceiling of the
// total, it may be accepted or refuted, so that rounding cannot keep it from both.
func (p *Propagator) acceptable() float64 {
	return p.aim.Ceiling(p.s.Upper(p.aim.total) + mixed.Gap/2)
}

func (p *Propagator) accept(at point) kernel.Outcome {
	p.Values, p.IsUnbounded = at.x[:p.space.Floats], at.isUnbounded
	for _, l := range p.levels {
		if l != nil {
			l.cost = p.cost(l, at.x)
		}
	}
	if at.isUnbounded {
		p.aim.cost = math.Inf(-1)
	}
	return kernel.Fixpoint
}

// giveUp rejects the assignment without a proof, which costs the search its verdict.
// If there is a point that is only too dear, it keeps the totals that allow it.
func (p *Propagator) giveUp(dear point) kernel.Outcome {
	p.program.Doubted.Store(true)
	s := p.s
	for _, c := range p.columns[p.space.Floats:] {
		value, _ := c.Bounds(&s.State)
		s.BecauseFact(c.Geq(&s.State, value))
		s.BecauseFact(c.Leq(&s.State, value))
	}
	for _, r := range p.rows {
		switch l := r.level; {
		case l != nil && l != p.aim:
			s.BecauseUpper(l.total, s.Upper(l.total))
		case l != nil && dear.x != nil:
			s.BecauseUpper(l.total, max(s.Upper(l.total), l.Rank(p.cost(l, dear.x))))
		case s.IsTrue(r.condition):
			s.Because(r.condition)
		}
	}
	s.Fail()
	return kernel.Conflict
}

func (r *row) floatTerms() []mir.Term { return r.terms[:r.floats] }

// largest returns the size of the greatest coefficient of a float.
func (r *row) largest() (size float64) {
	for _, t := range r.floatTerms() {
		size = max(size, math.Abs(t.Coef))
	}
	return size
}

// at returns the sum of the floats of a row, and that of their terms' sizes.
func (r *row) at(x []float64) (value, size float64) {
	var sum exact.Compensated
	for _, t := range r.floatTerms() {
		sum.AddProduct(t.Coef, x[t.Column])
		size += math.Abs(t.Coef * x[t.Column])
	}
	return sum.Value(), size
}

func (p *Propagator) cost(l *level, x []float64) float64 {
	r := &p.rows[l.row]
	value, _ := r.at(x)
	return value - p.left(r, 1)
}

// miss returns the most by which x misses a row, beyond what the size of its terms excuses.
func (p *Propagator) miss(x []float64) (most float64) {
	const excused = 1e-12
	for i := range p.rows {
		r := &p.rows[i]
		value, size := r.at(x)
		most = max(most, max(value-r.hi, r.lo-value)-excused*size)
		p.s.Spend(2 + int64(r.floats))
	}
	return most
}

// isApart reports whether x keeps clear of the bound of each strict row by more than rounding,
// and by much more than it misses other rows: what that lets the floats stray is no clearance.
func (p *Propagator) isApart(x []float64) bool {
	const leverage = 1000
	stray := 0.0
	for i := range p.rows {
		r := &p.rows[i]
		if value, _ := r.at(x); r.floats > 0 {
			stray = max(stray, max(value-r.hi, r.lo-value)/r.largest())
		}
	}
	for i := range p.rows {
		if r := &p.rows[i]; r.relation == model.Below {
			if value, size := r.at(x); !(value+mir.Noise*size+leverage*stray*r.largest() < r.hi) {
				return false
			}
		}
	}
	return true
}

// moveInside moves a point of the closure towards one that satisfies the strict rows, as far as
// a small part of the gap allows. It returns false on a conflict, which it may record only if asked to.
func (p *Propagator) moveInside(at point, sharpness int, refutes bool) bool {
	if p.interior == nil {
		p.interior = p.newSolver(true)
	}
	p.interior.sharpen(sharpness)
	if p.solve(p.interior, math.MaxInt64) != simplex.Optimal {
		return true
	}
	p.interior.Refine()
	p.read(p.interior)
	inside, d := p.interior.x, p.deduction
	if !p.isApart(inside) {
		// With a strict row in it, a sum that reaches its bound is a contradiction.
		isStrict := slices.ContainsFunc(p.interior.multipliers, func(y simplex.Entry) bool {
			r := &p.rows[y.Index]
			_, size := r.at(inside)
			return r.relation == model.Below && !math.IsInf(r.hi, 0) && y.Value*(1+size) > 1e-9
		})
		return !refutes || !isStrict || !p.combine(p.interior, false) || d.Least < -2*d.FloatNoise || d.Refute(0)
	}
	share := 1.0
	if p.aim != nil && !at.isUnbounded {
		cost := p.cost(p.aim, at.x)
		room := min(p.aim.Value(p.aim.Rank(cost)+mixed.Gap/4), p.acceptable()) - cost
		share = min(1, max(room, 0)/2/max(p.cost(p.aim, inside)-cost, math.SmallestNonzeroFloat64))
	}
	from := slices.Clone(at.x)
	for share = max(share, mir.Noise); ; share = min(1, 4*share) {
		for j := range int(p.space.Floats) {
			at.x[j] = min(max(inside[j]+(1-share)*(from[j]-inside[j]), p.space.Lo[j]), p.space.Hi[j])
		}
		if share == 1 || p.isApart(at.x) {
			return true
		}
	}
}

// isRay reports whether the cost falls along a direction in which no bound or row stops the floats.
func (p *Propagator) isRay(ray []simplex.Entry) bool {
	const slant = 1e-10
	direction := make([]float64, p.space.Floats)
	for _, e := range ray {
		if e.Value > 0 && math.IsInf(p.space.Hi[e.Index], 1) || e.Value < 0 && math.IsInf(p.space.Lo[e.Index], -1) {
			direction[e.Index] = e.Value
		}
	}
	for i := range p.rows {
		r := &p.rows[i]
		if rise, size := r.at(direction); rise > slant*size && !math.IsInf(r.hi, 1) || -rise > slant*size && !math.IsInf(r.lo, -1) {
			return false
		}
	}
	rise, size := p.rows[p.aim.row].at(direction)
	return rise < -10*slant*size
}
