package tree

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
)

// A side is the way in which a branch moves a column.
type side uint8

const (
	down side = iota
	up
)

// A branch moves a column by a distance, from a solution of some value. The zero value is none.
type branch struct {
	column         int32
	side           side
	distance, from float64
}

// A mean is that of what was added.
type mean struct{ sum, count float64 }

func (m *mean) add(x float64) { m.sum, m.count = m.sum+x, m.count+1 }

// pseudoCosts have what moving each column, and any column, by a unit has added to the cost.
type pseudoCosts struct {
	own [][2]mean
	all [2]mean
}

func (p *pseudoCosts) note(b branch, gain float64) {
	p.own[b.column][b.side].add(gain / b.distance)
	p.all[b.side].add(gain / b.distance)
}

func (p *pseudoCosts) of(column int32, s side) float64 {
	if m := p.own[column][s]; m.count > 0 {
		return m.sum / m.count
	}
	return (p.all[s].sum + 1e-3) / (p.all[s].count + 1)
}

// rate notes what the branch to a node has gained.
func (r *Search) rate(n *node, isOpen bool) {
	switch b := n.origin; {
	case b.distance == 0:
	case isOpen:
		r.costs.note(b, max(0, r.value()-b.from))
	case n.isClosed():
		r.costs.note(b, r.closingGain(b))
	}
	n.origin = branch{}
}

// closingGain stands in for the gain of a branch that left no solution.
func (r *Search) closingGain(b branch) float64 {
	usual := (r.costs.all[b.side].sum + 1e-3) / (r.costs.all[b.side].count + 1)
	return min(r.gapAt(b.from), 4*max(usual, r.costs.of(b.column, b.side)*b.distance))
}

// A candidate is a column whose value is no integer.
type candidate struct {
	column int32
	floor  int64
	// fraction is how far it is above floor.
	fraction float64
	gains    [2]float64
	score    float64
}

func (c *candidate) distance(s side) float64 {
	if s == up {
		return 1 - c.fraction
	}
	return c.fraction
}

func (r *Search) fact(c *candidate, s side) kernel.Fact {
	f := r.lp.Columns[c.column].Leq(&r.S.State, c.floor)
	if s == up {
		return f.Not()
	}
	return f
}

// A tier tells how late a column is branched on.
type tier uint8

const (
	choice tier = iota
	// An amount is wide and costs nothing, like a flow or a time. A branch on it settles little.
	amount
	derived
)

func tiersOf(p *lp.Relaxation) []tier {
	const wide = 64
	tiers := make([]tier, len(p.Columns))
	for j := range tiers {
		if uint64(p.Box.Hi[j]-p.Box.Lo[j]) > wide {
			tiers[j] = amount
		}
	}
	for _, t := range p.Objective.Costs {
		if len(p.Objective.Costs) > 1 {
			tiers[t.Column] = choice
		}
	}
	if cost := p.Objective.Real; cost != nil {
		for _, t := range cost.Terms {
			tiers[t.Column] = choice
		}
	}
	for j, c := range p.Columns {
		if c.Derived {
			tiers[j] = derived
		}
	}
	return tiers
}

// listFractional lists the columns to branch on, from the first tier that has any.
func (r *Search) listFractional() {
	r.fractional = r.fractional[:0]
	if !r.lp.IsSolved() {
		return
	}
	first := derived
	for _, j := range r.lp.Open {
		x := r.lp.X[j]
		floor := math.Floor(x)
		if x-floor < lp.Integral || x-floor > 1-lp.Integral || r.tiers[j] > first {
			continue
		}
		c := &r.lp.Columns[j]
		if lo, hi := c.Bounds(&r.S.State); c.Kind != lp.Auxiliary && float64(lo) < x && x < float64(hi) {
			if r.tiers[j] < first {
				first, r.fractional = r.tiers[j], r.fractional[:0]
			}
			r.fractional = append(r.fractional, candidate{column: j, floor: int64(floor), fraction: x - floor})
		}
	}
	r.S.Spend(int64(len(r.lp.Open)/2 + 20*len(r.fractional)))
}

// leak returns a branch on the column that is furthest from an integer, though all are near one.
// Under a big M, that little can let a float through.
func (r *Search) leak() (f kernel.Fact, ok bool) {
	most := 1e-14
	for i := 0; i < len(r.lp.Open) && r.lp.IsMixed() && r.lp.IsSolved(); i++ {
		c, x := &r.lp.Columns[r.lp.Open[i]], r.lp.X[r.lp.Open[i]]
		if lo, hi := c.Bounds(&r.S.State); c.Kind != lp.Auxiliary && float64(lo) < x && x < float64(hi) && math.Abs(x-math.Round(x)) > most {
			f, ok, most = c.Leq(&r.S.State, int64(math.Floor(x))), true, math.Abs(x-math.Round(x))
		}
	}
	return f, ok
}

func (r *Search) activity(column int32) float64 {
	c := &r.lp.Columns[column]
	if c.Kind == lp.Integer {
		return r.S.IntActivity(c.Var)
	}
	return max(0, r.S.Activity(c.Lit))
}

