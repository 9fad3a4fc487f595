package lp

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/simplex"
)

const (
	// workPerTick turns the work of the simplex and the separators into ticks.
	workPerTick = 4
	// Integral is the distance from an integer within which a value counts as one.
	Integral = 1e-5
)

// A Relaxation is a program at the service of a kernel. It runs only when a
// search asks for it.
type Relaxation struct {
	*Program
	// X has the value of each column in the last solve.
	X []float64
	// Open lists the columns that were not fixed at the root when it was last
	// compacted. They are those of the simplex, in this order.
	Open []int32
	// Pivots counts those of the simplex, and Cuts the cuts that were added.
	Pivots, Cuts int64

	s       *kernel.Solver
	id      kernel.ID
	simplex *simplex.Solver
	// place has the index of each column in Open.
	place []int32
	// isGone marks the columns that were substituted, which are never open.
	isGone []bool
	// lo and hi are the bounds of the columns in the last solve.
	lo, hi []int64
	// costs are those of the open columns, and fixedCost is that of the others.
	costs     []cut.Term
	fixedCost int64
	status    simplex.Status
	// allowance is the ticks that the next solve may take.
	allowance int64
	// booked is the work and the pivots of the simplex that have been counted.
	booked struct{ work, pivots int64 }

	pool
	separation
	inferences  inferences
	multipliers []simplex.Entry
	entries     []simplex.Entry
	basis       simplex.Basis
	witnesses   []cut.Box
}

// Post gives p to a kernel, which must be at the root and propagated.
func Post(s *kernel.Solver, p *Program) *Relaxation {
	n := len(p.Columns)
	r := &Relaxation{Program: p, s: s, X: make([]float64, n), place: make([]int32, n), lo: make([]int64, n), hi: make([]int64, n)}
	r.inferences = newInferences(r)
	r.separator = cut.NewSeparator(&p.Box)
	r.id = s.Register(propagator{r}, kernel.Costly, 0)
	r.findWitnesses()
	r.isGone = make([]bool, n)
	r.substitute()
	r.fillPool()
	r.Compact()
	return r
}

// A propagator is the kernel's side of a relaxation.
type propagator struct{ r *Relaxation }

func (p propagator) Propagate() bool { return p.r.allowance == 0 || p.r.run() }

func (p propagator) Explain(e kernel.Explanation, payload int32) { p.r.inferences.explain(e, payload) }

// Shrinkage returns the share of the open columns that are fixed. It is for the root.
func (r *Relaxation) Shrinkage() float64 {
	fixed := 0
	for _, j := range r.Open {
		if lo, hi := r.Columns[j].Bounds(&r.s.State); lo == hi {
			fixed++
		}
	}
	r.s.Spend(int64(len(r.Open)))
	return float64(fixed) / float64(max(1, len(r.Open)))
}

// Compact takes in the bounds of the root, where the kernel must be. It tightens
// the rows by them, and leaves out what they fix.
func (r *Relaxation) Compact() {
	var basis Basis
	if r.simplex != nil {
		basis = r.Basis()
	}
	r.Open = r.Open[:0]
	var columns []simplex.Column
	for j := range r.Columns {
		lo, hi := r.Columns[j].Bounds(&r.s.State)
		r.Box.Lo[j], r.Box.Hi[j], r.lo[j], r.hi[j], r.X[j] = lo, hi, lo, hi, float64(lo)
		if lo != hi && !r.isGone[j] {
			r.place[j], r.Open = int32(len(r.Open)), append(r.Open, int32(j))
			columns = append(columns, simplex.Column{Lo: float64(lo), Hi: float64(hi)})
		}
	}
	r.costs, r.fixedCost = r.costs[:0], 0
	for _, t := range r.Objective.Costs {
		if r.lo[t.Column] == r.hi[t.Column] {
			r.fixedCost += t.Coef * r.lo[t.Column]
		} else {
			columns[r.place[t.Column]].Cost, r.costs = float64(t.Coef), append(r.costs, t)
		}
	}
	r.tightenPool()
	rows := make([]simplex.Row, len(r.active))
	for i, w := range r.active {
		rows[i] = r.floatRow(w, nil)
	}
	r.simplex, r.status = simplex.New(columns, rows), simplex.Unfinished
	r.Restore(basis)
	r.booked.work, r.booked.pivots = 0, 0
	r.book()
	r.s.Spend(10 * int64(len(r.Columns)))
}

func (r *Relaxation) floatRow(w *row, entries []simplex.Entry) simplex.Row {
	entries = slices.Grow(entries, len(w.Terms))
	for _, t := range w.Terms {
		entries = append(entries, simplex.Entry{Index: r.place[t.Column], Value: float64(t.Coef)})
	}
	if w.Equation {
		return simplex.Row{Entries: entries, Lo: float64(w.Bound), Hi: float64(w.Bound)}
	}
	return simplex.Row{Entries: entries, Lo: math.Inf(-1), Hi: float64(w.Bound)}
}

func (r *Relaxation) book() {
	work := r.simplex.Work()
	r.s.Spend((work - r.booked.work) / workPerTick)
	r.Pivots += r.simplex.Pivots - r.booked.pivots
	r.booked.work, r.booked.pivots = work, r.simplex.Pivots
}

