package fznsolve_test

import (
	"fmt"
	"strings"
	"testing"
)

// flat writes FlatZinc. A ! after a variable marks it as output.
func flat(declarations, constraints, goal string) string {
	text := strings.ReplaceAll(declarations, "!", " :: output_var") + "\n"
	for c := range strings.SplitSeq(constraints, ";") {
		text += "constraint " + c + ";\n"
	}
	return text + "solve " + goal + ";"
}

func TestAnswersAndWarnings(t *testing.T) {
	for name, c := range map[string]struct{ declarations, constraints, goal, want string }{
		"decimals add up exactly": {
			"var 0..9: a!; var 0..9: b; var float: x; var float: y;",
			"int2float(a, x); int2float(b, y); float_lin_eq([0.1, 0.2], [x, y], 0.30000000000000004)", "maximize a", "a=3 complete"},
		"multiples of an irrational tie": {
			"var 1000..9000: a!; var 1000..9000: b; var float: x; var float: y;",
			"int2float(a, x); int2float(b, y); float_lin_le([-1.414213562373095, 4.242640687119286], [x, y], 0.0)", "minimize a", "a=3000 complete"},
		"rounded quotients add up": {
			"var 1..900000: a!; var 1..900000: b; var float: x; var float: y; var float: q;",
			"int_lin_eq([3, -1], [a, b], 0); int2float(a, x); int2float(b, y); float_div(x, y, q); float_lin_eq([30.0], [q], 10.0)",
			":: int_search([a], input_order, indomain_min, complete) satisfy", "a=1"},
		"quotients too close to tell apart": {
			"var 1..900000000: a!; var float: x; var float: q;", "int2float(a, x); float_div(7.0, x, q); float_le(1.0, q)", "maximize a", "a=7 warned"},
		"a half rounds away from zero": {
			"var -9..9: a!; var float: x; var float: y;", "int2float(a, x); float_times(x, 0.5, y); float_round(y, -3)", "maximize a", "a=-5 complete"},
		"a vertex is exact and proven": {
			"var 0.0..9.0: x!;", "float_lin_le([3.0], [x], 1.0)", "maximize x", "x=0.3333333333333333 complete"},
		"the relaxation proves that there is none": {
			"var float: x; var float: y;", "float_lt(x, y); float_le(y, x)", "satisfy", "none complete"},
		"the last digits of an irrational prove nothing": {
			"var 1.0..9.0: x; var 0.0..9.0: y; var 0.0..9.0: z!;",
			"float_lin_eq([1.414213562373095, -1.0], [x, y], 0.0); float_lin_eq([4.242640687119286, -3.0], [x, y], 0.0)", "minimize z", "z=0.0 complete"},
		"a gap below the tolerance": {
			"var 0.0..1.0: x; var bool: b!;", "float_lt_imp(0.1, x, b); float_lt(x, 0.10000001)", "maximize b", "b=true complete"},
		"a big M lets nothing through": {
			"var 0..1: open!; var float: y; var 50.0..99.0: x!;", "int2float(open, y); float_lin_le([1.0, -1e9], [x, y], 0.0)", "minimize open", "open=1 x=50.0 complete"},
		"a hint comes first": {
			"var 0.0..9.0: x!; var 0.0..9.0: y!;", "float_le(x, y)", ":: warm_start([x, y], [1.5, 2.5]) satisfy", "x=1.5 y=2.5"},
		"a row bounds an integer": {
			"var int: n!; var float: y; var 0.0..9.5: x;", "int2float(n, y); float_le(y, x)", "maximize n", "n=9 complete"},
		"only its cost bounds an integer": {
			"var int: n!; var float: y; var float: x; var float: c;",
			"int2float(n, y); float_le(2.5, x); float_le(x, y); float_plus(x, y, c)", "minimize c", "n=3 complete"},
		"a supremum is not met": {
			"var 0.0..9.0: x!;", "float_lt(x, 5.0)", "maximize x", "x=4.999999761581421 complete"},
		"a large coefficient": {
			"var 0.0..1.0: x!; var 1..5: n; var float: y;", "int2float(n, y); float_lin_le([-1e9, 1.0], [x, y], 0.0)", "minimize x", "x=0.000000001 complete"},
		"an equation and its strict side exclude each other": {
			"var 0.0..1.0: x; var 0.0..1.0: y; var 0.0..1.0: z; var bool: b!;",
			"float_max(x, y, z); float_lin_eq_imp([1.0, 2.0], [x, y], 1.0, b); float_lin_lt_imp([1.0, 2.0], [x, y], 1.0, b)", "maximize b", "b=false complete"},
		"a float objective has no end": {
			"var float: x!;", "float_le(3.0, x)", "maximize x", "unbounded"},
		"an integer objective has no end": {
			"var int: x!;", "int_le(3, x)", "maximize x", "unbounded"},
		"the range cannot matter": {
			"var int: x!;", "int_le(3, x)", "minimize x", "x=3 complete"},
		"goals come in order": {
			"var 0..5: x!; var 0..5: y!;", "int_lin_le([1, 1], [x, y], 7)", ":: goal_hierarchy([int_max_goal(y), int_max_goal(x)]) satisfy", "x=2 y=5 complete"},
	} {
		if got := solve(t, flat(c.declarations, c.constraints, c.goal), false).String(); got != c.want {
			t.Errorf("%s: got %s, want %s", name, got, c.want)
		}
	}
}

