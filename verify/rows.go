package verify

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

func (k *checker) rowStep() rule {
	var terms []model.View
	for k.more() && !k.at('<') && !k.at('=') {
		terms = append(terms, k.term())
	}
	relation := model.AtMost
	if !k.skip("<=") {
		relation = model.Equal
		k.need("=")
	}
	row := k.newLinear(terms, relation, k.number())
	k.checkRow(row)
	return row
}

// checkRow denies each side of a row in turn, and follows the hints from there.
func (k *checker) checkRow(row *linear) {
	hints := k.rest
	for sign := int64(1); k.err == nil && (sign > 0 || sign == -1 && row.relation == model.Equal); sign -= 2 {
		k.rest, k.denial = hints, row.beyond(sign)
		k.followHints()
		k.undo(0)
	}
	k.rest, k.denial = nil, nil
}

// A multiple is a row whose bound fits in 64 bits, times a factor.
type multiple struct {
	*linear
	factor, limit int64
}

func (k *checker) multiples() (multiples []multiple) {
	for k.more() {
		m := multiple{factor: k.number()}
		row, isRow := k.cite(k.line()).(*linear)
		if isRow {
			m.linear = row
			m.limit, isRow = row.bound.Int64()
		}
		if !isRow {
			k.fail("%s is no row with a bound of 64 bits", k.describe(k.cited))
			return nil
		}
		multiples = append(multiples, m)
	}
	return multiples
}

// add returns the sum of some rows, as an equation if they all are.
func (k *checker) add(multiples []multiple) *linear {
	var a arithmetic
	sum := &linear{relation: model.Equal}
	k.places = append(k.places, make([]int32, len(k.variables)-len(k.places))...)
	for _, m := range multiples {
		for _, t := range m.terms {
			if k.places[t.x] == 0 {
				sum.terms = append(sum.terms, term{x: t.x})
				k.places[t.x] = int32(len(sum.terms))
			}
			own := &sum.terms[k.places[t.x]-1]
			own.coef = a.add(own.coef, a.mul(m.factor, t.coef))
		}
		if sum.bound.AddProduct(m.factor, m.limit); m.relation != model.Equal {
			sum.relation = model.AtMost
		}
	}
	for _, t := range sum.terms {
		k.places[t.x] = 0
	}
	if a.overflows {
		k.fail("a coefficient of the sum passes 64 bits")
		sum.terms = nil
	}
	return sum
}

func (k *checker) sumStep() rule {
	multiples := k.multiples()
	for _, m := range multiples {
		if m.factor < 0 && m.relation != model.Equal {
			k.fail("an inequality has a negative factor")
		}
	}
	return k.tidy(k.add(multiples))
}

// roundStep adds up rows with their slacks, which makes an equation over natural numbers once each
// variable is measured from an origin. A superadditive function that never falls keeps that at most its bound.
func (k *checker) roundStep() rule {
	divisor, multiples := k.number(), k.multiples()
	origins := map[model.Var]model.View{}
	for k.section(); k.more(); {
		x := k.view()
		if origins[x.Var] = x; exact.Abs(x.Coef) != 1 || k.truth(proof.Within(x, 0, proof.Infinity)) != isTrue {
			k.fail("an origin must have the coefficient 1 or -1, and never be negative")
		}
	}
	if divisor <= 0 || k.err != nil {
		k.fail("the divisor must be positive")
		return nil
	}
	var a arithmetic
	sum := k.add(multiples)
	for _, t := range sum.terms {
		if _, isListed := origins[t.x]; !isListed && t.coef != 0 {
			if origins[t.x] = t.x.View(); k.lower(t.x.View()) < 0 {
				k.fail("a variable that may be negative has no origin")
			}
		}
		sum.bound.AddProduct(t.coef*origins[t.x].Coef, origins[t.x].Offset)
	}
	bound := a.note(sum.bound.Int64())
	remainder := bound - exact.FloorDiv(bound, divisor)*divisor
	round := func(n int64) int64 {
		quotient := exact.FloorDiv(n, divisor)
		return a.add(a.mul(divisor-remainder, quotient), max(0, n-quotient*divisor-remainder))
	}
	rounded := multiple{linear: &linear{}, factor: 1, limit: round(bound)}
	for _, t := range sum.terms {
		x := origins[t.x]
		coef := round(t.coef * x.Coef)
		rounded.terms, rounded.limit = append(rounded.terms, term{t.x, coef * x.Coef}), a.add(rounded.limit, a.mul(-coef, x.Offset))
	}
	parts := []multiple{rounded}
	for _, m := range multiples {
		if m.relation != model.Equal {
			m.factor = -round(m.factor)
			parts = append(parts, m)
		}
	}
	if a.overflows {
		k.fail("a number of the rounded row passes 64 bits")
	}
	return k.tidy(k.add(parts))
}

// equalStep has a view, or the indicator of a fact, stand for a variable from now on.
func (k *checker) equalStep() rule {
	x, to := k.variable(), k.view()
	k.checkRow(k.newLinear([]model.View{x.View(), to.Neg()}, model.Equal, 0))
	own, other := k.detailOf(x), k.detailOf(to.Var)
	target := k.resolve(proof.AtLeast(to.Var, 1))
	switch {
	case k.err != nil || k.View(x.View()) == to:
		return nil
	case k.isFixed(to):
		k.isRefuted = !k.assume(proof.Equals(x, k.lower(to)))
		k.commit()
		return nil
	case own.isAlias || own.isIndicator || own.parts != nil || x == 0 || to.Coef == 0 || other.isAlias || to.Var == x || target.Var == x:
		k.fail("the variable cannot be replaced by that view")
		return nil
	}
	values := k.rootDomain(x)
	k.isRefuted = !k.assume(proof.Within(to, values.Min(), values.Max()))
	for i := 1; i < len(values); i++ {
		k.isRefuted = k.isRefuted || !k.assume(proof.Within(to, values[i-1].Hi+1, values[i].Lo-1).Not())
	}
	k.commit()
	own.isAlias, own.alias = true, to
	k.aliases++
	return nil
}
