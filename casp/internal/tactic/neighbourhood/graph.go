package neighbourhood

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// constraintGraph links variables and the constraints or rules that they occur
// in. Nodes below the number of variables are variables.
func constraintGraph(known *structure.Structure) graph.Lists[int32] {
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

func eachEdge(known *structure.Structure, link func(variable, constraint int32)) {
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

// connected frees a region around a random variable.
func (d *draw) connected(count int) {
	if len(d.family.views) > 0 {
		d.spread(d.family.views[d.random.IntN(len(d.family.views))].Var, count)
	}
}

// costly frees regions around terms of the objective that cost more than they must.
func (d *draw) costly(count int) {
	const tournament, regions = 4, 3
	for region := 1; region <= regions; region++ {
		var worst model.View
		excess := -1.0
		for range tournament {
			x := d.shape.costs[d.random.IntN(len(d.shape.costs))]
			least, _, _ := d.shape.model.Bounds(x)
			if own := float64(d.values.Value(x)) - float64(least); own > excess {
				worst, excess = x, own
			}
		}
		d.spread(worst.Var, count*region/regions)
	}
}

// spread frees the members nearest to a variable, until count are free. It
// follows only a few edges of a busy node, which tell little about nearness.
func (d *draw) spread(from model.Var, count int) {
	const fanOut = 12
	g := &d.shape.graph
	d.beginVisit()
	d.visited[from] = d.visit
	d.queue = append(d.queue[:0], int32(from))
	for head := 0; head < len(d.queue) && len(d.freed) < count; head++ {
		node := d.queue[head]
		if int(node) < len(d.values) {
			if i, member := d.family.place[model.Var(node)]; member {
				d.free(i)
			}
		}
		next := g.Of(node)
		for i := range min(len(next), fanOut) {
			if len(next) > fanOut {
				i = d.random.IntN(len(next))
			}
			if d.visited[next[i]] != d.visit {
				d.visited[next[i]] = d.visit
				d.queue = append(d.queue, next[i])
			}
		}
	}
	d.effort += 8 * int64(len(d.queue))
}

func (d *draw) beginVisit() {
	if d.visited == nil {
		d.visited = make([]uint32, d.shape.graph.Nodes())
	}
	d.visit++
}