func TestFloatsInJSON(t *testing.T) {
	got := solve(t, `{"variables": {"x": {"type": "float", "domain": [[0, 1.5], [3, 4.5]]}}, "output": ["x"],
		"constraints": [{"id": "float_lin_le", "args": [[-2], ["x"], -3.5]}], "solve": {"method": "minimize", "objective": "x"}}`, false)
	if !strings.HasPrefix(got.String(), "x=3.0 complete") {
		t.Errorf("got %s", got)
	}
}

// Each model starts at a = 0, and then lets a run see only what follows from the one before.
func TestOnRestart(t *testing.T) {
	const (
		declarations = "var 0..9: a!; var 0..9: before; var 1..5: status; var bool: first; var bool: later; var bool: done;"
		start        = "fzn_on_restart_status(status); int_eq_reif(status, 1, first); bool_not(first, later); int_eq_imp(a, 0, first);"
		addTwo       = "int_lin_eq_imp([1, -1], [a, before], 2, later);"
		untilUnsat   = "int_eq_reif(status, 3, done); fzn_on_restart_complete(done)"
	)
	for _, c := range []struct{ constraints, goal, want string }{
		{"fzn_on_restart_sol_int(a, before);" + addTwo + untilUnsat, "maximize a", "[0 2 4 6 8] true"},
		{"fzn_on_restart_sol_int(a, before);" + addTwo + untilUnsat, ":: restart_constant(100) satisfy", "[0 2 4 6 8] true"},
		{"fzn_on_restart_last_val_int(a, before);" + addTwo + "int_eq_reif(a, 4, done); fzn_on_restart_complete(done)", "maximize a", "[0 2 4] true"},
		{"fzn_on_restart_uniform_int(7, 7, before); int_eq_imp(a, before, later);" + untilUnsat, "maximize a", "[0 7] true"},
		// Without a mark the search ends once its runs repeat, and proves nothing.
		{"fzn_on_restart_sol_int(a, before);" + strings.TrimSuffix(addTwo, ";"), "maximize a", "[0 2 4 6 8] false"},
	} {
		a := solve(t, flat(declarations, start+c.constraints, c.goal), true)
		var values []int64
		for _, s := range a.solutions {
			values = append(values, s.Values.Value(a.problem.Outputs[0].Ints[0]))
		}
		if got := fmt.Sprint(values, a.Exhausted); got != c.want {
			t.Errorf("%s: got %s, want %s", c.constraints, got, c.want)
		}
	}
}
