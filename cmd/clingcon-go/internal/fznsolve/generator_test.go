package fznsolve_test

import (
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strconv"
	"strings"
)

// A piece is one way for a model to hold, once its integers are fixed: a linear
// program, in which each float is a form.
type piece struct {
	ints   []int64
	floats []form
	system []inequality
}

func (p piece) with(more ...inequality) piece {
	p.system = slices.Concat(p.system, more)
	return p
}

func (p piece) yielding(f form) piece {
	p.floats = append(slices.Clip(p.floats), f)
	return p
}

// A randomModel is FlatZinc, and the pieces that it means. Its floats are f0, f1 and so on.
type randomModel struct {
	*rand.Rand
	declarations, constraints strings.Builder
	pieces                    []piece
	floats                    int
	// numbers has the coefficients to choose from.
	numbers []string
}

const integers, leastInteger, greatestInteger = 2, -1, 2

var numberSets = [][]string{
	{"1", "-1", "2", "-3", "1/2", "3/2", "-5/2"},
	{"1", "-1", "1/10", "-1/5", "3/10", "7/10", "-11/10"},
	{"1", "-1", "1/3", "-2/3", "1/7", "5/6", "7"},
	{"1", "-1", "1000", "-12345/100", "1/1000", "-37/10000", "25"},
}

func newRandomModel(seed uint64, free int) *randomModel {
	m := &randomModel{Rand: rand.New(rand.NewPCG(seed, 0)), pieces: []piece{{}}}
	m.numbers = numberSets[m.IntN(len(numberSets))]
	for i := range integers {
		fmt.Fprintf(&m.declarations, "var %d..%d: n%d :: output_var;\n", leastInteger, greatestInteger, i)
		m.define("float", func(p piece) (cases []piece) {
			for n := int64(leastInteger); n <= greatestInteger; n++ {
				q := p.yielding(constant(big.NewRat(n, 1)))
				q.ints = append(slices.Clip(p.ints), n)
				cases = append(cases, q)
			}
			return cases
		}, "int2float(n%d, @)", i)
	}
	for x := range free {
		lo, hi := big.NewRat(-m.Int64N(40), 10), big.NewRat(1+m.Int64N(12), 4)
		m.define(written(lo)+".."+written(hi), func(p piece) []piece {
			return []piece{p.yielding(unknown(x)).with(inequality{form: constant(lo).minus(unknown(x))}, inequality{form: unknown(x).minus(constant(hi))})}
		}, "")
	}
	for range m.IntN(4) {
		m.addFunction()
	}
	for i := range 1 + m.IntN(3) {
		m.addConstraint(i)
	}
	m.addSum() // the cost
	return m
}

func (m *randomModel) text() string {
	return fmt.Sprintf("%s%ssolve minimize f%d;\n", &m.declarations, &m.constraints, m.floats-1)
}

// written is x as MiniZinc would print it.
func written(x *big.Rat) string {
	f, _ := x.Float64()
	return strconv.FormatFloat(f, 'e', 15, 64)
}

func (m *randomModel) number() *big.Rat {
	x, _ := new(big.Rat).SetString(m.numbers[m.IntN(len(m.numbers))])
	return x
}

// post adds a constraint, which splits each piece into cases.
func (m *randomModel) post(split func(piece) []piece, call string) {
	if call != "" {
		fmt.Fprintf(&m.constraints, "constraint %s;\n", call)
	}
	var pieces []piece
	for _, p := range m.pieces {
		pieces = append(pieces, split(p)...)
	}
	m.pieces = pieces
}

// define adds a float, for which @ stands in the call.
func (m *randomModel) define(domain string, split func(piece) []piece, format string, args ...any) {
	name := fmt.Sprint("f", m.floats)
	fmt.Fprintf(&m.declarations, "var %s: %s :: output_var;\n", domain, name)
	m.post(split, strings.ReplaceAll(fmt.Sprintf(format, args...), "@", name))
	m.floats++
}

// sum returns the coefficients and the floats of a sum, as text, and its value.
func (m *randomModel) sum() (coefs, floats string, value func(piece) form) {
	xs, factors := m.Perm(m.floats)[:min(1+m.IntN(3), m.floats)], []*big.Rat{m.number(), m.number(), m.number()}
	for i, x := range xs {
		coefs, floats = coefs+written(factors[i])+",", floats+fmt.Sprintf("f%d,", x)
	}
	return coefs, floats, func(p piece) form {
		total := constant(new(big.Rat))
		for i, x := range xs {
			total = total.plus(factors[i], p.floats[x])
		}
		return total
	}
}

