package cp

import (
	"fmt"
	"math"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// An Int is an integer variable or expression. The zero value is the constant 0.
//
// An expression such as a quotient may lack a value. The comparison or the global
// constraint that it stands in is then false.
type Int struct {
	operands
	// The value is constant plus the first count of the shared terms, which have no offsets.
	shared   *[]model.View
	count    int
	constant int64
}

// An Operand is what can stand for an [Int]. A [Bool] counts as 0 or 1.
type Operand interface{ int | int64 | Int | Bool }

// An Integer is an [Int] or a [Bool].
type Integer interface{ Int() Int }

// Int returns x.
func (x Int) Int() Int { return x }

// Const returns c as an expression, for a list that also has variables.
func Const(c int) Int { return toInt(c) }

func toInt[T Operand](x T) Int {
	whole, _ := asInt(x)
	return whole
}

// asInt reports whether x is an [Operand].
func asInt[T Number](x T) (Int, bool) {
	switch x := any(x).(type) {
	case int:
		return intOf(operands{}, model.Const(int64(x))), true
	case int64:
		return intOf(operands{}, model.Const(x)), true
	case Bool:
		return x.Int(), true
	case Int:
		return x, true
	}
	return Int{}, false
}

func intOf(o operands, x model.View) Int {
	if x.Offset == math.MinInt64 {
		o.fail("a constant is -2^63, which has no negation")
	}
	if x.Coef == 0 {
		return Int{operands: o, constant: x.Offset}
	}
	if x.Var == model.True.Var() {
		return Int{operands: o, constant: constants.Value(x)}
	}
	return Int{o, &[]model.View{x.Var.Times(x.Coef)}, 1, x.Offset}
}

func (x Int) terms() []model.View {
	if x.count == 0 {
		return nil
	}
	return (*x.shared)[:x.count:x.count]
}

func (x Int) valueAt(a model.Assignment) int64 {
	return x.constant + model.Objective{Terms: x.terms()}.Cost(a)
}

// String writes x with the names of its variables, and cuts a long sum short.
func (x Int) String() string {
	const shown = 4
	var terms []string
	for _, t := range x.terms()[:min(x.count, shown)] {
		if terms = append(terms, x.m.variables[t.Var].name); t.Coef != 1 {
			terms[len(terms)-1] = fmt.Sprint(t.Coef, "*", terms[len(terms)-1])
		}
	}
	if x.count > shown {
		terms = append(terms, "...")
	} else if x.constant != 0 || x.count == 0 {
		terms = append(terms, fmt.Sprint(x.constant))
	}
	return strings.ReplaceAll(strings.Join(terms, " + "), "+ -", "- ")
}

func (x Int) plus(y Int) Int {
	if x.count < y.count {
		x, y = y, x
	}
	if x.join(y.operands); x.err != nil {
		return Int{operands: x.operands}
	}
	constant := exact.SaturatingAdd(x.constant, y.constant)
	if max(constant, -constant) == math.MaxInt64 {
		x.fail("the sum of %s and %s passes 64 bits", x, y)
	}
	if x.constant = constant; y.count == 0 {
		return x
	}
	// A sum that grows in a loop extends its terms in place, or it would take quadratic time.
	if x.count != len(*x.shared) || x.count == 1 {
		terms := x.terms()
		x.shared = &terms
	}
	*x.shared = append(*x.shared, y.terms()...)
	x.count += y.count
	return x
}

func (x Int) times(factor int64) Int {
	result := Int{operands: x.operands}
	scale := func(c int64) int64 {
		product, fits := exact.Mul(c, factor)
		if !fits || product == math.MinInt64 {
			result.fail("%d times %s passes 64 bits", factor, x)
		}
		return product
	}
	terms := mapped(x.terms(), func(t model.View) model.View { return t.Var.Times(scale(t.Coef)) })
	if constant := scale(x.constant); factor != 0 && result.err == nil {
		result.shared, result.count, result.constant = &terms, len(terms), constant
	}
	return result
}

// Add returns a+b.
func Add[A, B Operand](a A, b B) Int { return toInt(a).plus(toInt(b)) }

// Sub returns a-b.
func Sub[A, B Operand](a A, b B) Int { return toInt(a).plus(toInt(b).times(-1)) }

// Sum returns the sum of xs, which for Booleans is the number of true ones.
func Sum[T Operand](xs ...T) (sum Int) {
	for _, x := range xs {
		sum = sum.plus(toInt(x))
	}
	return sum
}

// Dot returns the sum of weights[i]*xs[i].
func Dot[W, T Operand](weights []W, xs []T) (sum Int) {
	if len(weights) != len(xs) {
		sum.fail("Dot has %d weights for %d terms", len(weights), len(xs))
		return sum
	}
	for i, x := range xs {
		sum = sum.plus(Mul(weights[i], x))
	}
	return sum
}
