package mzntest

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
)

type generator struct {
	*rand.Rand
	model *Model
}

// Random returns a model that mixes globals, reification, sets, option types,
// holes, aliases and large values. Few of them have no solution.
func Random(random *rand.Rand) *Model {
	g := generator{random, &Model{Large: random.IntN(6) == 0}}
	for _, s := range "iiib" + []string{"i", "ib", "s", "ss", "o", "oo", "so", "b"}[g.IntN(8)] {
		g.declare(sort(s))
	}
	m := g.model
	for wanted := 1 + g.IntN(4); len(m.constraints) < wanted; {
		m.constraints = append(m.constraints, g.expression(boolean, 1+g.IntN(3)))
		if solutions, ok := m.Solutions(); !ok || len(solutions) == 0 && g.IntN(30) > 0 {
			m.constraints = m.constraints[:len(m.constraints)-1]
		}
	}
	if g.IntN(3) == 0 {
		m.objective, m.maximize = g.expression(integer, 2), g.IntN(2) == 0
		if _, ok := m.Solutions(); !ok {
			m.objective = nil
		}
	}
	if g.IntN(2) == 0 {
		m.search = fmt.Sprintf(":: int_search([i0, i2, i1, b3], %s, %s)",
			g.word("input_order first_fail anti_first_fail smallest largest occurrence most_constrained max_regret dom_w_deg"),
			g.word("indomain indomain_min indomain_max indomain_middle indomain_median indomain_random indomain_split "+
				"indomain_reverse_split indomain_interval outdomain_min outdomain_max outdomain_median outdomain_random"))
	}
	return m
}

// RandomInfeasible returns a model with no solution, none of whose constraints is a conjunction.
func RandomInfeasible(random *rand.Rand) *Model {
	g := generator{random, &Model{}}
	for _, s := range "iiib" + []string{"i", "s", "o", "b"}[g.IntN(4)] {
		g.declare(sort(s))
	}
	for m := g.model; ; {
		c := g.expression(boolean, 1+g.IntN(3))
		alone, ok := (&Model{variables: m.variables, constraints: []*expression{c}}).Solutions()
		if !ok || len(alone) == 0 || c.text == `# /\ #` {
			continue
		}
		m.constraints = append(m.constraints, c)
		if solutions, _ := m.Solutions(); len(solutions) == 0 {
			return m
		}
	}
}

func (g generator) word(choices string) string {
	words := strings.Fields(choices)
	return words[g.IntN(len(words))]
}

func (g generator) number() int64 {
	if g.model.Large && g.IntN(4) == 0 {
		return (1<<(28+g.IntN(28)) - g.Int64N(3)) * (1 - 2*g.Int64N(2))
	}
	return g.Int64N(7) - 2
}

func (g generator) declare(s sort) {
	v := variable{name: fmt.Sprintf("%c%d", s, len(g.model.variables)), sort: s}
	var kind string
	switch s {
	case boolean:
		kind, v.values = "bool", []int64{0, 1}
	case set:
		universe := g.Int64N(1<<setMembers-1) + 1
		for subset := range universe + 1 {
			if subset&^universe == 0 {
				v.values = append(v.values, subset)
			}
		}
		kind = "set of {" + list(members(universe)) + "}"
	case optional:
		lo := g.Int64N(3) - 1
		kind, v.values = fmt.Sprintf("opt %d..%d", lo, lo+1), []int64{absent, lo, lo + 1}
	default:
		v.values = []int64{g.number(), g.number(), g.Int64N(3), g.Int64N(3), g.Int64N(3)}
		slices.Sort(v.values)
		v.values = slices.Compact(v.values)
		kind = "{" + list(v.values) + "}"
	}
	v.declaration = kind + ": " + v.name
	if s == integer && g.IntN(8) == 0 {
		v.declaration = fmt.Sprintf("int: %[1]s;\nvar %[2]s: alias%[1]s = %[1]s", v.name, kind)
	}
	g.model.variables = append(g.model.variables, v)
}

func (g generator) expression(s sort, depth int) *expression {
	operators := builtins
	if s == boolean && g.IntN(3) == 0 {
		operators = globals
	}
	operators = slices.DeleteFunc(slices.Clone(operators), func(o operator) bool { return o.result != s })
	if len(operators) == 0 || depth <= 0 && s != partial {
		return g.leaf(s)
	}
	e := &expression{operator: operators[g.IntN(len(operators))]}
	for _, operand := range e.operands {
		below := depth - 1
		if sort(operand) != boolean {
			below -= g.IntN(2)
		}
		e.args = append(e.args, g.expression(sort(operand), below))
	}
	return e
}

func (g generator) leaf(s sort) *expression {
	for _, i := range g.Perm(len(g.model.variables)) {
		if v := g.model.variables[i]; v.sort == s && (s == optional || g.IntN(10) > 0) && (s != integer || g.IntN(2) > 0) {
			return &expression{operator: operator{result: s, text: v.name}, leaf: func(a []int64) int64 { return a[i] }}
		}
	}
	value := g.number()
	switch s {
	case boolean:
		value &= 1
	case set:
		value = 1 + g.Int64N(1<<setMembers-1)
	case optional:
		return g.leaf(integer)
	}
	return constant(s, value)
}
