package fznwrite

import (
	"fmt"
	"slices"
	"strconv"

	"github.com/clingcon-go/clingcon-go/model"
)

var relations = [...]string{model.AtMost: "le", model.Equal: "eq", model.NotEqual: "ne", model.Below: "lt"}

func (w *writer) constraint(p model.Posted) {
	predicate, args := w.predicate(p.Constraint)
	w.call(p.If, p.Iff, predicate, args...)
}

func truth(holds bool) (string, []string) {
	return "bool_clause", []string{"[" + strconv.FormatBool(holds) + "]", "[]"}
}

func (w *writer) predicate(c model.Constraint) (name string, args []string) {
	switch c := c.(type) {
	case model.Clause:
		var positive, negative []string
		for _, l := range c.Lits {
			if l.Negated() {
				negative = append(negative, w.lit(l.Not()))
			} else {
				positive = append(positive, w.lit(l))
			}
		}
		return "bool_clause", []string{array(positive), array(negative)}
	case model.Xor:
		return "array_bool_xor", []string{list(c.Lits, w.lit)}
	case model.Linear:
		coefs, vars := w.terms(c.Terms)
		return "int_lin_" + relations[c.Relation], []string{array(coefs), array(vars), number(c.Bound)}
	case model.Member:
		return w.member(c)
	case model.Product:
		return "int_times", []string{w.view(c.X), w.view(c.Y), w.view(c.Result)}
	case model.Quotient:
		return "int_div", []string{w.view(c.X), w.view(c.Y), w.view(c.Result)}
	case model.Remainder:
		return "int_mod", []string{w.view(c.X), w.view(c.Y), w.view(c.Result)}
	case model.Power:
		return "int_pow", []string{w.view(c.X), w.view(c.Y), w.view(c.Result)}
	case model.Maximum:
		if len(c.Args) == 0 {
			return truth(false)
		}
		return "array_int_maximum", []string{w.view(c.Result), w.views(c.Args)}
	case model.Element:
		if len(c.Array) == 0 {
			return truth(false)
		}
		return "array_var_int_element", []string{w.view(c.Index.Plus(1)), w.views(c.Array), w.view(c.Result)}
	}
	return w.global(c)
}

func (w *writer) member(c model.Member) (string, []string) {
	if isShort(c.Set) {
		return "set_in", []string{w.view(c.X), setOf(c.Set)}
	}
	return "bool_clause", []string{list(c.Set, func(r model.Range) string {
		isIn := w.declare("bool", Variable{})
		w.define(isIn, "set_in_reif", w.view(c.X), setOf(model.Domain{r}), isIn)
		return isIn
	}), "[]"}
}

func (w *writer) global(c model.Constraint) (name string, args []string) {
	switch c := c.(type) {
	case model.Distinct:
		return "clingcon_distinct", []string{w.views(c.Views), setOf(c.Except)}
	case model.Inverse:
		return "clingcon_inverse", []string{w.views(c.Forward), "0", w.views(c.Backward), "0"}
	case model.Circuit:
		if name = "clingcon_circuit"; c.Partial {
			name = "clingcon_subcircuit"
		}
		return name, []string{w.views(c.Next), "0"}
	case model.Table:
		if len(c.Views) == 0 || len(c.Rows) == 0 {
			return truth(len(c.Rows) > 0)
		}
		return "clingcon_table", []string{w.views(c.Views), list(slices.Concat(c.Rows...), number)}
	case model.Regular:
		return w.regular(c)
	case model.Cumulative:
		return "clingcon_cumulative", []string{
			list(c.Tasks, func(t model.Task) string { return w.view(t.Start) }), list(c.Tasks, func(t model.Task) string { return w.view(t.Duration) }),
			list(c.Tasks, func(t model.Task) string { return w.view(t.Demand) }), w.view(c.Capacity),
		}
	case model.NoOverlap:
		return w.noOverlap(c)
	case model.Acyclic:
		return "clingcon_acyclic", w.edges(c.Edges)
	case model.Reachable:
		return "clingcon_reachable", append(w.edges(c.Edges),
			list(c.Nodes, func(n model.Node) string { return w.lit(n.If) }), list(c.Nodes, func(n model.Node) string { return w.lit(n.Root) }))
	}
	panic(fmt.Sprintf("fznwrite: no predicate for %T", c))
}

func (w *writer) regular(c model.Regular) (string, []string) {
	symbols := 1
	for _, row := range c.Next {
		symbols = max(symbols, len(row))
	}
	next, accepting := make([]int, len(c.Next)*symbols), []int64{}
	for state, row := range c.Next {
		for symbol, to := range row {
			next[state*symbols+symbol] = max(to+1, 0)
		}
		if c.Accepting[state] {
			accepting = append(accepting, int64(state+1))
		}
	}
	return "clingcon_regular", []string{w.views(c.Views), "0", number(len(c.Next)), list(next, number), number(c.Start + 1), setOf(model.Values(accepting...))}
}

func (w *writer) noOverlap(c model.NoOverlap) (string, []string) {
	var origins, sizes []model.View
	for _, box := range c.Boxes {
		origins, sizes = append(origins, box.Origin...), append(sizes, box.Size...)
	}
	if len(c.Boxes) == 0 {
		return truth(true)
	}
	return "clingcon_no_overlap", []string{w.views(origins), w.views(sizes), list(c.Boxes, func(b model.Box) string { return w.lit(b.Present) })}
}

func (w *writer) edges(edges []model.Edge) []string {
	return []string{
		list(edges, func(e model.Edge) string { return number(int64(e.From) + 1) }), list(edges, func(e model.Edge) string { return number(int64(e.To) + 1) }),
		list(edges, func(e model.Edge) string { return w.lit(e.If) }),
	}
}

// rules writes them all as one call.
func (w *writer) rules() {
	var vars []model.Var
	places := map[model.Var]int{}
	place := func(v model.Var) int {
		if places[v] == 0 {
			vars = append(vars, v)
			places[v] = len(vars)
		}
		return places[v]
	}
	for _, atom := range w.Model.Atoms {
		place(atom)
	}
	atoms, rules := len(vars), []int{}
	for _, r := range w.Model.Rules {
		rules = append(rules, place(r.Head[0]))
		for _, l := range r.Body {
			if rules = append(rules, place(l.Var())); l.Negated() {
				rules[len(rules)-1] *= -1
			}
		}
		rules = append(rules, 0)
	}
	if atoms > 0 {
		w.call(model.True, false, "clingcon_rules", list(vars, func(v model.Var) string { return w.lit(v.Lit()) }), number(atoms), list(rules, number))
	}
}
