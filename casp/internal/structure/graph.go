package structure

import (
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// Graph links the variables that are not fixed and the constraints, rules or rows that
// they occur in. The variables are its first nodes, and the constraints the next.
func (s *Structure) Graph() *graph.Lists[int32] {
	return s.graph.get(s.Model, func(*model.Model) *graph.Lists[int32] { return new(constraintGraph(s)) })
}

func constraintGraph(known *Structure) graph.Lists[int32] {
	m := known.Model
	nodes := len(m.Domains) + len(m.Constraints) + len(m.Rules)
	if p := known.Program; p != nil {
		nodes += len(p.Floats) + len(p.Rows)
	}
	return graph.NewLists(nodes, func(add func(from, to int32)) {
		eachEdge(known, func(a, b int32) {
			add(a, b)
			add(b, a)
		})
	})
}

func eachEdge(known *Structure, link func(variable, constraint int32)) {
	m := known.Model
	node := int32(len(m.Domains))
	visit := func(x model.View) {
		if d := m.Domains[x.Var]; x.Coef != 0 && d.Min() != d.Max() {
			link(int32(x.Var), node)
		}
	}
	for _, p := range m.Constraints {
		visit(p.If.View())
		model.Scope(p.Constraint, visit)
		node++
	}
	for _, r := range m.Rules {
		for _, atom := range r.Head {
			visit(atom.View())
		}
		for _, l := range r.Body {
			visit(l.View())
		}
		node++
	}
	if p := known.Program; p != nil {
		floats := node + int32(len(p.Rows))
		for i := range p.Rows {
			p.Scope(&p.Rows[i], func(v model.Var) { visit(v.View()) })
			for _, t := range p.Rows[i].Terms {
				if _, isInteger := p.Var(t.Column); !isInteger {
					link(floats+t.Column, node)
				}
			}
			node++
		}
	}
}
