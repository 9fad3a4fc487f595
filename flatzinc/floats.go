package flatzinc

import (
	"errors"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/floats"
	"github.com/clingcon-go/clingcon-go/model"
)

// floatBuiltins has the predicates over floats that are linear, piece by piece.
var floatBuiltins = map[string]builtin{
	"float_eq": compareFloats(model.Equal, 1),
	"float_ne": compareFloats(model.NotEqual, 1),
	"float_le": compareFloats(model.AtMost, 1),
	"float_lt": compareFloats(model.Below, 1),
	"float_ge": compareFloats(model.AtMost, -1),
	"float_gt": compareFloats(model.Below, -1),

	"float_lin_eq": floatSum(model.Equal, 1),
	"float_lin_ne": floatSum(model.NotEqual, 1),
	"float_lin_le": floatSum(model.AtMost, 1),
	"float_lin_lt": floatSum(model.Below, 1),
	"float_lin_ge": floatSum(model.AtMost, -1),
	"float_lin_gt": floatSum(model.Below, -1),

	"float_plus":   floatEquation(1, 1, -1),
	"float_minus":  floatEquation(1, -1, -1),
	"float_negate": floatEquation(1, 1),
	"int2float":    {2, func(c *Call) { c.floatsEqual(c.system().OfInt(c.View(0)), c.floatAt(1)) }},

	"float_times": {3, func(c *Call) { c.floatsEqual(c.system().Product(c.floatAt(0), c.floatAt(1)), c.floatAt(2)) }},
	"float_div":   {3, floatQuotient},

	"float_abs":           {2, floatAbs},
	"float_max":           {3, func(c *Call) { c.extremum(c.system().Maximum, c.floatAt(2), c.floatAt(0), c.floatAt(1)) }},
	"float_min":           {3, func(c *Call) { c.extremum(c.system().Minimum, c.floatAt(2), c.floatAt(0), c.floatAt(1)) }},
	"array_float_maximum": {2, func(c *Call) { c.extremum(c.system().Maximum, c.floatAt(0), c.floatArray()...) }},
	"array_float_minimum": {2, func(c *Call) { c.extremum(c.system().Minimum, c.floatAt(0), c.floatArray()...) }},

	"array_float_element":                {3, floatElement},
	"array_var_float_element":            {3, floatElement},
	"array_var_float_element_nonshifted": {3, floatElement},

	"float_in":     {3, func(c *Call) { c.floatIn(c.floatAt(0), floatRange{c.bound(1, c.arg(1)), c.bound(2, c.arg(2))}) }},
	"float_dom":    {2, floatDom},
	"float_set_in": {2, floatSetIn},

	"float_floor": {2, func(c *Call) { c.postAll(c.rounds(1, 0)...) }},
	"float_ceil":  {2, func(c *Call) { c.postAll(c.rounds(-1, 0)...) }},
	"float_round": {2, floatRound},
}

// nonlinear has the other standard predicates over floats.
var nonlinear = []string{
	"float_sqrt", "float_exp", "float_ln", "float_log10", "float_log2", "float_pow", "float_pow_fixed",
	"float_sin", "float_cos", "float_tan", "float_asin", "float_acos", "float_atan",
	"float_sinh", "float_cosh", "float_tanh", "float_asinh", "float_acosh", "float_atanh",
}

// refuseNonlinear fails with a hint on what to write instead.
func (c *Call) refuseNonlinear(hint string) {
	if c.label.path == "" {
		hint += ` ("minizinc --keep-paths" shows its line in the model)`
	}
	c.fail("it is not linear, and floats are solved only in linear constraints; %s", hint)
}

const (
	functionHint = "look its values up in an array over an integer, or use piecewise_linear"
	factorHint   = "make one factor, or the divisor, a constant or a bounded integer"
)

// system returns the floats of the problem, which it starts if there are none.
func (l *loader) system() *floats.System {
	if l.floats == nil {
		l.floats = floats.New(l.m)
		l.floats.Place = l.place
	}
	return l.floats
}

