package cp

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Float is a continuous variable, or a linear expression in such and in integers.
// The zero value is the constant 0.
type Float struct {
	operands
	// The value is factor times the sum of the two parts or, without them, the leaf.
	// A sum is spelt out only when it is used, so that to build one takes linear time.
	parts  *[2]Float
	factor float64
	leaf   model.FloatSum
}

// A Number is what can be compared, and what can stand for a [Float].
type Number interface{ Operand | float64 | Float }

// An Expression is an [Int], a [Bool] or a [Float].
type Expression interface{ Float() Float }

// Float adds a continuous variable from lo to hi, which may be infinite.
func (m *Model) Float(name string, lo, hi float64) Float {
	if !(lo <= hi && lo <= model.MaxFloat && hi >= -model.MaxFloat) {
		m.fail("variable %q has the range %g..%g: give one that is not empty", name, lo, hi)
		lo, hi = 0, 0
	}
	m.floats, m.hasVariables = append(m.floats, variable{name: name, owner: m.scope}), true
	return Float{operands: m.operands(), factor: 1, leaf: model.FloatSum{Floats: []model.FloatTerm{{Coef: 1, X: m.base.NewFloat(lo, hi)}}}}
}

// Floats is [Model.Ints] for floats.
func (m *Model) Floats(name string, n int, lo, hi float64) []Float {
	return array(m, name, n, func(name string) Float { return m.Float(name, lo, hi) })
}

// Float returns x.
func (x Float) Float() Float { return x }

// Float returns x as a float.
func (x Int) Float() Float {
	f := Float{operands: x.operands, factor: 1}
	for _, t := range append(x.terms(), model.Const(x.constant)) {
		f.leaf.Ints = append(f.leaf.Ints, model.IntTerm{Coef: 1, X: t})
	}
	return f
}

// Float returns 1 where b is true, and else 0.
func (b Bool) Float() Float { return b.Int().Float() }

func toFloat[T Number](x T) Float {
	if f, ok := any(x).(float64); ok {
		return Const(1).Float().Times(f)
	}
	if whole, ok := asInt(x); ok {
		return whole.Float()
	}
	return any(x).(Float)
}

// Times returns factor*x.
func (x Float) Times(factor float64) Float {
	if x.factor *= factor; !(math.Abs(x.factor) <= model.MaxFloat) {
		x.fail("a coefficient is %g: give a number up to 1e100 in size", x.factor)
	}
	return x
}

// Plus returns x+y.
func (x Float) Plus(y Expression) Float {
	sum := Float{operands: x.operands, parts: &[2]Float{x, y.Float()}, factor: 1}
	sum.join(sum.parts[1].operands)
	return sum
}

// Minus returns x-y.
func (x Float) Minus(y Expression) Float { return x.Plus(y.Float().Times(-1)) }

// FloatSum is [Sum] for floats.
func FloatSum[T Number](xs ...T) (sum Float) {
	for _, x := range xs {
		sum = sum.Plus(toFloat(x))
	}
	return sum
}

// FloatDot is [Dot] for weights that need not be whole.
func FloatDot[T Number](weights []float64, xs []T) (sum Float) {
	if len(weights) != len(xs) {
		sum.fail("FloatDot has %d weights for %d terms", len(weights), len(xs))
		return sum
	}
	for i, x := range xs {
		sum = sum.Plus(toFloat(x).Times(weights[i]))
	}
	return sum
}

// sum spells x out.
func (x Float) sum() (sum model.FloatSum) {
	for pending := []Float{x}; len(pending) > 0; {
		x, pending = pending[len(pending)-1], pending[:len(pending)-1]
		if x.parts != nil {
			pending = append(pending, x.parts[1].Times(x.factor), x.parts[0].Times(x.factor))
		}
		for _, t := range x.leaf.Floats {
			sum.Floats = append(sum.Floats, model.FloatTerm{Coef: x.factor * t.Coef, X: t.X})
		}
		for _, t := range x.leaf.Ints {
			sum.Ints = append(sum.Ints, model.IntTerm{Coef: x.factor * t.Coef, X: t.X})
		}
	}
	return sum
}

// compareFloats says that x stands in a relation to 0.
func compareFloats(x Float, r model.Relation) Bool {
	return Bool{operands: x.operands, negation: model.False, relation: &relation{row: &model.Row{Sum: x.sum(), Relation: r}}}
}

// reifyRow is [operands.reify] for a row.
func (o *operands) reifyRow(r model.Row) model.Lit {
	switch {
	case o.err != nil || o.m == nil && !r.Holds(constants, nil, model.DefaultTolerance):
		return model.False
	case o.m == nil:
		return model.True
	}
	o.newest = o.m.newVariable(variable{name: "a comparison of floats", isBool: true}, model.Interval(0, 1))
	r.If, r.Iff = o.newest.Lit(), true
	o.m.base.AddRow(r)
	return r.If
}

// Float returns the value of x.
func (s *Solution) Float(x Float) float64 {
	s.check(x.operands)
	sum := x.sum()
	s.cover(append(mapped(sum.Ints, func(t model.IntTerm) model.View { return t.X }), x.defined.View()))
	if !s.values.IsTrue(x.defined) || slices.ContainsFunc(sum.Floats, func(t model.FloatTerm) bool { return int(t.X) >= len(s.floats) }) {
		panic("cp: a float has no value in this solution")
	}
	return sum.Value(s.values, s.floats)
}

// Floats returns the value of each of xs.
func (s *Solution) Floats(xs []Float) []float64 { return mapped(xs, s.Float) }

// FloatObjective is [Solution.Objective] for an objective of any kind.
func (s *Solution) FloatObjective() float64 {
	s.check(operands{})
	return s.floatObjective
}
