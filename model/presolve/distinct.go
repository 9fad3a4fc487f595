package presolve

import (
	"maps"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

const (
	// maxDirectAtoms bounds the pairs of a view and a value in all direct encodings.
	maxDirectAtoms = 2_000_000
	// maxDisequalities bounds the pairs of views in all pairwise encodings.
	maxDisequalities = 1_000_000
)

// A distinctEncoder states distinct constraints over order and equality atoms.
type distinctEncoder struct {
	*presolver
	// equalities lets constraints share the atoms of the direct encoding.
	equalities map[valueOf]model.Lit
	pairs      uint64
}

type valueOf struct {
	v     model.Var
	value int64
}

func (p *presolver) encodeDistincts() {
	e := distinctEncoder{presolver: p, equalities: map[valueOf]model.Lit{}}
	for i, c := range p.constraints {
		distinct, ok := c.Constraint.(model.Distinct)
		if !ok || c.Iff || len(distinct.Views) < 2 {
			continue
		}
		if p.stopped() {
			return
		}
		p.take(i)
		if distinct.Except.Empty() && p.DistinctPigeon {
			e.pigeonHole(c.If, distinct.Views)
		}
		if distinct.Except.Empty() && p.DistinctPermutation {
			e.permutation(c.If, distinct.Views)
		}
		switch {
		case p.DistinctToCard:
			e.cardinality(c.If, distinct)
			p.constraints[i] = removed
		case p.DistinctToInequalities:
			e.inequalities(c.If, distinct)
			p.constraints[i] = removed
		}
	}
}

// pigeonHole adds that some view reaches the nth least of all their values,
// and that some view is at most the nth greatest.
func (e *distinctEncoder) pigeonHole(condition model.Lit, views []model.View) {
	for _, sign := range []int64{1, -1} {
		oriented := make([]model.View, len(views))
		for i, x := range views {
			oriented[i] = model.View{Var: x.Var, Coef: sign * x.Coef, Offset: sign * x.Offset}
		}
		clause := []model.Lit{condition.Not()}
		if least := e.leastValues(oriented, len(views)); len(least) == len(views) {
			for _, x := range oriented {
				clause = append(clause, e.atom(model.Linear{Terms: []model.View{x.Neg()}, Bound: -least[len(least)-1]}))
			}
		}
		e.postClause(clause...)
		e.counts[pigeonHoleConstraints]++
	}
}

// permutation adds that each value is taken, if there are no more than views.
func (e *distinctEncoder) permutation(condition model.Lit, views []model.View) {
	if len(e.leastValues(views, len(views)+1)) != len(views) {
		return
	}
	for _, takers := range e.directEncoding(views, nil, "--distinct-permutation") {
		e.postClause(append(takers, condition.Not())...)
		e.counts[permutationConstraints]++
	}
}

// cardinality adds that each value is taken at most once.
func (e *distinctEncoder) cardinality(condition model.Lit, c model.Distinct) {
	for _, takers := range e.directEncoding(c.Views, c.Except, "--distinct-to-card") {
		if len(takers) < 2 {
			continue
		}
		terms := make([]model.View, len(takers))
		for i, l := range takers {
			terms[i] = l.View()
		}
		e.post(model.Posted{Constraint: model.Linear{Terms: terms, Bound: 1}, If: condition})
		e.counts[cardinalityConstraints]++
	}
}

// inequalities adds that each pair of views differs.
func (e *distinctEncoder) inequalities(condition model.Lit, c model.Distinct) {
	n := int64(len(c.Views))
	if e.counts[disequalities] += n * (n - 1) / 2; e.counts[disequalities] > maxDisequalities {
		e.err = e.refusal("--distinct-to-inequalities needs one for each pair of variables of a distinct constraint, "+
			"which makes more than %d: turn it off", maxDisequalities)
		return
	}
	for i, x := range c.Views[:n-1] {
		unexcused := condition
		if !c.Except.Empty() {
			excused := e.define(model.Member{X: x, Set: c.Except})
			unexcused = e.define(model.Clause{Lits: []model.Lit{condition.Not(), excused}}).Not()
		}
		for _, y := range c.Views[i+1:] {
			e.post(model.Posted{Constraint: model.Linear{Terms: []model.View{x, y.Neg()}, Relation: model.NotEqual}, If: unexcused})
		}
	}
}

// directEncoding returns, for each value in rising order, the atoms that say
// that a view takes it.
func (e *distinctEncoder) directEncoding(views []model.View, except model.Domain, option string) [][]model.Lit {
	for _, x := range views {
		e.pairs += min(e.domains[x.Var].Size(), math.MaxUint32)
	}
	if e.pairs > maxDirectAtoms {
		e.err = e.refusal("%s needs an atom for each value of each variable of a distinct constraint, "+
			"which makes more than %d: turn it off, or narrow the domains", option, maxDirectAtoms)
		return nil
	}
	takers := map[int64][]model.Lit{}
	for _, x := range views {
		for value := range e.domains[x.Var].All() {
			if image := x.Coef*value + x.Offset; !except.Contains(image) {
				takers[image] = append(takers[image], e.equality(x.Var, value))
			}
		}
	}
	var byValue [][]model.Lit
	for _, value := range slices.Sorted(maps.Keys(takers)) {
		byValue = append(byValue, takers[value])
	}
	return byValue
}

func (e *distinctEncoder) equality(v model.Var, value int64) model.Lit {
	l, ok := e.equalities[valueOf{v, value}]
	if !ok {
		l = e.atom(model.Linear{Terms: []model.View{v.View()}, Relation: model.Equal, Bound: value})
		e.equalities[valueOf{v, value}] = l
	}
	return l
}

// atom returns a literal that is true exactly when c, of one term, holds.
func (e *distinctEncoder) atom(c model.Linear) model.Lit {
	lo, hi := e.viewBounds(c.Terms[0])
	switch holds, known := decide(c, lo, hi); {
	case known && holds:
		return model.True
	case known:
		return model.False
	}
	return e.define(c)
}

// define returns a new literal that is true exactly when c holds.
func (e *distinctEncoder) define(c model.Reifiable) model.Lit {
	l := e.newVariable(booleanDomain).Lit()
	e.post(model.Posted{Constraint: c, If: l, Iff: true})
	return l
}

// leastValues returns the n least values that any of the views can take, or all
// of them if there are fewer.
func (p *presolver) leastValues(views []model.View, n int) []int64 {
	var ranges []model.Range
	for _, x := range views {
		ranges = append(ranges, p.image(x, n)...)
	}
	var values []int64
	for value := range model.Union(ranges...).All() {
		if len(values) == n {
			break
		}
		values = append(values, value)
	}
	return values
}

// image returns the values of x as rising ranges, but no more than limit ranges.
func (p *presolver) image(x model.View, limit int) []model.Range {
	d := p.domains[x.Var]
	var ranges []model.Range
	for i := 0; i < len(d) && len(ranges) < limit; i++ {
		r := d[i]
		if x.Coef < 0 {
			r = model.Range{Lo: d[len(d)-1-i].Hi, Hi: d[len(d)-1-i].Lo}
		}
		lo, hi := x.Coef*r.Lo+x.Offset, x.Coef*r.Hi+x.Offset
		if exact.Abs(x.Coef) > 1 {
			for ; lo < hi && len(ranges) < limit-1; lo += exact.Abs(x.Coef) {
				ranges = append(ranges, model.Range{Lo: lo, Hi: lo})
			}
			hi = lo
		}
		ranges = append(ranges, model.Range{Lo: lo, Hi: hi})
	}
	return ranges
}