// Solve propagates the kernel and the relaxation, for about so many ticks at most.
func (r *Relaxation) Solve(ticks int64) kernel.Outcome {
	const mostRounds = 4
	end := r.s.Ticks() + ticks
	for round := 1; ; round++ {
		r.allowance, r.status = max(1, end-r.s.Ticks()), simplex.Unfinished
		r.s.Schedule(r.id)
		outcome := r.s.Propagate()
		r.allowance = 0
		// What followed from the relaxation may have cut off its own solution.
		if outcome != kernel.Fixpoint || !r.IsSolved() || round == mostRounds || r.isWithinBounds() {
			return outcome
		}
	}
}

// IsSolved reports whether the last solve reached the optimum.
func (r *Relaxation) IsSolved() bool { return r.status == simplex.Optimal }

// Value returns that of the total in the last solve.
func (r *Relaxation) Value() float64 {
	o := &r.Objective
	return float64(o.Offset) + float64(o.Step)*(r.simplex.Objective()+float64(r.fixedCost))
}

func (r *Relaxation) isTotal(j int32) bool {
	c := &r.Columns[j]
	return c.Kind == Integer && c.Var.Index() == r.Objective.Total.Var.Index()
}

func (r *Relaxation) isWithinBounds() bool {
	r.s.Spend(int64(len(r.Open)) / 2)
	for _, j := range r.Open {
		if r.lo[j] == r.hi[j] {
			continue
		}
		if lo, hi := r.Columns[j].Bounds(&r.s.State); (r.X[j] < float64(lo)-Integral || r.X[j] > float64(hi)+Integral) && !r.isTotal(j) {
			return false
		}
	}
	return true
}

// costsAt returns the greatest sum of the costs that a total allows.
func (r *Relaxation) costsAt(total int64) int64 {
	return exact.FloorDiv(exact.SaturatingAdd(total, -r.Objective.Offset), r.Objective.Step)
}

func (r *Relaxation) limits(ticks int64) simplex.Limits {
	limits := simplex.Unlimited()
	limits.Work = exact.SaturatingMul(ticks, workPerTick)
	if len(r.Objective.Costs) > 0 {
		ceiling := float64(r.costsAt(r.s.Upper(r.Objective.Total))) - float64(r.fixedCost)
		limits.Cutoff = ceiling + 0.01 + 1e-9*math.Abs(ceiling)
	}
	return limits
}

func (r *Relaxation) syncBounds() {
	s := &r.s.State
	for k, j := range r.Open {
		lo, hi := r.Columns[j].Bounds(s)
		if lo == r.lo[j] && hi == r.hi[j] {
			continue
		}
		// A total that sat at its own bound would hide what each branch gains.
		if r.lo[j], r.hi[j] = lo, hi; !r.isTotal(j) {
			r.simplex.SetBounds(k, float64(lo), float64(hi))
		}
	}
	s.Spend(int64(len(r.Open)))
}

// run solves, with the rows that turn out to be violated, and draws the conclusions.
func (r *Relaxation) run() bool {
	end := r.s.Ticks() + r.allowance
	r.syncBounds()
	r.retireRows()
	cutsOff := true
	for {
		limits := r.limits(end - r.s.Ticks())
		if !cutsOff {
			limits.Cutoff = math.Inf(1)
		}
		r.status = r.solveUnlessStopped(limits)
		if r.status == simplex.Optimal {
			for k, j := range r.Open {
				r.X[j] = r.simplex.Value(k)
			}
			r.s.Spend(int64(len(r.Open)) / 2)
			if r.ageRows(); r.s.Ticks() < end && r.recallRows(&r.waiting) {
				continue
			}
		}
		r.multipliers = r.simplex.Multipliers(r.multipliers[:0])
		if !r.inferences.infer(r.multipliers, r.status != simplex.Infeasible) {
			return false
		}
		if r.status != simplex.CutOff {
			return true
		}
		cutsOff = false // it was too close to call
		r.syncBounds()
	}
}

// solveUnlessStopped works in portions, so that a long solve notices the end of the search.
func (r *Relaxation) solveUnlessStopped(limits simplex.Limits) simplex.Status {
	const portion = 10_000_000
	for left := limits.Work; ; left -= portion {
		before := r.simplex.Work()
		limits.Work = min(left, portion)
		status := r.simplex.Solve(limits)
		r.book()
		if status != simplex.Unfinished || left <= portion || r.simplex.Work()-before < portion || r.s.Stopped() {
			return status
		}
	}
}

// Try estimates what the total would gain if a column had other bounds, with so
// many pivots. That is infinite if they seem to leave no solution that the total
// allows. The relaxation must be solved, and stays as it is.
func (r *Relaxation) Try(column int32, lo, hi int64, pivots int) (gain float64) {
	limits, before := r.limits(math.MaxInt64), r.Value()
	limits.Pivots = pivots
	r.simplex.Try(int(r.place[column]), float64(lo), float64(hi), limits, func(status simplex.Status) {
		if gain = max(0, r.Value()-before); status == simplex.Infeasible || r.simplex.Objective() > limits.Cutoff {
			gain = math.Inf(1)
		}
	})
	r.book()
	return gain
}