func (c *Call) addFloats() {
	for _, v := range c.d.floats {
		c.floatVars = append(c.floatVars, c.system().NewVar(v.lo, v.hi))
	}
	for i, v := range c.d.floats {
		for _, domain := range v.gapped {
			c.floatIn(c.floatVars[i], c.d.floatRanges(domain)...)
		}
	}
}

// encodeFloats gives the floats to the model, once all constraints are known.
func (c *Call) encodeFloats() {
	if c.floats == nil {
		return
	}
	err := c.floats.Encode(c.d.ctx, c.unbounded.Bounds)
	if refused, ok := errors.AsType[*floats.Error](err); ok {
		c.take(c.d.constraints[refused.Place.Item])
		c.refuseNonlinear(factorHint)
	} else if err != nil {
		failAt(c.d.line, "%w", err)
	}
	// Bounds that came of rounding, or of a range assumed for floats, would pass for proven.
	if c.floats.IsExact() {
		c.inferBounds()
	}
}

func (c *Call) floatAt(i int) floats.Var { return c.float(i, c.arg(i)) }

// floatArray returns the second argument, which is where each builtin has its array.
func (c *Call) floatArray() []floats.Var { return shared(c, 1, c.sharedFloats, c.float) }

func (c *Call) float(i int, o operand) floats.Var {
	switch {
	case o.kind() == floatVar:
		return c.floatVars[o.payload()]
	case o.kind() != floatConst && !o.isIntegerConst():
		c.mismatch(i, "a float", o)
	}
	return c.system().Const(c.number(i, o))
}

// number takes a finite constant.
func (c *Call) number(i int, o operand) float64 {
	value := c.bound(i, o)
	if math.IsInf(value, 0) {
		c.fail("a float must be finite")
	}
	return value
}

// bound takes a constant that may be infinite.
func (c *Call) bound(i int, o operand) float64 {
	if o.kind() != floatConst && !o.isIntegerConst() {
		c.mismatch(i, "a constant float", o)
	}
	return c.d.float(o)
}

// postRow posts a row as the whole meaning of the call.
func (c *Call) postRow(relation model.Relation, bound float64, terms ...floats.Term) {
	c.system().Add(floats.Row{Terms: terms, Relation: relation, Bound: bound, If: c.condition, Iff: c.iff})
	c.settle()
}

// rowLiteral returns a literal that is true exactly when a row holds.
func (c *Call) rowLiteral(relation model.Relation, bound float64, terms ...floats.Term) model.Lit {
	l := c.m.NewBool()
	c.system().Add(floats.Row{Terms: terms, Relation: relation, Bound: bound, If: l, Iff: true})
	return l
}

func times(coef float64, x floats.Var) floats.Term { return floats.Term{Coef: coef, X: x} }

func (c *Call) floatsEqual(x, y floats.Var) { c.postRow(model.Equal, 0, times(1, x), times(-1, y)) }

func compareFloats(relation model.Relation, sign float64) builtin {
	return builtin{2, func(c *Call) { c.postRow(relation, 0, times(sign, c.floatAt(0)), times(-sign, c.floatAt(1))) }}
}

func floatSum(relation model.Relation, sign float64) builtin {
	return builtin{3, func(c *Call) {
		c.sameLength(0, 1)
		coefs, terms := c.array(0), make([]floats.Term, len(c.array(0)))
		for j, x := range c.floatArray() {
			terms[j] = times(sign*c.number(0, coefs[j]), x)
		}
		c.postRow(relation, sign*c.number(2, c.arg(2)), terms...)
	}}
}

// floatEquation says that the arguments, times coefs, add up to 0.
func floatEquation(coefs ...float64) builtin {
	return builtin{len(coefs), func(c *Call) {
		terms := make([]floats.Term, len(coefs))
		for i, coef := range coefs {
			terms[i] = times(coef, c.floatAt(i))
		}
		c.postRow(model.Equal, 0, terms...)
	}}
}

func floatAbs(c *Call) {
	x, s := c.floatAt(0), c.system()
	c.floatsEqual(s.Maximum(x, s.Product(s.Const(-1), x)), c.floatAt(1))
}

func (c *Call) extremum(of func(...floats.Var) floats.Var, result floats.Var, args ...floats.Var) {
	if len(args) == 0 {
		c.postClause()
		return
	}
	c.floatsEqual(of(args...), result)
}

