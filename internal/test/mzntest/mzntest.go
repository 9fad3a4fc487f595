// Package mzntest makes small random MiniZinc models, solves them by brute
// force from the meaning of each operator, and shrinks those that show a fault.
package mzntest

import (
	"fmt"
	"slices"
	"strings"
)

// A Model prints as MiniZinc. Its output item shows the value of each variable
// on one line, and then the objective, if it has one.
type Model struct {
	variables   []variable
	constraints []*expression
	// objective, unless nil, is maximised or minimised.
	objective *expression
	maximize  bool
	search    string
	// Large tells that it may have values far beyond 32 bits. MiniZinc's standard
	// library then takes for ever over some globals.
	Large bool
}

type variable struct {
	name, declaration string
	sort              sort
	values            []int64
}

var shown = map[sort]string{
	boolean:  "bool2int(fix(#))",
	integer:  "fix(#)",
	set:      fmt.Sprintf("sum([pow(2, e - %d) | e in fix(#)])", leastMember),
	optional: fmt.Sprintf("if occurs(fix(#)) then deopt(fix(#)) else %d endif", absent),
}

func (m *Model) String() string {
	var text strings.Builder
	var output []string
	for _, v := range m.variables {
		fmt.Fprintf(&text, "var %s;\n", v.declaration)
		output = append(output, strings.ReplaceAll(shown[v.sort], "#", v.name))
	}
	for _, c := range m.constraints {
		fmt.Fprintf(&text, "constraint %s;\n", c)
	}
	goal := "satisfy"
	if m.objective != nil {
		fmt.Fprintf(&text, "var int: cost = %s;\n", m.objective)
		goal, output = []string{"minimize cost", "maximize cost"}[truth(m.maximize)], append(output, "fix(cost)")
	}
	fmt.Fprintf(&text, "solve %s %s;\noutput [join(\",\", [show(v) | v in [%s]])];\n", m.search, goal, strings.Join(output, ", "))
	for _, g := range globals {
		name, _, _ := strings.Cut(g.text, "(")
		if line := fmt.Sprintf("include \"%s.mzn\";\n", name); strings.Contains(text.String(), "("+name+"(") && !strings.Contains(text.String(), line) {
			text.WriteString(line)
		}
	}
	if strings.Contains(text.String(), "(cumulative(") {
		text.WriteString("include \"cumulative_opt.mzn\";\n")
	}
	return text.String()
}

// Keeping returns m with only the constraints that print on some lines.
func (m *Model) Keeping(lines []int) *Model {
	kept, first := *m, 1
	for _, v := range m.variables {
		first += 1 + strings.Count(v.declaration, "\n")
	}
	kept.constraints = nil
	for i, c := range m.constraints {
		if slices.Contains(lines, first+i) {
			kept.constraints = append(kept.constraints, c)
		}
	}
	return &kept
}

// Optimizes reports whether m has an objective.
func (m *Model) Optimizes() bool { return m.objective != nil }

// Solutions returns, sorted, the output line of each solution, or of each optimal
// one. It reports false if some expression can get too large for a fair test.
func (m *Model) Solutions() (lines []string, ok bool) {
	assignment, tooLarge := make([]int64, len(m.variables)), false
	var best int64
	var extend func(i int)
	extend = func(i int) {
		if i < len(assignment) {
			for _, assignment[i] = range m.variables[i].values {
				extend(i + 1)
			}
			return
		}
		holds, line := true, list(assignment)
		for _, c := range m.constraints {
			holds = c.value(assignment, &tooLarge) == 1 && holds
		}
		if m.objective != nil {
			cost := m.objective.value(assignment, &tooLarge)
			if holds && (lines == nil || cost != best && cost > best == m.maximize) {
				best, lines = cost, nil
			}
			holds, line = holds && cost == best, fmt.Sprint(line, ",", cost)
		}
		if holds {
			lines = append(lines, line)
		}
	}
	extend(0)
	slices.Sort(lines)
	return lines, !tooLarge
}
