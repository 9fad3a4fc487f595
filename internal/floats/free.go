package floats

import (
	"math"
	"math/bits"

	"github.com/clingcon-go/clingcon-go/model"
)

// setFree gives the model a float for v.
func (e *encoder) setFree(v *variable) {
	if v.computed {
		v.lo, v.hi = v.least, v.greatest
	}
	v.isFree, v.float, v.drift = true, e.m.NewFloat(v.lo, v.hi), 0
}

// Sum returns terms as the model has them. Their floats must be encoded.
func (s *System) Sum(terms ...Term) (sum model.FloatSum) {
	for _, t := range terms {
		switch v := &s.vars[t.X]; {
		case v.isFree:
			sum.Floats = append(sum.Floats, model.FloatTerm{Coef: t.Coef, X: v.float})
		case v.lo == v.hi:
			sum.Ints = append(sum.Ints, model.IntTerm{Coef: t.Coef * v.lo, X: model.Const(1)})
		case v.unit == one:
			sum.Ints = append(sum.Ints, model.IntTerm{Coef: t.Coef, X: v.steps})
		default:
			sum.Ints = append(sum.Ints, model.IntTerm{Coef: t.Coef * toFloat(v.unit), X: v.steps})
		}
	}
	return sum
}

// state gives the model a row over floats.
func (e *encoder) state(condition model.Lit, relation model.Relation, sum model.FloatSum) {
	e.m.AddRow(model.Row{Sum: sum, Relation: relation, If: condition, Origin: e.Place.Origin})
}

// newFree adds a free float that the problem does not name.
func (e *encoder) newFree(within interval) Var {
	x := e.add(variable{lo: within.lo, hi: within.hi})
	e.setFree(&e.vars[x])
	return x
}

// stateFunction ties the free result of f to its arguments, by rows that hold once their literals are true.
func (e *encoder) stateFunction(f *function) error {
	hull := interval{math.Inf(1), math.Inf(-1)}
	for _, x := range f.args {
		hull = interval{min(hull.lo, e.vars[x].least), max(hull.hi, e.vars[x].greatest)}
	}
	switch f.operation {
	case product, quotient:
		return e.stateProduct(f)
	case twin:
		e.stateTwin(f)
	case element:
		e.freeResult(f, hull)
		e.stateElement(f)
	default:
		e.freeResult(f, hull)
		sign, cases := map[operation]float64{maximum: 1, minimum: -1}[f.operation], model.Clause{}
		for i, x := range f.args {
			reached := model.True
			switch {
			case len(f.args) == 2 && i == 1:
				reached = cases.Lits[0].Not()
			case len(f.args) > 1:
				reached = e.m.NewBool()
			}
			e.state(model.True, model.AtMost, e.Sum(Term{sign, x}, Term{-sign, f.result}))
			e.state(reached, model.AtMost, e.Sum(Term{-sign, x}, Term{sign, f.result}))
			cases.Lits = append(cases.Lits, reached)
		}
		e.m.Add(cases)
	}
	return nil
}

// freeResult takes bounds that the result cannot pass. They are widened, so that no solution comes to rest on them.
func (e *encoder) freeResult(f *function, within interval) {
	r := &e.vars[f.result]
	r.least, r.greatest = within.lo-1e-9*math.Abs(within.lo), within.hi+1e-9*math.Abs(within.hi)
	if !(r.least <= r.greatest) {
		r.least, r.greatest = math.Inf(-1), math.Inf(1)
	}
	e.setFree(r)
}

func (e *encoder) stateElement(f *function) {
	areConstant, lookup := true, e.Sum(Term{-1, f.result})
	for _, x := range f.args {
		areConstant = areConstant && e.vars[x].lo == e.vars[x].hi
	}
	e.m.Imply(f.defined, model.Member{X: f.index, Set: model.Interval(0, int64(len(f.args))-1)})
	for i, x := range f.args {
		picked := e.m.NewBool()
		e.m.Reify(picked, model.Linear{Terms: []model.View{f.index}, Relation: model.Equal, Bound: int64(i)})
		if areConstant {
			lookup.Ints = append(lookup.Ints, model.IntTerm{Coef: e.vars[x].lo, X: picked.View()})
		} else {
			e.state(picked, model.Equal, e.Sum(Term{1, x}, Term{-1, f.result}))
		}
	}
	if areConstant {
		e.state(f.defined, model.Equal, lookup)
	}
}

