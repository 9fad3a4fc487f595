package cp

import (
	"fmt"
	"strings"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Bool is a Boolean variable or expression, such as a comparison. It is also the
// [Constraint] that it is true. The zero value is the constant false.
type Bool struct {
	operands
	// negation is the literal that is true where the Bool is false. With a relation
	// it is a constant: true if the Bool is the relation's negation.
	negation model.Lit
	relation *relation
}

// A relation gets a literal only once something needs one.
type relation struct {
	// It is one of these two.
	constraint model.Reifiable
	row        *model.Row
	lit        model.Lit
	hasLit     bool
}

func boolOf(o operands, l model.Lit) Bool { return Bool{operands: o, negation: l.Not()} }

func (o *operands) relate(c model.Reifiable) Bool {
	return Bool{operands: *o, negation: model.False, relation: &relation{constraint: c}}
}

func (b Bool) literal() model.Lit {
	r := b.relation
	if r == nil {
		return b.negation.Not()
	}
	if !r.hasLit && r.row != nil {
		r.lit, r.hasLit = b.and(b.defined, b.reifyRow(*r.row)), true
	} else if !r.hasLit {
		r.lit, r.hasLit = b.and(b.defined, b.reify(r.constraint)), true
	}
	if b.negation == model.True {
		return r.lit.Not()
	}
	return r.lit
}

func (b Bool) parts(o *operands) []model.Constraint {
	if r := b.relation; r != nil && !r.hasLit && b.negation == model.False && r.row == nil {
		o.join(b.operands)
		return []model.Constraint{r.constraint}
	}
	return []model.Constraint{model.Clause{Lits: []model.Lit{o.lit(b)}}}
}

// Not returns the negation of b.
func (b Bool) Not() Bool {
	b.negation = b.negation.Not()
	return b
}

// Int returns the integer that is 1 where b is true, and else 0.
func (b Bool) Int() Int {
	var o operands
	l := o.lit(b)
	return intOf(o, l.View())
}

// String names b, or writes it out if it compares integers.
func (b Bool) String() string {
	switch {
	case b.relation != nil && b.negation == model.True:
		return "not " + b.Not().String()
	case b.relation != nil:
		return b.describe(b.relation.constraint)
	case b.negation == model.True:
		return "false"
	case b.negation == model.False:
		return "true"
	case b.negation.Negated():
		return b.m.variables[b.negation.Var()].name
	}
	return "not " + b.Not().String()
}

func (b Bool) describe(c model.Reifiable) string {
	sum, isSum := c.(model.Linear)
	if !isSum || b.m == nil || len(sum.Terms) == 0 {
		return "a condition"
	}
	x, bound, sign := Int{b.operands, &sum.Terms, len(sum.Terms), 0}, sum.Bound, [...]string{"<=", "==", "!="}[sum.Relation]
	if sum.Terms[0].Coef < 0 {
		x, bound, sign = x.times(-1), -bound, strings.Replace(sign, "<", ">", 1)
	}
	return fmt.Sprint(x, " ", sign, " ", bound)
}

// compare says that a stands in a relation to b.
func compare[A, B Number](a A, relation model.Relation, b B) Bool {
	x, isWhole := asInt(a)
	y, isWholeToo := asInt(b)
	if !isWhole || !isWholeToo {
		return compareFloats(toFloat(a).Minus(toFloat(b)), relation)
	}
	if x = Sub(x, y); relation == model.Below {
		x, relation = Add(x, 1), model.AtMost
	}
	return x.relate(model.Linear{Terms: x.terms(), Relation: relation, Bound: -x.constant})
}

// Eq is a == b.
func Eq[A, B Number](a A, b B) Bool { return compare(a, model.Equal, b) }

// Ne is a != b.
func Ne[A, B Number](a A, b B) Bool { return compare(a, model.NotEqual, b) }

// Le is a <= b.
func Le[A, B Number](a A, b B) Bool { return compare(a, model.AtMost, b) }

// Lt is a < b.
func Lt[A, B Number](a A, b B) Bool { return compare(a, model.Below, b) }

// Ge is a >= b.
func Ge[A, B Number](a A, b B) Bool { return Le(b, a) }

// Gt is a > b.
func Gt[A, B Number](a A, b B) Bool { return Lt(b, a) }

// In is true where x has one of the values.
func In(x Int, values ...int) Bool {
	o := new(operands)
	return o.relate(model.Member{X: o.view(x), Set: domainOf(values)})
}

// domainOf leaves out the values that no variable can have.
func domainOf(values []int) model.Domain {
	return model.Values(widened(values)...).Intersect(model.Interval(-model.MaxValue, model.MaxValue))
}

func widened(values []int) []int64 { return mapped(values, func(v int) int64 { return int64(v) }) }

// Or is true where at least one of bs is.
func Or(bs ...Bool) Bool {
	o := new(operands)
	return o.relate(model.Clause{Lits: mapped(bs, o.lit)})
}

// And is true where all of bs are.
func And(bs ...Bool) Bool { return Or(mapped(bs, Bool.Not)...).Not() }

// Xor is true where an odd number of bs are.
func Xor(bs ...Bool) Bool {
	o := new(operands)
	return o.relate(model.Xor{Lits: mapped(bs, o.lit)})
}

// ExactlyOne is true where one of bs is, and no other.
func ExactlyOne(bs ...Bool) Bool { return Eq(Sum(bs...), 1) }

// AtMostOne is true where no two of bs are.
func AtMostOne(bs ...Bool) Bool { return Le(Sum(bs...), 1) }
