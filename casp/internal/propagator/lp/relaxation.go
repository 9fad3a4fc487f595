package lp

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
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

	s       *kernel.Poster
	host    Host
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
	// constantCost is what the simplex leaves out of the costs.
	constantCost float64
	status       simplex.Status
	// allowance is the ticks that the next solve may take.
	allowance int64
	// booked is the work and the pivots of the simplex that have been counted.
	booked struct{ work, pivots int64 }

	pool
	separation
	mixing
	inferences  inferences
	multipliers []simplex.Entry
	entries     []simplex.Entry
	basis       simplex.Basis
	witnesses   []cut.Box
}

// A Host is what a relaxation needs of a search, beyond what any propagator has.
type Host interface {
	Propagate() kernel.Outcome
	Audited() []kernel.Snapshot
	HoldsIn(solution kernel.Snapshot, f kernel.Fact) bool
}

// Post gives p to a kernel, which must be at the root and propagated.
func Post(s *kernel.Poster, host Host, p *Program) *Relaxation {
	n := len(p.Columns)
	r := &Relaxation{Program: p, s: s, host: host, X: make([]float64, n), place: make([]int32, n), lo: make([]int64, n), hi: make([]int64, n)}
	r.inferences = newInferences(r)
	r.separator = cut.NewSeparator(&p.Box)
	r.id = s.Register(propagator{r}, kernel.Costly, 0)
	r.findWitnesses()
	r.isGone = make([]bool, n)
	r.substitute()
	if r.fillPool(); r.IsMixed() {
		r.startMixing()
	}
	r.Compact()
	return r
}

// IsMixed reports whether the program has floats.
func (p *Program) IsMixed() bool { return p.Space != nil }

// width returns the number of columns of the simplex.
func (r *Relaxation) width() int {
	if r.IsMixed() {
		return len(r.Open) + int(r.Space.Floats)
	}
	return len(r.Open)
}

func (r *Relaxation) isInSimplex(j int32) bool {
	return r.Box.Lo[j] != r.Box.Hi[j] && !r.isGone[j] || r.Columns[j].Kind == Continuous
}

// A propagator is the kernel's side of a relaxation.
type propagator struct{ r *Relaxation }

func (p propagator) Propagate() bool { return p.r.allowance == 0 || p.r.run() }

func (p propagator) Explain(e kernel.Explanation, payload int32) {
	if p.r.IsMixed() {
		p.r.deduction.Explain(e, payload)
	} else {
		p.r.inferences.explain(e, payload)
	}
}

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
	if r.IsMixed() {
		r.narrowSpace()
	}
	r.Open = r.Open[:0]
	var columns []simplex.Column
	for j := range r.Columns {
		lo, hi := r.Columns[j].Bounds(&r.s.State)
		r.Box.Lo[j], r.Box.Hi[j], r.lo[j], r.hi[j], r.X[j] = lo, hi, lo, hi, float64(lo)
		if lo != hi && !r.isGone[j] {
			r.place[j], r.Open = int32(len(r.Open)), append(r.Open, int32(j))
			least, most := Reach(lo, hi)
			columns = append(columns, simplex.Column{Lo: least, Hi: most})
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
	newSimplex := simplex.New
	r.tightenPool()
	if r.constantCost = float64(r.fixedCost); r.IsMixed() {
		columns, newSimplex = r.floatColumns(columns), simplex.NewMixed
		r.studyRows()
	}
	rows := make([]simplex.Row, len(r.active))
	for i, w := range r.active {
		rows[i] = r.floatRow(w, nil)
	}
	r.simplex, r.status = newSimplex(columns, rows), simplex.Unfinished
	r.Restore(basis)
	r.booked.work, r.booked.pivots = 0, 0
	r.book()
	r.s.Spend(10 * int64(len(r.Columns)))
}

func (r *Relaxation) floatRow(w *row, entries []simplex.Entry) simplex.Row {
	entries = slices.Grow(entries, w.length())
	bound, isEquation := float64(w.Bound), w.Equation
	for _, t := range w.Terms {
		entries = append(entries, simplex.Entry{Index: r.place[t.Column], Value: float64(t.Coef)})
	}
	if w.isReal {
		bound, isEquation = w.real.Bound, w.real.Equation
		for _, t := range w.real.Terms {
			entries = append(entries, simplex.Entry{Index: r.place[t.Column], Value: t.Coef})
		}
	}
	if isEquation {
		return simplex.Row{Entries: entries, Lo: bound, Hi: bound}
	}
	return simplex.Row{Entries: entries, Lo: math.Inf(-1), Hi: bound}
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
		outcome := r.host.Propagate()
		r.allowance = 0
		// What followed from the relaxation may have cut off its own solution.
		if outcome != kernel.Fixpoint || !r.IsSolved() || round == mostRounds || r.isWithinBounds() {
			return outcome
		}
	}
}

