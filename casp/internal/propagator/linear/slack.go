package linear

import (
	"cmp"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// A slackSum propagates condition -> terms + lits <= bound. The kernel keeps its
// slack, and wakes it only when that falls below the widest open term.
//
// Its margins fit in 62 bits, so sums that overflow on the way wrap back.
type slackSum struct {
	s *kernel.Pruner
	// Both lists have the widest first.
	terms []term
	lits  []weighted
	bound int64
	slack kernel.Counter
	// assigned counts the leading literals that are known to be assigned. Only
	// a long list has one.
	assigned  kernel.Counter
	condition kernel.Lit
	strength  Strength
}

const (
	// violated is the payload for falsifying the condition. Other payloads index
	// the terms and then the literals.
	violated = -1
	longList = 12
)

func postSlack(s *kernel.Poster, q inequality, slack int64, strength Strength) {
	p := &slackSum{s: &s.Pruner, terms: q.terms, lits: q.lits, condition: s.Condition(), strength: strength}
	p.bound, _ = q.bound.Int64()
	slices.SortStableFunc(p.terms, func(a, b term) int { return cmp.Compare(p.width(b), p.width(a)) })
	slices.SortStableFunc(p.lits, func(a, b weighted) int { return cmp.Compare(b.weight, a.weight) })
	var id kernel.ID
	size := len(p.terms) + min(len(p.lits), longList) // a run skips most of a long list
	priority := kernel.Cheap
	if len(p.terms) > longList {
		priority = kernel.Moderate
	}
	s.Unconditionally(func() { id = s.RegisterStateless(p, priority, size) })
	s.OnTrue(p.condition, id)
	p.slack = s.NewAlarm(slack, 0, id)
	for _, t := range p.terms {
		s.DrainOnLower(p.slack, t.x, t.coef)
	}
	for _, w := range p.lits {
		s.DrainOnTrue(p.slack, w.lit, w.weight)
	}
	if len(p.lits) > longList {
		p.assigned = s.NewCounter(0)
	}
}

func (p *slackSum) width(t term) int64 { return t.coef * (p.s.High(t.x) - p.s.Low(t.x)) }

// Propagate implements kernel.Propagator.
func (p *slackSum) Propagate() bool {
	s := p.s
	slack := s.Count(p.slack)
	switch open := s.IsOpen(p.condition); {
	case s.IsFalse(p.condition):
		s.SetThreshold(p.slack, math.MinInt64)
		return true
	case slack < 0:
		return open && p.strength == Conflicts || s.SetTrue(p.condition.Not(), s.Lazy(violated))
	case open || p.strength < Bounds:
		return true
	}
	var widest int64
	for i, t := range p.terms {
		lo := s.Low(t.x)
		width := t.coef * (s.High(t.x) - lo)
		if width > slack {
			room := slack
			if t.coef != 1 {
				room /= t.coef
			}
			s.Raise(t.x.Neg(), -(lo + room), s.Lazy(int32(i))) // it cannot fail, as the slack is not negative
			width = t.coef * room
		}
		widest = max(widest, width)
	}
	if len(p.lits) > 0 {
		widest = max(widest, p.falsifyHeavy(slack))
	}
	s.SetThreshold(p.slack, widest)
	return true
}

// falsifyHeavy falsifies the open literals that outweigh the slack, and returns
// the weight of the heaviest that stays open.
func (p *slackSum) falsifyHeavy(slack int64) (heaviest int64) {
	s, i, long := p.s, 0, len(p.lits) > longList
	if long {
		i = int(s.Count(p.assigned))
	}
	first, lightest, count := i, 0, 0
	for ; i < len(p.lits); i++ {
		w := p.lits[i]
		if !s.IsOpen(w.lit) {
			continue
		}
		if w.weight <= slack {
			heaviest = w.weight
			break
		}
		if count++; count == 1 {
			first = i
		}
		lightest = i
	}
	// Many literals of one weight share one reason, which analysis reads once. So does
	// a crowd of any weights, as to explain each would take quadratic time.
	const crowd = 200
	shares := count > crowd || count > longList && 4*count > len(p.lits)+len(p.terms) && p.lits[first].weight == p.lits[lightest].weight
	var why kernel.Reason
	if shares {
		why = s.StoredNow(int32(len(p.terms) + lightest))
	}
	for j := first; count > 0 && j <= lightest; j++ {
		if l := p.lits[j].lit; s.IsOpen(l) {
			if !shares {
				why = s.Lazy(int32(len(p.terms) + j))
			}
			s.SetTrue(l.Not(), why)
		}
	}
	if long {
		s.SetCount(p.assigned, int64(i))
	}
	return heaviest
}

// Explain implements kernel.Explainer. What the causes overshoot the bound by
// is spent on leaving out the lightest, and then on weakening those that remain.
func (p *slackSum) Explain(s kernel.Explanation, payload int32) {
	target := int(payload)
	s.Spend(int64(max(len(p.lits)-longList, 0)))
	if target != violated {
		s.Because(p.condition)
	}
	spare := -p.slackThen(s, target) - 1
	switch {
	case target >= len(p.terms):
		spare += p.lits[target-len(p.terms)].weight
	case target >= 0:
		t := p.terms[target]
		spare += t.coef * (1 - s.Needed(t.x.Neg().View()))
	}
	// Algorithm 5 meets a conflict as a bound on the first term, so it needs
	// no more of that term than passes the bound.
	var reserved int64
	if p.strength < Weakened {
		if p.strength == Bounds && target == violated && s.WasTrue(p.condition) {
			reserved = spare
		}
		spare = 0
	}
	for i, w := range slices.Backward(p.lits) {
		switch {
		case i+len(p.terms) == target || !s.WasTrue(w.lit) || s.IsGiven(w.lit):
		case w.weight <= spare:
			spare -= w.weight
		default:
			s.Because(w.lit)
		}
	}
	// The widest cause is held back, to take what is left at the end.
	var held term
	var heldLow int64
	for i, t := range slices.Backward(p.terms) {
		lo := s.LowThen(t.x)
		switch rise := lo - s.GivenLow(t.x); {
		case i == target || rise <= 0:
		case rise <= spare && t.coef*rise <= spare:
			spare -= t.coef * rise
		default:
			if held.coef != 0 {
				s.BecauseLow(held.x, heldLow)
			}
			held, heldLow = t, lo
		}
	}
	if held.coef != 0 {
		s.BecauseLow(held.x, heldLow-(spare+reserved)/held.coef)
	}
}

// slackThen returns the slack before the step being explained, with nothing
// counted for the target.
func (p *slackSum) slackThen(s kernel.Explanation, target int) int64 {
	slack := p.bound
	for i, t := range p.terms {
		if i != target {
			slack -= t.coef * s.LowThen(t.x)
		}
	}
	for i, w := range p.lits {
		if i+len(p.terms) != target && s.WasTrue(w.lit) {
			slack -= w.weight
		}
	}
	return slack
}

// Slope implements kernel.Sloper.
func (p *slackSum) Slope(s kernel.Explanation, payload int32, source kernel.Var) (kernel.Slope, bool) {
	if payload == violated || int(payload) >= len(p.terms) {
		return kernel.Slope{}, false
	}
	target := p.terms[payload]
	slope, ok := slopeOver(s, p.terms, int(payload), source)
	if !ok {
		return slope, false
	}
	s.Because(p.condition)
	for _, w := range p.lits {
		if s.WasTrue(w.lit) {
			s.Because(w.lit)
		}
	}
	slope.Constant.Add(-p.slackThen(s, violated))
	slope.Constant.AddProduct(-target.coef, s.LowThen(target.x))
	slope.Constant.AddProduct(-slope.Source, s.LowThen(source))
	return slope, true
}

// slopeOver returns the coefficients of a slope, and gives the bounds of all
// other terms as its causes.
func slopeOver(s kernel.Explanation, terms []term, target int, source kernel.Var) (kernel.Slope, bool) {
	from := slices.IndexFunc(terms, func(t term) bool { return t.x == source })
	if from < 0 || from == target {
		return kernel.Slope{}, false
	}
	for i, t := range terms {
		if i != target && i != from {
			s.BecauseLow(t.x, s.LowThen(t.x))
		}
	}
	return kernel.Slope{Target: terms[target].coef, Source: terms[from].coef}, true
}
