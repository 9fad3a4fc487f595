package mzntest

import (
	"fmt"
	"math/bits"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/exact"
)

// A sort is the type of an expression. Every value is an int64: a Boolean is 0
// or 1, and a set has bit i for the member leastMember+i.
type sort byte

const (
	boolean  sort = 'b'
	integer  sort = 'i'
	set      sort = 's'
	optional sort = 'o' // an integer or absent
	partial  sort = 'p' // an integer or undefined, which makes its comparison false
)

const (
	absent, undefined       = 99, -1 << 63
	leastMember, setMembers = -1, 4
	// largest bounds the values of a model that is of use.
	largest = 1 << 60
	// MiniZinc takes time in proportion to the range of a modulus.
	remainder, largestModulus = "# mod #", 1 << 20
)

// An operator is a way to build an expression, with its meaning.
type operator struct {
	result sort
	// operands has the sort of each operand, and text a # in its place.
	operands, text string
	evaluate       func(v []int64) int64
}

// An expression is an operator with its operands, a variable or a constant.
type expression struct {
	operator
	args []*expression
	// leaf, unless nil, gives the value under an assignment.
	leaf func(assignment []int64) int64
}

func constant(s sort, value int64) *expression {
	text := fmt.Sprintf("(%d)", value)
	switch s {
	case boolean:
		text = fmt.Sprint(value == 1)
	case set:
		text = "{" + list(members(value)) + "}"
	}
	return &expression{operator: operator{result: s, text: text}, leaf: func([]int64) int64 { return value }}
}

func (e *expression) String() string {
	text := e.text
	for _, arg := range e.args {
		text = strings.Replace(text, "#", arg.String(), 1)
	}
	if len(e.args) == 0 {
		return text
	}
	return "(" + text + ")"
}

// value sets tooLarge if some part is beyond what MiniZinc can be trusted with.
func (e *expression) value(assignment []int64, tooLarge *bool) int64 {
	if e.leaf != nil {
		return e.leaf(assignment)
	}
	values := make([]int64, len(e.args))
	for i, arg := range e.args {
		values[i] = arg.value(assignment, tooLarge)
	}
	if slices.Contains(values, undefined) {
		return 0
	}
	v := e.evaluate(values)
	if v != undefined && exact.Abs(v) > largest || e.text == remainder && exact.Abs(values[1]) > largestModulus {
		*tooLarge = true
		return 0
	}
	return v
}

func truth(holds bool) int64 {
	if holds {
		return 1
	}
	return 0
}

func predicate(operands, text string, holds func(v []int64) bool) operator {
	return operator{boolean, operands, text, func(v []int64) int64 { return truth(holds(v)) }}
}

func times(a, b int64) int64 {
	if product, fits := exact.Mul(a, b); fits {
		return product
	}
	return largest + 1
}

func divided(a, b int64, by func(a, b int64) int64) int64 {
	if b == 0 {
		return undefined
	}
	return by(a, b)
}

func entry(index int64, array ...int64) int64 {
	if index < 0 || index >= int64(len(array)) {
		return undefined
	}
	return array[index]
}

func choose(v []int64) int64 { return v[2-v[0]] }

func members(s int64) (values []int64) {
	for i := range int64(setMembers) {
		if s>>i&1 == 1 {
			values = append(values, leastMember+i)
		}
	}
	return values
}

func list(values []int64) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(values), "[]"), " ", ",")
}

func orElse(v, neutral int64) int64 {
	if v == absent {
		return neutral
	}
	return v
}

