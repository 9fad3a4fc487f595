package cp

import (
	"math"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Constraint is what [Model.Add] takes: a [Bool], or a global constraint of this package.
type Constraint interface {
	// parts joins the constraint's operands to o, and returns what must hold besides.
	parts(o *operands) []model.Constraint
}

type global struct {
	operands
	constraints []model.Constraint
}

func (g global) parts(o *operands) []model.Constraint {
	o.join(g.operands)
	return g.constraints
}

func (o *operands) global(parts ...model.Constraint) Constraint { return global{*o, parts} }

// all holds where each of some constraints does.
func (o *operands) all(constraints ...Constraint) Constraint {
	var parts []model.Constraint
	for _, c := range constraints {
		parts = append(parts, c.parts(o)...)
	}
	return o.global(parts...)
}

// AllDifferent holds where no two of xs are equal.
func AllDifferent(xs ...Int) Constraint { return AllDifferentExcept(xs) }

// AllDifferentExcept is [AllDifferent], but lets some values repeat.
func AllDifferentExcept(xs []Int, values ...int) Constraint {
	o := new(operands)
	return o.global(model.Distinct{Views: views(o, xs), Except: domainOf(values)})
}

// Circuit holds where going from i to next[i] leads through all positions in one
// cycle, and none is its own successor.
func Circuit(next []Int) Constraint {
	o := new(operands)
	return o.global(model.Circuit{Next: views(o, next)})
}

// Subcircuit is [Circuit], but any positions may stay out, by being their own successors.
func Subcircuit(next []Int) Constraint {
	o := new(operands)
	return o.global(model.Circuit{Next: views(o, next), Partial: true})
}

// Inverse holds where f and g are permutations of their positions, and f[i] = j means g[j] = i.
func Inverse(f, g []Int) Constraint {
	o := new(operands)
	if len(f) != len(g) {
		o.fail("Inverse has %d and %d entries", len(f), len(g))
	}
	return o.global(model.Inverse{Forward: views(o, f), Backward: views(o, g)})
}

// Table holds where the values of xs are one of the rows.
func Table(xs []Int, rows [][]int) Constraint {
	o := new(operands)
	return o.global(model.Table{Views: views(o, xs), Rows: mapped(rows, widened)})
}

// Forbidden holds where the values of xs are none of the rows.
func Forbidden(xs []Int, rows [][]int) Constraint {
	o := new(operands)
	own := views(o, xs)
	return o.global(mapped(rows, func(row []int) model.Constraint {
		var differs model.Clause
		if len(row) != len(own) {
			o.fail("Forbidden has a row of %d values for %d variables", len(row), len(own))
			return differs
		}
		for i, value := range row {
			differs.Lits = append(differs.Lits, o.equals(own[i], int64(value)).Not())
		}
		return differs
	})...)
}

// Regular holds where the values of xs lead an automaton from state 0 to an accepting
// one. The state after a value is next[state][value]; a negative or missing entry rejects.
func Regular(xs []Int, next [][]int, accepting ...int) Constraint {
	o := new(operands)
	c := model.Regular{Views: views(o, xs), Accepting: make([]bool, len(next))}
	for _, row := range next {
		c.Next = append(c.Next, append([]int(nil), row...))
	}
	for _, state := range accepting {
		if state < 0 || state >= len(next) {
			o.fail("there is no state %d to accept", state)
			break
		}
		c.Accepting[state] = true
	}
	return o.global(c)
}

// An Edge leads from one node to another, by their numbers, and is in the graph where If is true.
type Edge struct {
	From, To int
	If       Bool
}

func (o *operands) edges(edges []Edge) []model.Edge {
	return mapped(edges, func(e Edge) model.Edge {
		if min(e.From, e.To) < 0 || max(e.From, e.To) > math.MaxInt32 {
			o.fail("an edge leads from %d to %d, but nodes count from 0 to 2^31-1", e.From, e.To)
		}
		return model.Edge{From: int32(e.From), To: int32(e.To), If: o.lit(e.If)}
	})
}

// Acyclic holds where the edges that are in the graph form no cycle.
func Acyclic(edges []Edge) Constraint {
	o := new(operands)
	return o.global(model.Acyclic{Edges: o.edges(edges)})
}

// Reachable holds where nodes[i] is true for just those i that the edges in the
// graph lead to from a root, the roots included. An edge can be in the graph only if
// its ends are. Node i is a root where roots[i] is true.
func Reachable(nodes, roots []Bool, edges []Edge) Constraint {
	o := new(operands)
	if len(nodes) != len(roots) {
		o.fail("Reachable has %d roots for %d nodes", len(roots), len(nodes))
		return o.global()
	}
	c := model.Reachable{Edges: o.edges(edges)}
	for i, node := range nodes {
		c.Nodes = append(c.Nodes, model.Node{If: o.lit(node), Root: o.lit(roots[i])})
	}
	return o.global(c)
}
