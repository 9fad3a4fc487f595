package aspif

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// A symbolKind is a kind of symbol; they are in clingo's order.
type symbolKind uint8

const (
	numberSymbol symbolKind = iota
	constantSymbol
	stringSymbol
	functionSymbol
)

// A symbol is the value of a term: x(3) for x(1+2). A tuple is a function
// without a name.
type symbol struct {
	kind    symbolKind
	negated bool
	number  int64
	name    string
	args    []symbol
}

var errOverflow = errors.New("a number does not fit in 64 bits")

func evaluate(x *term) (symbol, error) {
	switch {
	case x.kind == numberTerm:
		return symbol{number: x.number}, nil
	case x.kind == symbolTerm && strings.HasPrefix(x.name, `"`):
		return symbol{kind: stringSymbol, name: x.name}, nil
	case x.kind == symbolTerm || len(x.args) == 0 && x.name != "":
		return symbol{kind: constantSymbol, name: x.name}, nil
	case x.is("+", 1):
		return evaluate(x.args[0])
	case x.is("-", 1):
		s, err := evaluate(x.args[0])
		s.number, s.negated = -s.number, s.kind != numberSymbol && !s.negated
		return s, err
	case x.isOperation():
		n, err := calculate(x)
		return symbol{number: n}, err
	case x.functorID < tupleFunctor:
		return symbol{}, fmt.Errorf("%s is neither a number nor a variable", x)
	}
	s := symbol{kind: functionSymbol, name: x.name, args: make([]symbol, len(x.args))}
	for i, arg := range x.args {
		var err error
		if s.args[i], err = evaluate(arg); err != nil {
			return symbol{}, err
		}
	}
	return s, nil
}

// integer returns the value of a term that has no variable.
func integer(x *term) (int64, error) {
	s, err := evaluate(x)
	if err == nil && s.kind != numberSymbol {
		err = fmt.Errorf("%s must be a number", x)
	}
	return s.number, err
}

// calculate applies a binary operator to numbers. No result is -2^63, so each
// can be negated.
func calculate(x *term) (int64, error) {
	if len(x.args) != 2 || !slices.Contains([]string{"+", "-", "*", "/", `\`, "**"}, x.name) {
		return 0, fmt.Errorf("the operator %s has no meaning in %s", x.name, x)
	}
	a, err := integer(x.args[0])
	if err != nil {
		return 0, err
	}
	b, err := integer(x.args[1])
	if err != nil {
		return 0, err
	}
	switch {
	case x.name == "+":
		return checked(exact.Add(a, b))
	case x.name == "-":
		return checked(exact.Sub(a, b))
	case x.name == "*":
		return checked(exact.Mul(a, b))
	case x.name == "**" && (a != 0 || b >= 0):
		return checked(power(a, b))
	case x.name == "**" || b == 0:
		return 0, fmt.Errorf("%s divides by zero", x)
	case x.name == "/":
		return a / b, nil
	}
	return a % b, nil
}

func checked(n int64, fits bool) (int64, error) {
	if !fits || n == math.MinInt64 {
		return 0, errOverflow
	}
	return n, nil
}

// power rounds towards zero if the exponent is negative.
func power(base, exponent int64) (result int64, fits bool) {
	if exact.Abs(base) <= 1 && exponent != 0 {
		exponent = 2 - exponent&1
	}
	if exponent < 0 {
		return 0, true
	}
	for result, fits = 1, true; exponent > 0 && fits; exponent-- {
		result, fits = exact.Mul(result, base)
	}
	return result, fits
}

func (s symbol) String() string { return string(s.appendTo(nil)) }

func (s symbol) appendTo(b []byte) []byte {
	if s.kind == numberSymbol {
		return strconv.AppendInt(b, s.number, 10)
	}
	if s.negated {
		b = append(b, '-')
	}
	if b = append(b, s.name...); s.kind != functionSymbol {
		return b
	}
	b = append(b, '(')
	for i, arg := range s.args {
		if i > 0 {
			b = append(b, ',')
		}
		b = arg.appendTo(b)
	}
	if s.name == "" && len(s.args) == 1 {
		b = append(b, ',')
	}
	return append(b, ')')
}

func compareSymbols(a, b symbol) int {
	order := cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.number, b.number),
		cmp.Compare(len(a.args), len(b.args)), cmp.Compare(a.name, b.name))
	if order != 0 {
		return order
	}
	return slices.CompareFunc(a.args, b.args, compareSymbols)
}
