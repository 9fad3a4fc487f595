package model

// A Rule derives its head from its body. Head atoms must be in [Model.Atoms].
type Rule struct {
	// Head is a disjunction; with no atom, the rule forbids its body.
	Head []Var
	// Choice lets the body derive any subset of Head instead.
	Choice bool
	// Body is a conjunction. A negated literal is default negation.
	Body []Lit
	// Weights, unless nil, has a weight of at least 0 for each body literal.
	// The body then holds when the weights of its true literals reach Bound.
	Weights []int64
	Bound   int64
}

// An Edge is in a graph when its literal is true.
type Edge struct {
	From, To int32
	If       Lit
}

// Acyclic holds when the edges that are in the graph form no cycle.
type Acyclic struct{ Edges []Edge }

// Holds implements [Constraint].
func (c Acyclic) Holds(a Assignment) bool {
	successors, incoming, edges := map[int32][]int32{}, map[int32]int{}, 0
	for _, e := range c.Edges {
		if a.IsTrue(e.If) {
			successors[e.From] = append(successors[e.From], e.To)
			incoming[e.To]++
			edges++
		}
	}
	var sources []int32
	for node := range successors {
		if incoming[node] == 0 {
			sources = append(sources, node)
		}
	}
	for i := 0; i < len(sources); i++ {
		for _, next := range successors[sources[i]] {
			edges--
			if incoming[next]--; incoming[next] == 0 {
				sources = append(sources, next)
			}
		}
	}
	return edges == 0
}

// Substitute implements [Constraint].
func (c Acyclic) Substitute(s Substitution) Constraint {
	return Acyclic{substituteEdges(s, c.Edges)}
}

func substituteEdges(s Substitution, edges []Edge) []Edge {
	out := make([]Edge, len(edges))
	for i, e := range edges {
		out[i] = Edge{e.From, e.To, s.Lit(e.If)}
	}
	return out
}

func (Acyclic) wellFormed() error { return nil }