var builtins = []operator{
	{integer, "ii", "# + #", func(v []int64) int64 { return v[0] + v[1] }},
	{integer, "ii", "# - #", func(v []int64) int64 { return v[0] - v[1] }},
	{integer, "iii", "3 * # - 2 * # + #", func(v []int64) int64 { return 3*v[0] - 2*v[1] + v[2] }},
	{integer, "ii", "# * #", func(v []int64) int64 { return times(v[0], v[1]) }},
	{integer, "i", "pow(#, 2)", func(v []int64) int64 { return times(v[0], v[0]) }},
	{integer, "ib", "pow(#, 2 + #)", func(v []int64) int64 { return times(times(v[0], v[0]), []int64{1, v[0]}[v[1]]) }},
	{integer, "i", "- #", func(v []int64) int64 { return -v[0] }},
	{integer, "i", "abs(#)", func(v []int64) int64 { return exact.Abs(v[0]) }},
	{integer, "i", "# div -2", func(v []int64) int64 { return v[0] / -2 }},
	{integer, "i", "# mod 3", func(v []int64) int64 { return v[0] % 3 }},
	{integer, "ii", "min(#, #)", slices.Min[[]int64]},
	{integer, "iii", "max([#, #, #])", slices.Max[[]int64]},
	{integer, "b", "bool2int(#)", func(v []int64) int64 { return v[0] }},
	{integer, "bbb", "sum([#, #, #])", func(v []int64) int64 { return v[0] + v[1] + v[2] }},
	{integer, "bii", "if # then # else # endif", choose},
	{integer, "s", "card(# intersect -1..2)", func(v []int64) int64 { return int64(bits.OnesCount64(uint64(v[0]))) }},
	{integer, "oo", "sum([#, #])", func(v []int64) int64 { return orElse(v[0], 0) + orElse(v[1], 0) }},

	{partial, "ii", "# div #", func(v []int64) int64 { return divided(v[0], v[1], func(a, b int64) int64 { return a / b }) }},
	{partial, "ii", remainder, func(v []int64) int64 { return divided(v[0], v[1], func(a, b int64) int64 { return a % b }) }},
	{partial, "iiii", "[#, #, #][#]", func(v []int64) int64 { return entry(v[3]-1, v[:3]...) }},
	{partial, "i", "array1d(-1..3, [2, -1, 2, 0, 5])[#]", func(v []int64) int64 { return entry(v[0]+1, 2, -1, 2, 0, 5) }},
	{partial, "iiiibi", "array2d(0..1, 1..2, [#, #, #, #])[#, #]", func(v []int64) int64 { return entry(v[5]-1, v[2*v[4]:][:2]...) }},

	{set, "ss", "# union #", func(v []int64) int64 { return v[0] | v[1] }},
	{set, "ss", "# intersect #", func(v []int64) int64 { return v[0] & v[1] }},
	{set, "ss", "# diff #", func(v []int64) int64 { return v[0] &^ v[1] }},
	{set, "ss", "# symdiff #", func(v []int64) int64 { return v[0] ^ v[1] }},
	{set, "ssb", "[#, #][1 + #]", func(v []int64) int64 { return v[v[2]] }},

	predicate("ii", "# = #", func(v []int64) bool { return v[0] == v[1] }),
	predicate("ii", "# != #", func(v []int64) bool { return v[0] != v[1] }),
	predicate("ii", "# <= #", func(v []int64) bool { return v[0] <= v[1] }),
	predicate("ii", "# > #", func(v []int64) bool { return v[0] > v[1] }),
	predicate("pi", "# = #", func(v []int64) bool { return v[0] == v[1] }),
	predicate("pi", "# != #", func(v []int64) bool { return v[0] != v[1] }),
	predicate("pi", "# >= #", func(v []int64) bool { return v[0] >= v[1] }),
	predicate("b", "not #", func(v []int64) bool { return v[0] == 0 }),
	predicate("bb", `# /\ #`, func(v []int64) bool { return v[0]&v[1] == 1 }),
	predicate("bb", `# \/ #`, func(v []int64) bool { return v[0]|v[1] == 1 }),
	predicate("bb", "# -> #", func(v []int64) bool { return v[0] <= v[1] }),
	predicate("bb", "# <-> #", func(v []int64) bool { return v[0] == v[1] }),
	predicate("bb", "# < #", func(v []int64) bool { return v[0] < v[1] }),
	predicate("bbb", "xorall([#, #, #])", func(v []int64) bool { return v[0]^v[1]^v[2] == 1 }),
	predicate("bbb", "iffall([#, #, #])", func(v []int64) bool { return v[0]^v[1]^v[2] == 0 }),
	predicate("bbb", "if # then # else # endif", func(v []int64) bool { return choose(v) == 1 }),
	predicate("bbbi", "[#, #, #][#]", func(v []int64) bool { return entry(v[3]-1, v[:3]...) == 1 }),
	predicate("is", "# in #", func(v []int64) bool { return slices.Contains(members(v[1]), v[0]) }),
	predicate("ss", "# = #", func(v []int64) bool { return v[0] == v[1] }),
	predicate("ss", "# != #", func(v []int64) bool { return v[0] != v[1] }),
	predicate("ss", "# subset #", func(v []int64) bool { return v[0]&^v[1] == 0 }),
	predicate("ss", "# < #", func(v []int64) bool { return slices.Compare(members(v[0]), members(v[1])) < 0 }),
	predicate("ss", "# <= #", func(v []int64) bool { return slices.Compare(members(v[0]), members(v[1])) <= 0 }),
	predicate("o", "occurs(#)", func(v []int64) bool { return v[0] != absent }),
	predicate("oo", "# = #", func(v []int64) bool { return v[0] == v[1] }),
	predicate("oi", "# <= #", func(v []int64) bool { return v[0] == absent || v[0] <= v[1] }),
}
