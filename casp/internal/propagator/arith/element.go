package arith

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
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
	// support is a possible case that keeps the bound from rising, or unsupported.
	support kernel.Counter
	brake   brake
}

const unsupported = -1

func postHull(s *kernel.Poster, cases []Case, result kernel.View) {
	id := s.Register(&hull{s: &s.Pruner, cases: cases, result: result, support: s.NewCounter(unsupported)}, kernel.Cheap, len(cases))
	for i, c := range cases {
		s.NotifyTrue(c.If.Not(), id, int32(i))
		s.NotifyLower(c.Value, id, int32(i))
	}
}

// Notify implements kernel.Listener.
func (p *hull) Notify(i int32) bool {
	s := p.s
	if support := s.Count(p.support); support != int64(i) {
		return support == unsupported && !p.brake.isOn(s)
	}
	c := &p.cases[i]
	return s.IsFalse(c.If) || s.IsOpen(c.If) && s.Lower(c.Value) > s.Lower(p.result)
}

// Propagate implements kernel.Propagator.
func (p *hull) Propagate() bool {
	s, least, support := p.s, int64(math.MaxInt64), int64(unsupported)
	floor := s.Lower(p.result)
	for i := 0; i < len(p.cases) && least > floor; i++ {
		if c := &p.cases[i]; !s.IsFalse(c.If) && s.Lower(c.Value) < least {
			support, least = int64(i), s.Lower(c.Value)
		}
	}
	if least > floor && (p.brake.isOn(s) || !p.brake.allows(s)) {
		s.SetCount(p.support, unsupported)
		return true
	}
	s.SetCount(p.support, support)
	return s.SetLower(p.result, least, s.Lazy(0))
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
