package presolve

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// variables has what is known of each variable.
type variables struct {
	aliasing
	domains []model.Domain
	about   []variable
}

type variable struct {
	// watchers is the last node of a ring of the constraints that mention it.
	watchers int32
	// changedAt is the clock at its last change.
	changedAt uint32
	// slot is scratch space: 0, or 1 + its position in the constraint at hand.
	slot    int32
	pending event
	// frozen means that its values in solutions must all survive.
	frozen bool
	// costs means that an objective reads it.
	costs bool
	// pinned means that it is frozen, and also never replaced by a view.
	pinned bool
}

var (
	falseDomain   = model.Interval(0, 0)
	trueDomain    = model.Interval(1, 1)
	booleanDomain = model.Interval(0, 1)
)

func newVariables(domains []model.Domain) variables {
	return variables{
		aliasing: aliasing{aliasOf: make([]int32, len(domains))},
		domains:  slices.Clone(domains),
		about:    make([]variable, len(domains)),
	}
}

func (s *variables) newVariable(d model.Domain) model.Var {
	s.domains = append(s.domains, d)
	s.about = append(s.about, variable{})
	s.aliasOf = append(s.aliasOf, 0)
	return model.Var(len(s.domains) - 1)
}

func (s *variables) bounds(v model.Var) (lo, hi int64) {
	d := s.domains[v]
	return d.Min(), d.Max()
}

// viewBounds returns the bounds of a view whose values are within MaxValue.
func (s *variables) viewBounds(x model.View) (lo, hi int64) {
	lo, hi = s.bounds(x.Var)
	lo, hi = x.Coef*lo+x.Offset, x.Coef*hi+x.Offset
	return min(lo, hi), max(lo, hi)
}

func (s *variables) fixed(v model.Var) bool {
	lo, hi := s.bounds(v)
	return lo == hi
}

func (s *variables) boolean(v model.Var) bool {
	lo, hi := s.bounds(v)
	return lo >= 0 && hi <= 1
}

// narrow reports whether the values of v fit 32 bits.
func (s *variables) narrow(v model.Var) bool {
	lo, hi := s.bounds(v)
	return lo >= -math.MaxInt32 && hi <= math.MaxInt32
}

// literal returns the constant or the representative that l stands for.
func (s *variables) literal(l model.Lit) model.Lit {
	if s.aliased(l.Var()) {
		l = literalOf(s.representative(l.Var()), l.Negated())
	}
	switch lo, hi := s.bounds(l.Var()); {
	case lo != hi:
		return l
	case (lo == 1) != l.Negated():
		return model.True
	}
	return model.False
}

// restrict removes the values outside d from the representative v.
func (p *presolver) restrict(v model.Var, d model.Domain) {
	old := p.domains[v]
	p.ticks += int64(len(old)+len(d)) / rangesPerTick
	if len(d) == 1 && d.Min() <= old.Min() && d.Max() >= old.Max() {
		return
	}
	if p.log != nil {
		p.log.writer.Restrict(v, old, d, p.log.author)
	}
	p.intersect(v, d)
}

// intersect is [presolver.restrict] for what the proof, if there is one, already has.
func (p *presolver) intersect(v model.Var, d model.Domain) {
	old := p.domains[v]
	switch d = old.Intersect(d); {
	case d.Empty():
		p.infeasible = true
	case !slices.Equal(d, old):
		p.setDomain(v, d)
	}
}

const rangesPerTick = 4

func (p *presolver) restrictBounds(v model.Var, lo, hi int64) {
	if lo > hi {
		if p.log != nil {
			p.log.writer.Unit(proof.AtLeast(v, lo), proof.Apply(p.log.author))
			p.log.writer.Unit(proof.AtMost(v, hi), proof.Apply(p.log.author))
		}
		p.infeasible = true
		return
	}
	p.restrict(v, model.Domain{{Lo: lo, Hi: hi}})
}

// restrictView removes the values of a representative that put x outside d.
func (p *presolver) restrictView(x model.View, d model.Domain) {
	if len(d) == 1 {
		if lo, hi := p.viewBounds(x); d.Min() <= lo && hi <= d.Max() {
			return
		}
	}
	values := preimage(x, d)
	if p.log != nil && values.Empty() && len(d) == 1 {
		// The range may lie between two values of the view, each of which fails for its own reason.
		p.log.writer.Unit(proof.Within(x, d.Min(), proof.Infinity), proof.Apply(p.log.author))
	}
	p.restrict(x.Var, values)
}

func (p *presolver) setDomain(v model.Var, d model.Domain) {
	p.domains[v] = d
	if p.fixed(v) {
		p.notify(v, eliminated)
	} else {
		p.notify(v, narrowed)
	}
}

// assign makes l true.
func (p *presolver) assign(l model.Lit) {
	if l = p.literal(l); p.log != nil && l.Var() != 0 {
		p.log.writer.Unit(proof.Holds(l), proof.Apply(p.log.author))
	}
	switch {
	case l == model.True:
	case l == model.False:
		p.refute()
	case l.Negated():
		p.setDomain(l.Var(), falseDomain)
	default:
		p.setDomain(l.Var(), trueDomain)
	}
}

// preimage returns the values of x's variable that put x in d.
func preimage(x model.View, d model.Domain) model.Domain {
	switch {
	case x.Coef == 1 && x.Offset == 0:
		return d
	case x.Coef == 0 && d.Contains(x.Offset):
		return model.Interval(-model.MaxValue, model.MaxValue)
	case x.Coef == 0:
		return nil
	}
	ranges := make([]model.Range, len(d))
	for i, r := range d {
		rising := x
		if x.Coef < 0 {
			rising, r = x.Neg(), model.Range{Lo: -r.Hi, Hi: -r.Lo}
		}
		ranges[i] = model.Range{
			Lo: -floorOfDifference(rising.Offset, r.Lo, rising.Coef),
			Hi: floorOfDifference(r.Hi, rising.Offset, rising.Coef),
		}
	}
	return model.Union(ranges...)
}

// floorOfDifference returns (a-b)/divisor rounded down, within ±MaxInt64.
func floorOfDifference(a, b, divisor int64) int64 {
	var difference exact.Sum
	difference.Add(a)
	difference.Add(-b)
	quotient, _ := difference.FloorDiv(divisor)
	return quotient.Saturated()
}
