package modeltest

import "github.com/clingcon-go/clingcon-go/model"

var globals = []Kind{
	{"distinct", func(g *Generator) model.Constraint {
		c := model.Distinct{Views: g.ViewsIn(g.IntN(6), 0, 4)}
		if g.OneIn(3) {
			c.Except = g.Domain(0, 2)
		}
		return c
	}},
	{"inverse", func(g *Generator) model.Constraint {
		if g.OneIn(3) {
			partners := g.ViewsIn(g.IntN(6), 0, 4)
			return model.Inverse{Forward: partners, Backward: partners}
		}
		n := g.IntN(4)
		return model.Inverse{Forward: g.positions(n), Backward: g.positions(n + g.IntN(9)/8)}
	}},
	{"circuit", func(g *Generator) model.Constraint {
		return model.Circuit{Next: g.positions(g.IntN(7)), Partial: g.OneIn(2)}
	}},
	{"reachable", func(g *Generator) model.Constraint {
		c := model.Reachable{Nodes: make([]model.Node, 1+g.IntN(4)), Edges: make([]model.Edge, g.IntN(8))}
		for i := range c.Nodes {
			if c.Nodes[i].If = g.Lit(); i > 0 && !g.OneIn(4) {
				c.Nodes[i].Root = model.False
			} else if !g.OneIn(3) {
				c.Nodes[i].Root = g.Lit()
			}
		}
		for i := range c.Edges {
			c.Edges[i] = model.Edge{From: g.Int32N(int32(len(c.Nodes))), To: g.Int32N(int32(len(c.Nodes))), If: g.Lit()}
		}
		return c
	}},
	{"cumulative", func(g *Generator) model.Constraint {
		tasks := make([]model.Task, g.IntN(5))
		for i := range tasks {
			tasks[i] = model.Task{Start: g.ViewIn(-1, 5), Duration: g.amount(3), Demand: g.amount(3)}
		}
		return model.Cumulative{Tasks: tasks, Capacity: g.amount(5)}
	}},
	{"no overlap", func(g *Generator) model.Constraint {
		boxes, axes := make([]model.Box, g.IntN(5)), 1+g.IntN(5)/2
		for i := range boxes {
			boxes[i].Origin = g.ViewsIn(axes, -1, int64(7/axes))
			for range axes {
				boxes[i].Size = append(boxes[i].Size, g.amount(3))
			}
			if g.OneIn(4) {
				boxes[i].Present = g.Lit()
			}
		}
		return model.NoOverlap{Boxes: boxes}
	}},
	{"table", func(g *Generator) model.Constraint {
		top := g.Between(3, 5)
		c := model.Table{Views: g.ViewsIn(g.IntN(5), 0, top), Rows: make([][]int64, g.IntN(40))}
		for i := range c.Rows {
			for range c.Views {
				c.Rows[i] = append(c.Rows[i], g.Between(0, top))
			}
			if len(c.Views) > 0 && g.OneIn(8) {
				c.Rows[i][0] = g.Number()
			}
		}
		return c
	}},
	{"regular", func(g *Generator) model.Constraint {
		states := 1 + g.IntN(4)
		c := model.Regular{Views: g.ViewsIn(g.IntN(6), 0, 3), Next: make([][]int, states), Start: g.IntN(states)}
		for state := range states {
			c.Accepting = append(c.Accepting, !g.OneIn(3))
			for range 4 - g.IntN(5)/3 {
				c.Next[state] = append(c.Next[state], g.IntN(states+1)-1)
			}
		}
		return c
	}},
}

// positions returns n views of which one choice is likely a permutation of 0..n-1.
func (g *Generator) positions(n int) []model.View {
	views := make([]model.View, n)
	for i, position := range g.Perm(n) {
		switch d := model.Values(int64(position), g.Between(0, int64(n)), g.Int64N(int64(n)), g.Int64N(int64(n))); {
		case g.OneIn(8):
			views[i] = g.ViewIn(0, int64(n))
		case g.room < d.Size():
			views[i] = model.Const(int64(position))
		default:
			g.room /= d.Size()
			g.integers = append(g.integers, g.Model.NewInt(d))
			views[i] = g.integers[len(g.integers)-1].View()
		}
	}
	return views
}

// amount returns a view that is mostly a constant from 1 to most.
func (g *Generator) amount(most int64) model.View {
	if g.OneIn(3) {
		return g.ViewIn(0, most)
	}
	return model.Const(g.Between(1, most))
}