// postPartial posts that a function is defined and has some result.
func (c *Call) postPartial(defined model.Lit, value, result floats.Var) {
	if !c.iff {
		c.postClause(defined)
		c.floatsEqual(value, result)
		return
	}
	c.postAll(defined, c.rowLiteral(model.Equal, 0, times(1, value), times(-1, result)))
}

func floatQuotient(c *Call) {
	divisor := c.floatAt(1)
	defined := c.rowLiteral(model.NotEqual, 0, times(1, divisor))
	c.postPartial(defined, c.system().Quotient(c.floatAt(0), divisor, defined), c.floatAt(2))
}

func floatElement(c *Call) {
	entries, result := c.floatArray(), c.floatAt(2)
	if len(entries) == 0 {
		c.postClause()
		return
	}
	index, defined := c.index(c.View(0), 1, len(entries)), model.True
	if c.condition != model.True {
		defined = c.literal(model.Member{X: index, Set: model.Interval(0, int64(len(entries))-1)})
	}
	c.postPartial(defined, c.system().Element(index, entries, defined), result)
}

func floatDom(c *Call) {
	bounds := convert(c, 1, c.bound)
	if len(bounds)%2 != 0 {
		c.fail("argument 2 needs pairs of bounds, not %d numbers", len(bounds))
	}
	var ranges []floatRange
	for pair := range slices.Chunk(bounds, 2) {
		ranges = append(ranges, floatRange{pair[0], pair[1]})
	}
	c.floatIn(c.floatAt(0), ranges...)
}

func floatSetIn(c *Call) {
	if k := c.arg(1).kind(); k != floatSet && k != setConst {
		c.mismatch(1, "a constant set of floats", c.arg(1))
	}
	c.floatIn(c.floatAt(0), c.d.floatRanges(c.arg(1))...)
}

// floatIn posts that x is in one of some ranges.
func (c *Call) floatIn(x floats.Var, ranges ...floatRange) {
	ranges = slices.DeleteFunc(slices.Clone(ranges), func(r floatRange) bool { return r.lo > r.hi || r.lo == r.hi && math.IsInf(r.lo, 0) })
	s := c.system()
	if c.condition == model.True && len(ranges) > 0 && !slices.ContainsFunc(ranges, func(r floatRange) bool { return r.lo < r.hi }) {
		// A choice among points is a function of an integer, and so is exact.
		points := make([]floats.Var, len(ranges))
		for i, r := range ranges {
			points[i] = s.Const(r.lo)
		}
		c.floatsEqual(s.Element(c.m.NewInt(model.Interval(0, int64(len(points))-1)).View(), points, model.True), x)
		return
	}
	var cases []model.Lit
	for _, r := range ranges {
		var sides []model.Lit
		for _, side := range [...]struct{ sign, bound float64 }{{-1, -r.lo}, {1, r.hi}} {
			switch {
			case math.IsInf(side.bound, 1):
			case len(ranges) == 1 && !c.iff:
				c.postRow(model.AtMost, side.bound, times(side.sign, x))
			default:
				sides = append(sides, c.rowLiteral(model.AtMost, side.bound, times(side.sign, x)))
			}
		}
		cases = append(cases, c.and(sides...))
	}
	c.postClause(cases...)
}

// rounds returns literals that together say that the integer argument is
// sign*floor(sign*x + shift), for the float argument x.
func (c *Call) rounds(sign, shift float64) []model.Lit {
	x, n := c.floatAt(0), c.system().OfInt(c.View(1))
	return []model.Lit{
		c.rowLiteral(model.AtMost, shift, times(sign, n), times(-sign, x)),
		c.rowLiteral(model.Below, 1-shift, times(sign, x), times(-sign, n)),
	}
}

// floatRound rounds a half away from zero.
func floatRound(c *Call) {
	negative := c.rowLiteral(model.Below, 0, times(1, c.floatAt(0)))
	c.postClause(c.and(append(c.rounds(1, 0.5), negative.Not())...), c.and(append(c.rounds(-1, 0.5), negative)...))
}
