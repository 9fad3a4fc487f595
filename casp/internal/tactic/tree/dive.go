package tree

import (
	"math"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/lp"
)

// A dive is a search by the kernel below a node, which learns from its conflicts.
type dive struct {
	// choose proposes a decision. If it has none, the most active variable is next.
	choose func() (kernel.Fact, bool)
	// solves has the relaxation solved before each decision, while it has fractions.
	solves           bool
	conflicts, ticks int64
}

// dive reports whether it found a better solution.
func (r *Search) dive(t *tree, n *node, d dive) bool {
	s := r.S
	end, endTicks := s.Conflicts()+d.conflicts, s.Ticks()+d.ticks
	// follow is the rounding of an integral solution, until a conflict makes that stale.
	var follow func() (kernel.Fact, bool)
	for conflicts := s.Conflicts(); conflicts <= end && s.Ticks() < endTicks && !s.Stopped() && !t.root.isClosed(); {
		if s.Conflicts() != conflicts {
			conflicts, follow = s.Conflicts(), nil
			continue
		}
		if len(r.entered) <= int(n.depth) && !r.enter(t, n) {
			return false
		}
		if d.solves && follow == nil {
			if !r.solve(t) {
				continue
			}
			if r.listFractional(); len(r.fractional) == 0 {
				follow = r.rounding().choose
			}
		}
		choose := d.choose
		if follow != nil {
			choose = follow
		}
		f, isOpen := choose()
		if !isOpen {
			f, isOpen = s.MostActive()
		}
		if isOpen {
			if !r.Refine(f) {
				s.Decide(f)
			}
			r.recover(t, s.Propagate())
			continue
		}
		outcome := s.Accept()
		if outcome == kernel.Fixpoint {
			r.submit(t)
			return true
		}
		r.recover(t, outcome)
	}
	return false
}

// rounding fixes the columns at the nearest values to the last solution, those
// that are clearly up first, and lets propagation mend what it can.
func (r *Search) rounding() dive {
	const conflicts = 30
	s, open := r.S, r.lp.Open
	pass, next, seen := 0, 0, s.Conflicts()
	s.Spend(2 * int64(len(open)))
	choose := func() (kernel.Fact, bool) {
		if s.Conflicts() != seen {
			pass, next, seen = 0, 0, s.Conflicts()
			s.Spend(int64(len(open)))
		}
		for ; pass < 3; pass, next = pass+1, 0 {
			for ; next < len(open); next++ {
				j := open[next]
				c, x := &r.lp.Columns[j], r.lp.X[j]
				if c.Kind == lp.Auxiliary || pass < 2 && c.Derived || pass == 0 && x < float64(r.lp.Box.Lo[j])+0.5 {
					continue
				}
				lo, hi := c.Bounds(&s.State)
				if lo == hi {
					continue
				}
				v := min(max(int64(math.Round(x)), lo), hi)
				if v > lo {
					return c.Geq(&s.State, v), true
				}
				return c.Leq(&s.State, v), true
			}
		}
		return kernel.Fact{}, false
	}
	return dive{choose: choose, conflicts: conflicts, ticks: math.MaxInt64 / 2}
}

// A rule rates moving a candidate to one side. A dive takes the move that is rated lowest.
type rule func(r *Search, c *candidate, s side) float64

// byFraction rounds the column that is nearest to an integer.
func byFraction(_ *Search, c *candidate, s side) float64 { return c.distance(s) }

// upwards raises the column that is nearest to its ceiling, which settles much in a partition.
func upwards(_ *Search, c *candidate, s side) float64 { return c.distance(s) + float64(up-s) }

// byPseudoCost takes the move that is cheapest against the other one.
func byPseudoCost(r *Search, c *candidate, s side) float64 {
	own, other := r.costs.of(c.column, s)*c.distance(s), r.costs.of(c.column, 1-s)*c.distance(1-s)
	return (own + 1e-6) / (other + 1e-6) * math.Sqrt(c.distance(s))
}

// guided takes the shortest move towards the best solution.
func guided(r *Search, c *candidate, s side) float64 {
	if r.best == nil || (r.best[c.column] > c.floor) == (s == up) {
		return c.distance(s)
	}
	return 1 + c.distance(s)
}

// diving returns a dive by a rule.
func (r *Search) diving(rate rule, conflicts, ticks int64) dive {
	choose := func() (kernel.Fact, bool) {
		var best kernel.Fact
		least := math.Inf(1)
		for i := range r.fractional {
			for _, s := range [...]side{down, up} {
				if own := rate(r, &r.fractional[i], s); own < least {
					best, least = r.fact(&r.fractional[i], s), own
				}
			}
		}
		return best, !math.IsInf(least, 1)
	}
	return dive{choose: choose, solves: true, conflicts: conflicts, ticks: ticks}
}