// Recentre has the next solve stay near the last, if there are no costs to follow.
func (r *Relaxation) Recentre() {
	if !r.Objective.HasCosts() && !r.IsMixed() {
		r.simplex.Recentre()
	}
}

// IsSolved reports whether the last solve reached the optimum.
func (r *Relaxation) IsSolved() bool { return r.status == simplex.Optimal }

// Value returns the cost in the last solve: as a total, unless it is real.
func (r *Relaxation) Value() float64 {
	o, costs := &r.Objective, r.simplex.Objective()+r.constantCost
	if o.Real != nil {
		return costs
	}
	return float64(o.Offset) + float64(o.Step)*costs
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

func (r *Relaxation) limits(ticks int64) simplex.Limits {
	limits := simplex.Unlimited()
	limits.Work = exact.SaturatingMul(ticks, workPerTick)
	switch o := &r.Objective; {
	case o.Real != nil:
		limits.Cutoff = o.Ceiling(r.s.Upper(o.Total)+mixed.Gap/4) - r.constantCost
	case len(o.Costs) > 0:
		ceiling := float64(o.costsAt(r.s.Upper(o.Total))) - r.constantCost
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
			least, most := Reach(lo, hi)
			r.simplex.SetBounds(k, least, most)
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
		r.book()
		r.status = SolveUnlessStopped(&r.s.State, r.simplex, limits)
		r.booked.work = r.simplex.Work()
		if r.book(); r.status == simplex.Unbounded && len(r.waiting) > 0 {
			r.recallAll()
			continue
		}
		if r.status == simplex.Optimal {
			r.readSolution()
			if r.ageRows(); r.s.Ticks() < end && r.recallRows(&r.waiting) {
				continue
			}
		}
		r.multipliers = r.simplex.Multipliers(r.multipliers[:0])
		if withCosts := r.status != simplex.Infeasible; r.IsMixed() && !r.deduce(withCosts) || !r.IsMixed() && !r.inferences.infer(r.multipliers, withCosts) {
			return false
		}
		if r.status != simplex.CutOff {
			return true
		}
		cutsOff = false // it was too close to call
		r.syncBounds()
	}
}

func (r *Relaxation) readSolution() {
	for k, j := range r.Open {
		r.X[j] = r.simplex.Value(k)
	}
	for j := range r.width() - len(r.Open) {
		r.X[j] = r.simplex.Value(len(r.Open) + j)
	}
	r.s.Spend(int64(r.width()) / 2)
}

// Try estimates what the total would gain if a column had other bounds, with so
// many pivots. That is infinite if they seem to leave no solution that the total
// allows. The relaxation must be solved, and stays as it is.
func (r *Relaxation) Try(column int32, lo, hi int64, pivots int) (gain float64) {
	limits, before := r.limits(math.MaxInt64), r.Value()
	limits.Pivots = pivots
	least, most := Reach(lo, hi)
	r.simplex.Try(int(r.place[column]), least, most, limits, func(status simplex.Status) {
		if gain = max(0, r.Value()-before); status == simplex.Infeasible || r.simplex.Objective() > limits.Cutoff {
			gain = math.Inf(1)
		}
	})
	r.book()
	return gain
}
