package kernel

import (
	"math/big"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A bound that has moved creepPeriod times within a level may be caught in a
// cycle such as x < y < x, which would take a step for every value.
const creepPeriod = 128

// A Slope is the inequality Target*y >= Source*x + Constant, with positive
// coefficients, between the variable y that a step raised and a source x.
type Slope struct {
	Target, Source int64
	Constant       exact.Sum
}

// A Sloper is an [Explainer] whose steps can be read as linear inequalities,
// which lets the kernel add up a cycle of them instead of walking it.
type Sloper interface {
	// Slope is called like Explain, for a step that raised a bound and has
	// source among its causes. It gives the causes under which the slope holds,
	// or none and false.
	Slope(s Explanation, payload int32, source Var) (Slope, bool)
}

// breakCreep looks for a cycle behind the move at pos. The sum of its slopes
// either cannot hold, or bounds the variable at which it closes.
func (s *Solver) breakCreep(pos int32) bool {
	cycle := s.findCycle(pos)
	if cycle == nil {
		return true
	}
	// The invariant is x >= gain*y + lift, for the source y reached so far.
	x, gain, lift := s.trail[cycle[0]].variable(), big.NewRat(1, 1), new(big.Rat)
	for i, at := range cycle[:len(cycle)-1] {
		slope, ok := s.slopeAt(at, s.trail[cycle[i+1]].variable())
		divisor := exact.GCD(slope.Target, slope.Source)
		if ok {
			floor, _ := slope.Constant.Neg().FloorDiv(divisor)
			var negated int64
			if negated, ok = floor.Int64(); ok {
				lift.Sub(lift, new(big.Rat).Mul(gain, big.NewRat(negated, slope.Target/divisor)))
				gain.Mul(gain, big.NewRat(slope.Source, slope.Target))
			}
		}
		if !ok {
			s.causes = s.causes[:s.pending]
			return true
		}
	}
	loss := gain.Sub(big.NewRat(1, 1), gain) // loss*x >= lift
	switch loss.Sign() {
	case 0:
		why := s.Stored()
		return lift.Sign() <= 0 || s.SetTrue(False, why)
	case -1:
		x = x.Neg()
	}
	return s.Raise(x, ceiling(lift.Quo(lift, loss.Abs(loss))), s.Stored())
}

// findCycle follows the latest bound among the causes, from pos back until a
// variable recurs. It returns the entries from its one move to its other.
func (s *Solver) findCycle(pos int32) []int32 {
	var path []int32
	visited := map[int32]int{}
	for level := s.trail[pos].level; pos != atRoot && s.trail[pos].level == level; {
		if kind := s.trail[pos].reason.kind(); kind != byDifference && kind != byPropagator {
			return nil
		}
		path = append(path, pos)
		if first, again := visited[s.trail[pos].subject]; again {
			return path[first:]
		}
		visited[s.trail[pos].subject] = len(path) - 1
		s.explainEntry(cause{pos, s.factAt(pos).bound})
		pos = atRoot
		for _, c := range s.causes[s.pending:] {
			if s.trail[c.pos].isBound() {
				pos = max(pos, c.pos)
			}
		}
		s.causes = s.causes[:s.pending]
	}
	return nil
}

func (s *Solver) slopeAt(pos int32, source Var) (Slope, bool) {
	why := s.trail[pos].reason
	if why.kind() == byDifference {
		a := s.arcs[why.payload()]
		s.Because(a.condition)
		slope := Slope{Target: 1, Source: 1}
		slope.Constant.Add(a.offset)
		return slope, a.from == source
	}
	p := &s.propagators[why.owner()]
	sloper, ok := p.Propagator.(Sloper)
	if !ok {
		return Slope{}, false
	}
	s.moment, s.needed = pos, s.weakest(s.trail[pos].variable(), s.factAt(pos).bound)
	s.Because(p.condition)
	return sloper.Slope(Explanation{&s.Causes}, why.payload(), source)
}

// ceiling rounds r up, and clamps it to just beyond any variable's range.
func ceiling(r *big.Rat) int64 {
	floor := new(big.Int).Div(new(big.Int).Neg(r.Num()), r.Denom())
	limits := []*big.Int{big.NewInt(-model.MaxValue - 1), floor, big.NewInt(model.MaxValue + 1)}
	slices.SortFunc(limits, (*big.Int).Cmp)
	return -limits[1].Int64()
}
