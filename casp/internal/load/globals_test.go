package load_test

import (
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/casp/internal/search"
	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

// These shapes reach the methods that only larger or tighter constraints get.
var demanding = []modeltest.Kind{
	{Name: "long table", Draw: func(g *modeltest.Generator) model.Constraint {
		tops := []int64{[]int64{12, 100}[g.IntN(2)], 7, 7}
		c := model.Table{Rows: make([][]int64, 350)}
		for _, top := range tops {
			c.Views = append(c.Views, between(g, 0, top))
			for i := range c.Rows {
				c.Rows[i] = append(c.Rows[i], g.Between(0, top))
			}
		}
		g.Model.Add(model.Linear{Terms: []model.View{c.Views[1], c.Views[2]}, Relation: model.Relation(g.IntN(2)), Bound: 5})
		return c
	}},
	{Name: "table of bits", Draw: func(g *modeltest.Generator) model.Constraint {
		c := model.Table{Rows: make([][]int64, 10+g.IntN(40))}
		for _, top := range []int64{1, 1, 1, 2, 3} {
			c.Views = append(c.Views, between(g, 0, top))
			for i := range c.Rows {
				c.Rows[i] = append(c.Rows[i], g.Between(0, top))
			}
		}
		return c
	}},
	{Name: "array of three dimensions", Draw: func(g *modeltest.Generator) model.Constraint {
		index, first := between(g, 0, 11), g.Between(0, 1)
		x, y, z := between(g, 0, 1), between(g, first, first+2), between(g, 0, g.Between(1, 2))
		g.Model.Add(model.Linear{Terms: []model.View{x, y.Var.Times(2), z.Var.Times(6), index.Neg()}, Relation: model.Equal, Bound: g.Between(0, 3)})
		c := model.Element{Index: index, Result: between(g, 0, 12)}
		for range 12 {
			c.Array = append(c.Array, model.Const(g.Between(-1, 13)))
		}
		return c
	}},
	{Name: "many obstacles", Draw: func(g *modeltest.Generator) model.Constraint {
		c := model.Cumulative{Capacity: model.Const(2)}
		gates := []model.View{between(g, 0, 1), between(g, 1, 2), model.Const(1)}
		shifts := []model.View{between(g, 0, 1), between(g, 0, 1), model.Const(0)}
		for i := range int64(11) {
			c.Tasks = append(c.Tasks, model.Task{Start: shifts[g.IntN(3)].Plus(3 * i), Duration: model.Const(2), Demand: gates[g.IntN(3)]})
		}
		c.Tasks = append(c.Tasks, model.Task{Start: between(g, -2, 32), Duration: between(g, 2, 3), Demand: model.Const(2)})
		return c
	}},
	{Name: "crowded machine", Draw: func(g *modeltest.Generator) model.Constraint {
		boxes := make([]model.Box, 4)
		for i := range boxes {
			start, size := between(g, g.Between(0, 2), g.Between(4, 6)), model.Const(min(3, g.Between(0, 4)))
			if i == 0 {
				size, boxes[i].Present = between(g, 1, 2), g.Lit()
			}
			boxes[i].Origin, boxes[i].Size = []model.View{start}, []model.View{size}
		}
		return model.NoOverlap{Boxes: boxes}
	}},
	{Name: "crowded resource", Draw: func(g *modeltest.Generator) model.Constraint {
		c := model.Cumulative{Capacity: between(g, 2, 3)}
		for range 5 {
			start := between(g, g.Between(0, 1), 3)
			c.Tasks = append(c.Tasks, model.Task{Start: start, Duration: model.Const(g.Between(1, 2)), Demand: model.Const(g.Between(1, 2))})
		}
		return c
	}},
	{Name: "full resource", Draw: func(g *modeltest.Generator) model.Constraint {
		const length, height = 5, 3
		c := model.Cumulative{Capacity: model.Const(height)}
		for left := int64(length * height); left > 0; {
			duration, demand := g.Between(1, 3), g.Between(1, 2)
			if duration*demand > left || duration*demand == 1 {
				duration, demand = min(left, 3), 1
			}
			t := model.Task{Start: between(g, 0, length-duration), Duration: model.Const(duration), Demand: model.Const(demand)}
			if len(c.Tasks) == 0 {
				t.Duration = between(g, duration, duration+1)
			}
			c.Tasks, left = append(c.Tasks, t), left-duration*demand
		}
		return c
	}},
	{Name: "crowded values", Draw: func(g *modeltest.Generator) model.Constraint {
		// With many values for one view, Hall intervals stand in for the matching.
		c := model.Distinct{Views: []model.View{between(g, 10, 10+70*g.Between(0, 1))}}
		g.Model.Add(model.Member{X: c.Views[0], Set: model.Values(10, 80)})
		for range 6 {
			c.Views = append(c.Views, g.Model.NewInt(model.Values(g.Int64N(7), g.Int64N(7), g.Int64N(7), g.Int64N(7))).View())
		}
		return c
	}},
	{Name: "sparse circuit", Draw: func(g *modeltest.Generator) model.Constraint {
		c := model.Circuit{Partial: g.OneIn(2)}
		for i := range int64(8) {
			bridge := i ^ 4*g.Between(0, 1)
			c.Next = append(c.Next, g.Model.NewInt(model.Values(i^1, i^g.Between(2, 3), bridge)).View())
		}
		return c
	}},
	{Name: "sparse graph", Draw: func(g *modeltest.Generator) model.Constraint {
		c := model.Reachable{Nodes: []model.Node{{}}}
		for range 5 {
			c.Nodes = append(c.Nodes, model.Node{If: g.Model.NewBool(), Root: model.False})
		}
		for range 6 {
			e := model.Edge{From: g.Int32N(6), To: g.Int32N(6), If: g.Model.NewBool()}
			c.Edges = append(c.Edges, e, model.Edge{From: e.To, To: []int32{e.From, g.Int32N(6)}[g.IntN(4)/3], If: e.If})
		}
		return c
	}},
	{Name: "sliding shape", Draw: func(g *modeltest.Generator) model.Constraint {
		// Symbols 0 and 2 are blanks, before, within and after a shape of 1s.
		c := model.Regular{Next: [][]int{{0, 1, 0}}, Accepting: make([]bool, 5)}
		for state := 1; state < 4; state++ {
			c.Next = append(c.Next, [][]int{{-1, state + 1}, {state + 1, -1, state + 1}, {state + 1, 4, -1}}[g.IntN(5)/2])
		}
		c.Next, c.Accepting[4] = append(c.Next, []int{4, -1, 4}), true
		for range 9 {
			c.Views = append(c.Views, between(g, 0, 1+g.Between(0, 3)/3))
		}
		return c
	}},
	{Name: "vast tasks", Draw: func(g *modeltest.Generator) model.Constraint {
		const vast = 1 << 61
		c := model.Cumulative{Capacity: between(g, 1, 2).Var.Times(vast)}
		for range 3 {
			start, duration := between(g, g.Between(-2, 1), 2).Var.Times(vast), model.Const(vast*g.Between(0, 2))
			c.Tasks = append(c.Tasks, model.Task{Start: start, Duration: duration, Demand: model.Const(vast - g.Between(-1, 1))})
		}
		return c
	}},
	{Name: "popular value", Draw: func(g *modeltest.Generator) model.Constraint {
		c := model.Distinct{Except: model.Values(0)}
		for range 11 {
			c.Views = append(c.Views, between(g, 0, 1))
		}
		return c
	}},
	{Name: "wide distinct", Draw: func(g *modeltest.Generator) model.Constraint {
		wide := between(g, 0, 600)
		g.Model.Add(model.Member{X: wide, Set: model.Values(0, 1, 2, 599, 600)})
		return model.Distinct{Views: []model.View{wide, between(g, 0, 2), between(g, 1, 2), between(g, 599, 600)}, Except: g.Domain(-2, 1)}
	}},
}

func between(g *modeltest.Generator, lo, hi int64) model.View {
	return g.Model.NewInt(model.Interval(lo, hi)).View()
}

func TestStripsAgainstBruteForce(t *testing.T) {
	for seed, end := modeltest.Seeds(20); seed < end && !t.Failed(); seed++ {
		g := modeltest.New(seed, 2)
		shift := g.Between(-1, 1)
		height, c := between(g, 1+shift, 5+shift), model.NoOverlap{}
		for range 3 {
			x, y, size := between(g, 0, g.Between(0, 1)), between(g, 0, 4), g.Between(1, 2)
			c.Boxes = append(c.Boxes, model.Box{Origin: []model.View{x, y}, Size: []model.View{model.Const(g.Between(1, 2)), model.Const(size)}})
			g.Model.Add(model.Linear{Terms: []model.View{y, height.Neg()}, Bound: g.Between(0, 3)/3 - shift - size})
		}
		g.Model.Add(c)
		compare(t, g, seed)
	}
}

func TestDemandingGlobalsAgainstBruteForce(t *testing.T) {
	for _, kind := range demanding {
		t.Run(kind.Name, func(t *testing.T) {
			t.Parallel()
			for seed, end := modeltest.Seeds(40); seed < end && !t.Failed(); seed++ {
				g := modeltest.New(seed, 2)
				c, condition := kind.Draw(g), g.Lit()
				g.Model.Imply(condition, c)
				// The audit takes time for each solution, so a false condition gets just one.
				model.Scope(c, func(x model.View) {
					if least := g.Model.Domains[x.Var].Min(); x.Var != condition.Var() {
						g.Model.Imply(condition.Not(), model.Member{X: x.Var.View(), Set: model.Values(least)})
					}
				})
				compare(t, g, seed)
			}
		})
	}
}

// A resource with many tasks prunes only the one that the search turns to, and
// must still find each its earliest start without a conflict.
func TestLargeResourcesScheduleGreedily(t *testing.T) {
	const tasks, horizon = 300, 3000
	for _, capacity := range []int64{1, 10} {
		g := modeltest.New(1, 1)
		cumulative, disjunctive := model.Cumulative{Capacity: model.Const(capacity)}, model.NoOverlap{}
		var starts []model.View
		var want []int64
		used := make([]int64, horizon+10)
		for range tasks {
			x, duration, demand := between(g, 0, horizon), g.Between(1, 9), g.Between(1, capacity)
			cumulative.Tasks = append(cumulative.Tasks, model.Task{Start: x, Duration: model.Const(duration), Demand: model.Const(demand)})
			disjunctive.Boxes = append(disjunctive.Boxes, model.Box{Origin: []model.View{x}, Size: []model.View{model.Const(duration)}})
			start := int64(0)
			for slices.Max(used[start:start+duration])+demand > capacity {
				start++
			}
			for time := start; time < start+duration; time++ {
				used[time] += demand
			}
			starts, want = append(starts, x), append(want, start)
		}
		if capacity == 1 {
			g.Model.Add(disjunctive)
		} else {
			g.Model.Add(cumulative)
		}
		g.Model.Search.Branchings = []model.Branching{{Views: starts, Variable: model.InputOrder, Value: model.IndomainMin}}
		r := search.New(load.New(structure.Of(g.Model), load.DefaultSettings()), 0)
		if err := r.Load(t.Context()); err != nil {
			t.Fatal(err)
		}
		r.TakeHints()
		if r.Dive(search.Plan{Annotated: true}) != search.Found || r.S.Conflicts() > 0 {
			t.Fatalf("capacity %d: no solution, or one after %d conflicts", capacity, r.S.Conflicts())
		}
		if got := r.Assignment(r.Snapshot())[1:]; !slices.Equal(got, want) {
			t.Errorf("capacity %d: got %v\nwant %v", capacity, got, want)
		}
	}
}
