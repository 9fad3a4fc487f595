package cp

import (
	"cmp"
	"fmt"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// operands are what an expression or a constraint inherits from its arguments.
// After an error their methods yield harmless constants.
type operands struct {
	// m is nil while all are constants.
	m *scope
	// newest is the latest of the variables behind them that stands for no expression.
	newest model.Var
	// defined is true where each of them has a value.
	defined model.Lit
	err     error
}

func (o *operands) fail(format string, args ...any) {
	if o.err == nil {
		o.err = fmt.Errorf(format, args...)
	}
}

// adopt takes on the model and the error of p, and reports whether all is still well.
func (o *operands) adopt(p operands) bool {
	switch o.newest, o.err = max(o.newest, p.newest), cmp.Or(o.err, p.err); {
	case p.m == nil || o.m.sees(p.m):
	case o.m == nil || p.m.sees(o.m):
		o.m = p.m
	default:
		o.fail("it has a variable of another model")
	}
	return o.err == nil
}

func (o *operands) join(p operands) {
	if o.adopt(p) {
		o.defined = o.and(o.defined, p.defined)
	}
}

func (o *operands) and(a, b model.Lit) model.Lit {
	switch {
	case a == model.True || a == b || b == model.False:
		return b
	case b == model.True || a == model.False:
		return a
	}
	return o.reify(model.Clause{Lits: []model.Lit{a.Not(), b.Not()}}).Not()
}

// reify returns a literal that is true exactly where c holds.
func (o *operands) reify(c model.Reifiable) model.Lit {
	switch {
	case o.err != nil || o.m == nil && !c.Holds(constants):
		return model.False
	case o.m == nil:
		return model.True
	}
	l := o.m.newVariable(variable{name: "a condition", isBool: true, compute: func(a model.Assignment) int64 {
		if c.Holds(a) {
			return 1
		}
		return 0
	}}, model.Interval(0, 1)).Lit()
	o.m.base.Reify(l, c)
	return l
}

// equals returns a literal for x having a value, and the same one each time.
func (o *operands) equals(x model.View, value int64) model.Lit {
	if lo, hi := o.span(x); lo == hi || value < lo || value > hi {
		return o.within(x, model.Values(value))
	}
	if o.m.variables[x.Var].isBool && x == x.Var.View() {
		return [...]model.Lit{x.Var.Lit().Not(), x.Var.Lit()}[value]
	}
	key := equality{x, value}
	if _, isKnown := o.m.equalities[key]; !isKnown && o.err == nil {
		o.m.equalities[key] = o.reify(model.Linear{Terms: []model.View{x}, Relation: model.Equal, Bound: value})
	}
	return o.m.equalities[key]
}

// helper adds a variable that a global constraint may give any value.
func (o *operands) helper(name string, d model.Domain) Int {
	if o.err != nil {
		return Int{operands: *o}
	}
	v := o.m.newVariable(variable{name: name, isHelper: true}, d)
	return intOf(operands{m: o.m, newest: v}, v.View())
}

// constants is an assignment for what has no variables.
var constants = model.Assignment{1}

// lit joins b, and returns it as a literal. That has a truth value everywhere.
func (o *operands) lit(b Bool) model.Lit {
	if !o.adopt(b.operands) {
		return model.False
	}
	l := b.literal()
	if b.relation != nil && b.relation.row != nil {
		o.newest = max(o.newest, l.Var())
	}
	return l
}

// view joins x, and returns it as a view.
func (o *operands) view(x Int) model.View {
	if o.join(x.operands); o.err != nil {
		return model.Const(0)
	}
	lo, hi := o.bounds(x)
	switch terms := x.terms(); {
	case lo == hi:
		return model.Const(lo)
	case len(terms) == 1:
		return terms[0].Plus(x.constant)
	}
	sum := o.m.newVariable(variable{name: x.String(), compute: x.valueAt}, model.Interval(lo, hi)).View()
	o.m.base.Add(model.Linear{Terms: append(x.terms(), sum.Neg()), Relation: model.Equal, Bound: -x.constant})
	return sum
}

// bounds returns those of x, and fails if they are too wide for a variable.
func (o *operands) bounds(x Int) (lo, hi int64) {
	var least, greatest exact.Sum
	least.Add(x.constant)
	greatest.Add(x.constant)
	for _, t := range x.terms() {
		d := x.m.base.Domains[t.Var]
		low, high := d.Min(), d.Max()
		if t.Coef < 0 {
			low, high = high, low
		}
		least.AddProduct(t.Coef, low)
		greatest.AddProduct(t.Coef, high)
	}
	if least.Compare(-model.MaxValue) < 0 || greatest.Compare(model.MaxValue) > 0 {
		o.fail("%s can pass 2^62 in size", x)
		return 0, 0
	}
	lo, _ = least.Int64()
	hi, _ = greatest.Int64()
	return lo, hi
}

// span returns the bounds of a view that [operands.view] made.
func (o *operands) span(x model.View) (lo, hi int64) {
	if x.Coef == 0 {
		return x.Offset, x.Offset
	}
	lo, hi, _ = o.m.base.Bounds(x)
	return lo, hi
}

// views joins some operands, and returns them as views.
func views[T Operand](o *operands, xs []T) []model.View {
	return mapped(xs, func(x T) model.View { return o.view(toInt(x)) })
}