// score rates a candidate by the product of its gains. Its part in recent
// conflicts settles ties, as where the cost doesn't move.
func (r *Search) score(c *candidate) {
	const weight = 0.1
	least := 1e-6 + 1e-4*r.root.gap
	activity := r.activity(c.column)
	c.score = (c.gains[down] + least) * (c.gains[up] + least) * (1 + weight*activity/(activity+r.usualActivity) + 1e-3*c.fraction*(1-c.fraction))
}

// rank sorts the candidates by their pseudo-costs, the best first.
func (r *Search) rank() {
	r.usualActivity = 1e-9
	for _, c := range r.fractional {
		r.usualActivity += r.activity(c.column) / float64(len(r.fractional))
	}
	for i := range r.fractional {
		c := &r.fractional[i]
		for _, s := range [...]side{down, up} {
			c.gains[s] = r.costs.of(c.column, s) * c.distance(s)
		}
		r.score(c)
	}
	slices.SortFunc(r.fractional, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	r.S.Spend(30 * int64(len(r.fractional)))
}

// splitFractional is reliability branching (Achterberg, Koch and Martin,
// "Branching rules revisited", 2005): it tries out the best candidates whose
// pseudo-costs rest on too few branches. It returns false if a trial has taught
// the kernel something instead.
func (r *Search) splitFractional(t *tree, n *node) bool {
	const lookahead = 8
	r.rank()
	from := trial{value: r.value()}
	best, wasTried, sinceBest := &r.fractional[0], false, 0
	for i := 0; i < len(r.fractional) && sinceBest < lookahead && !math.IsInf(best.score, 1) && !r.S.Stopped(); i++ {
		c := &r.fractional[i]
		own := &r.costs.own[c.column]
		tries := r.mayTry(min(own[down].count, own[up].count))
		if tries && !r.try(t, c, &from) {
			return false
		}
		if sinceBest++; i == 0 || c.score > best.score {
			best, wasTried, sinceBest = c, tries, 0
		}
	}
	first := up
	if best.gains[down] < best.gains[up] && r.Seen != nil {
		first = down
	}
	if math.IsInf(best.gains[1-first], 1) {
		first = 1 - first // closing it teaches the kernel the other side
	}
	children := n.split(r.fact(best, first))
	for k, s := range [...]side{first, 1 - first} {
		if !wasTried {
			children[k].origin = branch{best.column, s, best.distance(s), from.value}
		} else if !math.IsInf(best.gains[s], 1) {
			children[k].value = max(n.value, from.value+best.gains[s])
		}
	}
	r.gather(n)
	return true
}

// value is what branches are to raise: the relaxation's and, where propagation has proved more, that too.
func (r *Search) value() float64 {
	own, o := r.lp.Value(), &r.lp.Objective
	return (own + max(own, r.worthOf(r.S.Lower(o.Total))-float64(o.Step))) / 2
}

// mayTry reports whether to try out a column whose pseudo-costs rest on so many
// branches. A visit costs more than an estimate, and tells more.
func (r *Search) mayTry(branches float64) bool {
	reliable, part := 1.0, int64(6)
	if IsAtHome(r.Worker) {
		reliable, part = 4, 3
	}
	return branches < reliable && r.lp.Objective.HasCosts() && r.triedTicks < (r.S.Ticks()-r.began)/part+r.rootTicks
}

// A trial is the solution from which candidates are tried.
type trial struct {
	value float64
	// basis is nil until it is needed.
	basis *lp.Basis
}

// try solves both branches of a candidate in part. It returns false if the kernel has left the node.
func (r *Search) try(t *tree, c *candidate, from *trial) (stays bool) {
	start := r.S.Ticks()
	stays = true
	for _, s := range [...]side{up, down} {
		if IsAtHome(r.Worker) {
			c.gains[s] = r.estimate(c, s)
		} else {
			c.gains[s], stays = r.visit(t, c, s, from)
		}
		b, gain := branch{c.column, s, c.distance(s), from.value}, c.gains[s]
		if math.IsInf(gain, 1) {
			gain = r.closingGain(b)
		}
		if r.costs.note(b, gain); !stays {
			break
		}
	}
	r.score(c)
	r.triedTicks += r.S.Ticks() - start
	return stays
}

// estimate returns the gain of a branch after a few pivots, with nothing but its column moved.
func (r *Search) estimate(c *candidate, s side) float64 {
	lo, hi := r.lp.Columns[c.column].Bounds(&r.S.State)
	if s == up {
		lo = c.floor + 1
	} else {
		hi = c.floor
	}
	return r.lp.Try(c.column, lo, hi, int(min(max(2*r.nodePivots, 20), 60)))
}

// visit returns the gain of a branch after propagation, and with the rows that
// only it violates (Gamrath, "Improving strong branching by domain propagation", 2014).
func (r *Search) visit(t *tree, c *candidate, s side, from *trial) (gain float64, stays bool) {
	if from.basis == nil {
		basis := r.lp.Basis()
		from.basis = &basis
	}
	r.S.Decide(r.fact(c, s))
	outcome := r.S.Propagate()
	if outcome == kernel.Fixpoint {
		outcome = r.lp.Solve(r.rootTicks/8 + 50_000)
		gain = max(0, r.value()-from.value)
		r.lp.Restore(*from.basis)
	}
	if outcome != kernel.Fixpoint {
		r.recover(t, outcome)
		return math.Inf(1), false
	}
	r.backtrack(len(r.entered))
	return gain, true
}