func (m *randomModel) addSum() {
	coefs, floats, value := m.sum()
	m.define("float", func(p piece) []piece { return []piece{p.yielding(value(p))} }, "float_lin_eq([%s-1.0], [%s@], 0.0)", coefs, floats)
}

func (m *randomModel) addFunction() {
	x, y, n := m.IntN(m.floats), m.IntN(m.floats), m.IntN(integers)
	// either yields a if it is at most b, and b if it is at most a, or else the reverse.
	either := func(p piece, a, b form, reverse bool) []piece {
		first, second := p.with(inequality{form: a.minus(b)}), p.with(inequality{form: b.minus(a)})
		if reverse {
			a, b = b, a
		}
		return []piece{first.yielding(a), second.yielding(b)}
	}
	switch m.IntN(8) {
	case 0:
		m.define("float", func(p piece) []piece { return either(p, p.floats[x], p.floats[y], false) }, "float_min(f%d, f%d, @)", x, y)
	case 1:
		m.define("float", func(p piece) []piece { return either(p, p.floats[x], p.floats[y], true) }, "float_max(f%d, f%d, @)", x, y)
	case 2:
		m.define("float", func(p piece) []piece { return either(p, p.floats[x], p.floats[x].negated(), true) }, "float_abs(f%d, @)", x)
	case 3:
		m.define("float", func(p piece) []piece {
			return []piece{p.yielding(p.floats[x].times(big.NewRat(p.ints[n], 1)))}
		}, "float_times(f%d, f%d, @)", x, n)
	case 4:
		m.define("float", func(p piece) []piece {
			if p.ints[n] == 0 {
				return nil
			}
			return []piece{p.yielding(p.floats[x].times(big.NewRat(1, p.ints[n])))}
		}, "float_div(f%d, f%d, @)", x, n)
	case 5:
		c := m.number()
		m.define("float", func(p piece) []piece {
			if p.ints[n] < 1 {
				return nil
			}
			return []piece{p.yielding([]form{p.floats[x], constant(c)}[p.ints[n]-1])}
		}, "array_var_float_element(n%d, [f%d, %s], @)", n, x, written(c))
	case 6:
		sign := int64(1 - 2*m.IntN(2))
		m.post(func(p piece) []piece {
			rest := p.floats[x].minus(p.floats[n]).times(big.NewRat(sign, 1))
			return []piece{p.with(inequality{form: rest.negated()}, inequality{rest.minus(constant(big.NewRat(1, 1))), true})}
		}, fmt.Sprintf("float_%s(f%d, n%d)", map[int64]string{1: "floor", -1: "ceil"}[sign], x, n))
	default:
		m.addSum()
	}
}

// addConstraint adds a comparison: plain, or tied to whether an integer is positive.
func (m *randomModel) addConstraint(i int) {
	coefs, floats, value := m.sum()
	bound, n := m.number(), m.IntN(integers)
	relation, suffix := []string{"le", "le", "lt", "eq", "ne"}[m.IntN(5)], []string{"", "_reif", "_imp"}[m.IntN(3)]
	call := fmt.Sprintf("float_lin_%s%s([%s], [%s], %s", relation, suffix, coefs, floats, written(bound))
	if suffix != "" {
		fmt.Fprintf(&m.declarations, "var bool: b%d;\n", i)
		fmt.Fprintf(&m.constraints, "constraint int_lt_reif(0, n%d, b%d);\n", n, i)
		call += fmt.Sprint(", b", i)
	}
	m.post(func(p piece) []piece {
		excess, relation := value(p).minus(constant(bound)), relation
		switch {
		case suffix == "" || p.ints[n] > 0:
		case suffix == "_imp":
			return []piece{p}
		default:
			excess, relation = excess.negated(), map[string]string{"le": "lt", "lt": "le", "eq": "ne", "ne": "eq"}[relation]
		}
		switch relation {
		case "eq":
			return []piece{p.with(inequality{form: excess}, inequality{form: excess.negated()})}
		case "ne":
			return []piece{p.with(inequality{excess, true}), p.with(inequality{excess.negated(), true})}
		}
		return []piece{p.with(inequality{excess, relation == "lt"})}
	}, call+")")
}

// optimum returns the infimum of the cost where the integers are wanted, or nil if there is no solution.
func (m *randomModel) optimum(wanted func(ints []int64) bool) (best *big.Rat) {
	for _, p := range m.pieces {
		if !wanted(p.ints) {
			continue
		}
		if least := infimum(p.system, p.floats[m.floats-1]); least != nil && (best == nil || least.Cmp(best) < 0) {
			best = least
		}
	}
	return best
}