// stateProduct takes a product, or a quotient as the product that undoes it. One factor must be exact.
func (e *encoder) stateProduct(f *function) error {
	x, n, whole := f.args[0], f.args[1], f.result
	if f.operation == product && (e.vars[n].isFree || e.vars[x].lo == e.vars[x].hi) {
		x, n = n, x
	}
	factor := e.vars[n]
	if factor.isFree {
		return ErrNonlinear
	}
	within := e.vars[x].inferred().times(factor.inferred())
	if f.operation == quotient {
		least := max(factor.least, -factor.greatest, toFloat(factor.unit))
		within = e.vars[x].inferred().times(interval{-1 / least, 1 / least})
		x, whole = f.result, x
	}
	e.freeResult(f, within)
	sum := e.Sum(append(e.multiples(x, &factor), Term{-1, whole})...)
	e.state(f.defined, model.Equal, sum)
	return nil
}

// multiples returns terms that add up to x times an exact factor. Each binary digit of the factor switches a copy of x.
func (e *encoder) multiples(x Var, factor *variable) []Term {
	const widest = 1 << 30
	if factor.lo == factor.hi {
		return []Term{{factor.lo, x}}
	}
	lo, hi := e.stepBounds(factor.steps)
	if factor.inferred().size() > largestBound {
		lo, hi = min(max(lo, -widest), hi), max(min(hi, widest), lo)
		e.cut++
	}
	// The digits count from the value nearest to 0, each way, so that no large terms cancel.
	from, unit := min(max(0, lo), hi), toFloat(factor.unit)
	terms := []Term{{float64(from) * unit, x}}
	digits := model.Linear{Terms: []model.View{factor.steps.Neg()}, Relation: model.Equal, Bound: -from}
	isAbove := model.True
	if lo < from && from < hi {
		isAbove = e.m.NewBool()
	}
	for _, side := range [...]struct{ sign, reach int64 }{{1, hi - from}, {-1, from - lo}} {
		for k := range bits.Len64(uint64(side.reach)) {
			digit, weight := e.m.NewBool(), side.sign<<k
			if isAbove != model.True {
				e.m.Add(model.Clause{Lits: []model.Lit{digit.Not(), isAbove ^ model.Lit((1-side.sign)/2)}})
			}
			switched := e.newFree(interval{min(0, e.vars[x].least), max(0, e.vars[x].greatest)})
			e.state(digit, model.Equal, e.Sum(Term{1, switched}, Term{-1, x}))
			e.state(digit.Not(), model.Equal, e.Sum(Term{1, switched}))
			terms, digits.Terms = append(terms, Term{float64(weight) * unit, switched}), append(digits.Terms, digit.Times(weight))
		}
	}
	e.m.Add(digits)
	return terms
}

// stateTwin gives a free float the number of the nearest of some fine steps, which a restart can copy.
func (e *encoder) stateTwin(f *function) {
	const mostSteps, share = 1 << 39, 1.0 / 64
	x := &e.vars[f.args[0]]
	size := x.inferred().size()
	if size > largestBound {
		size = AssumedBound
		e.cut++
	}
	unit := toFloat(powerOfTen(max(share*e.tolerance(), size/mostSteps)))
	reach := int64(size/unit) + 1
	offSteps := func(x Var) model.FloatSum {
		v := &e.vars[x]
		if v.steps.Coef == 0 {
			v.steps = e.m.NewInt(model.Interval(-reach, reach)).View()
		}
		return model.FloatSum{Floats: []model.FloatTerm{{Coef: 1, X: v.float}}, Ints: []model.IntTerm{{Coef: -unit, X: v.steps}}}
	}
	off := offSteps(f.args[0])
	e.m.AddRow(model.Row{Sum: off, Bound: unit / 2})
	e.m.AddRow(model.Row{Sum: off.Neg(), Bound: unit / 2})
	e.freeResult(f, interval{-size - 2*unit, size + 2*unit})
	e.state(model.True, model.Equal, offSteps(f.result))
}
