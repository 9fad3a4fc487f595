// Package arith posts and propagates the non-linear functions: maximum,
// element, product, division and power.
package arith

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// clausalWidth is the greatest width of a result that gets a clause for each
// value instead of a propagator.
const clausalWidth = 8

// Maximum requires result to be the greatest of args.
func Maximum(s *kernel.Poster, args []kernel.View, result kernel.View) {
	if len(args) == 0 {
		s.AddClause()
		return
	}
	if len(args) == 2 && args[0] == args[1].Neg() {
		s.Require(s.Geq(result, 0))
	}
	lo, hi := int64(math.MinInt64), int64(math.MinInt64)
	for _, x := range args {
		linear.Order(s, x, 0, result)
		lo, hi = max(lo, s.Lower(x)), max(hi, s.Upper(x))
	}
	s.Restrict(result, lo, hi)
	lo, hi = max(lo, s.Lower(result)), min(hi, s.Upper(result))
	if lo > hi {
		return
	}
	args = slices.DeleteFunc(slices.Clone(args), func(x kernel.View) bool { return s.Upper(x) < lo })
	if uint64(hi-lo) <= clausalWidth {
		for v := lo; v <= hi; v++ {
			clause := []kernel.Lit{s.AtLeast(result, v).Not()}
			for _, x := range args {
				clause = append(clause, s.AtLeast(x, v))
			}
			s.AddClause(clause...)
		}
		return
	}
	id := s.RegisterStateless(&reached{s: &s.Pruner, args: args, result: result}, kernel.Cheap, len(args))
	s.OnLower(result, id)
	for _, x := range args {
		s.OnUpper(x, id)
	}
}

// reached propagates that some argument reaches the result.
type reached struct {
	s      *kernel.Pruner
	args   []kernel.View
	result kernel.View
	// top and second are the arguments that last had the greatest upper bounds.
	top, second int
}

// capped is the payload for the result's upper bound; others index an argument.
const capped = -1

// Propagate implements kernel.Propagator.
func (p *reached) Propagate() bool {
	s := p.s
	lo := s.Lower(p.result)
	if len(p.args) == 0 {
		return s.Fail()
	}
	if p.top != p.second && s.Upper(p.args[p.top]) >= s.Upper(p.result) && s.Upper(p.args[p.second]) >= lo {
		return true
	}
	best, runnerUp := int64(math.MinInt64), int64(math.MinInt64)
	for i, x := range p.args {
		if hi := s.Upper(x); hi > best {
			p.top, p.second, best, runnerUp = i, p.top, hi, best
		} else if hi > runnerUp {
			p.second, runnerUp = i, hi
		}
	}
	return s.SetUpper(p.result, best, s.Lazy(capped)) &&
		(runnerUp >= lo || s.SetLower(p.args[p.top], lo, s.Lazy(int32(p.top))))
}

// Explain implements kernel.Explainer.
func (p *reached) Explain(s kernel.Explanation, payload int32) {
	if payload == capped {
		limit := -s.Needed(p.result.Neg())
		for _, x := range p.args {
			s.BecauseUpper(x, limit)
		}
		return
	}
	s.BecauseLower(p.result, p.outreach(s, int(payload), s.Needed(p.args[payload])))
}

// outreach gives the causes that no argument but one reaches a value, and
// returns that value: the least from floor on for which this was so.
func (p *reached) outreach(s kernel.Explanation, one int, floor int64) int64 {
	for i, x := range p.args {
		if i != one {
			floor = max(floor, s.UpperThen(x)+1)
		}
	}
	for i, x := range p.args {
		if i != one {
			s.BecauseUpper(x, floor-1)
		}
	}
	return floor
}

// Slope implements kernel.Sloper: while the other arguments stay below the
// result, the one that is left equals it.
func (p *reached) Slope(s kernel.Explanation, payload int32, source kernel.Var) (kernel.Slope, bool) {
	one := int(payload)
	if payload == capped {
		one = slices.IndexFunc(p.args, func(x kernel.View) bool { return x.Var.Neg() == source })
	} else if source != p.result.Var {
		one = -1
	}
	if one < 0 {
		return kernel.Slope{}, false
	}
	lo := s.LowerThen(p.result)
	for i, x := range p.args {
		if i != one && s.UpperThen(x) >= lo {
			return kernel.Slope{}, false
		}
	}
	s.BecauseLower(p.result, p.outreach(s, one, -model.MaxValue))
	if payload == capped {
		return scaledSlope(1, p.result.Neg(), 1, p.args[one].Neg())
	}
	return scaledSlope(1, p.args[one], 1, p.result)
}

// magnitude returns a view that is the absolute value of x.
func magnitude(s *kernel.Poster, x kernel.View) kernel.View {
	switch {
	case s.Lower(x) >= 0:
		return x
	case s.Upper(x) <= 0:
		return x.Neg()
	}
	size := s.NewInt(model.Interval(0, max(-s.Lower(x), s.Upper(x)))).View()
	s.DefineBounds(size.Var, func(v int64) proof.Fact { return s.Within(x, 1-v, v-1).Not() })
	s.Unconditionally(func() { Maximum(s, []kernel.View{x, x.Neg()}, size) })
	return size
}
