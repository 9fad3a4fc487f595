package arith

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/pace"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Case is a value that a result takes when a literal is true.
type Case struct {
	If    kernel.Lit
	Value kernel.View
}

// Element requires result to equal array[index], counted from 0.
func Element(s *kernel.Poster, index kernel.View, array []kernel.View, result kernel.View) {
	s.Restrict(index, 0, int64(len(array)-1))
	var cases []Case
	for i := max(s.Lower(index), 0); i <= min(s.Upper(index), int64(len(array)-1)); i++ {
		if s.Contains(index, i) {
			cases = append(cases, Case{s.Equals(index, i), array[i]})
		}
	}
	Select(s, cases, result)
}

// Select requires result to equal the value of each case whose literal is true.
// The caller sees to it that at least one is. It reorders cases.
func Select(s *kernel.Poster, cases []Case, result kernel.View) {
	cases = slices.DeleteFunc(cases, func(c Case) bool { return s.IsFalse(c.If) })
	if !slices.ContainsFunc(cases, func(c Case) bool { return !s.IsFixed(c.Value) }) {
		selectConstant(s, cases, result)
		return
	}
	for _, c := range cases {
		equateIf(s, c.If, c.Value, result)
	}
	if s.IsFixed(result) {
		return
	}
	negated := make([]Case, len(cases))
	for i, c := range cases {
		negated[i] = Case{c.If, c.Value.Neg()}
	}
	postHull(s, cases, result)
	postHull(s, negated, result.Neg())
}

func equateIf(s *kernel.Poster, l kernel.Lit, x, y kernel.View) {
	s.Under(l, func() { linear.Equate(s, x, y) })
}

// selectConstant is domain consistent: a value of the result needs a case for it.
func selectConstant(s *kernel.Poster, cases []Case, result kernel.View) {
	if len(cases) == 0 {
		s.AddClause()
		return
	}
	value := func(c Case) int64 { return s.Lower(c.Value) }
	slices.SortStableFunc(cases, func(a, b Case) int { return cmp.Compare(value(a), value(b)) })
	s.Restrict(result, value(cases[0]), value(cases[len(cases)-1]))
	var support []kernel.Lit
	for i, c := range cases {
		v := value(c)
		taken := s.Equals(result, v)
		s.AddClause(c.If.Not(), taken)
		support = append(support, c.If)
		if i+1 < len(cases) && value(cases[i+1]) == v {
			continue
		}
		s.AddClause(append(support, taken.Not())...)
		support = support[:0]
		if i+1 < len(cases) {
			Exclude(s, result, model.Range{Lo: v + 1, Hi: value(cases[i+1]) - 1})
		}
	}
}

// Exclude keeps x out of a range, which may be empty.
func Exclude(s *kernel.Poster, x kernel.View, r model.Range) {
	switch {
	case !s.Intersects(x, r):
	case r.Lo == r.Hi:
		s.AddClause(s.Equals(x, r.Lo).Not())
	default:
		s.AddClause(s.AtMost(x, r.Lo-1), s.AtLeast(x, r.Hi+1))
	}
}

// A hull keeps the result at or above the least value of the possible cases. It
// is optional, as each case has its own equation.
type hull struct {
	s      *kernel.Pruner
	cases  []Case
	result kernel.View
	// support is the case that last had the least value.
	support int32
	brake   pace.Brake
}

func postHull(s *kernel.Poster, cases []Case, result kernel.View) {
	id := s.Register(&hull{s: &s.Pruner, cases: cases, result: result}, kernel.Cheap, len(cases))
	for i, c := range cases {
		s.NotifyTrue(c.If.Not(), id, int32(i))
		s.NotifyLower(c.Value, id, int32(i))
	}
}

// Notify implements kernel.Listener. A support stays one on backtracking, but one
// chosen just before a conflict may not be, so it is tested and not the tag.
func (p *hull) Notify(int32) bool {
	s, c := p.s, &p.cases[p.support]
	return !p.brake.IsOn(s) && (s.IsFalse(c.If) || s.IsOpen(c.If) && s.Lower(c.Value) > s.Lower(p.result))
}

// Propagate implements kernel.Propagator.
func (p *hull) Propagate() bool {
	s, least := p.s, int64(math.MaxInt64)
	floor := s.Lower(p.result)
	for i := range p.cases {
		if c := &p.cases[i]; !s.IsFalse(c.If) && s.Lower(c.Value) < least {
			if p.support, least = int32(i), s.Lower(c.Value); least <= floor {
				return true
			}
		}
	}
	return !p.brake.Allows(s) || s.SetLower(p.result, least, s.Lazy(0))
}

// Explain implements kernel.Explainer.
func (p *hull) Explain(s kernel.Explanation, _ int32) {
	needed := s.Needed(p.result)
	for _, c := range p.cases {
		switch {
		case s.RootLower(c.Value) >= needed:
		case s.WasTrue(c.If.Not()) && (s.IsGiven(c.If) || s.LowerThen(c.Value) < needed):
			s.Because(c.If.Not())
		default:
			s.BecauseLower(c.Value, needed)
		}
	}
}
