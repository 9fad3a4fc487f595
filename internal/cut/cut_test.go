package cut_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/exact"
)

func holds(r *cut.Row, point []int64) bool {
	var sum exact.Sum
	for _, t := range r.Terms {
		sum.AddProduct(t.Coef, point[t.Column])
	}
	return sum.Compare(r.Bound) == 0 || !r.Equation && sum.Compare(r.Bound) < 0
}

// points returns the integer points of a box that pass a test.
func points(box *cut.Box, passes func([]int64) bool) (all [][]int64) {
	for point := slices.Clone(box.Lo); ; {
		if passes(point) {
			all = append(all, slices.Clone(point))
		}
		j := 0
		for ; j < len(point) && point[j] == box.Hi[j]; j++ {
			point[j] = box.Lo[j]
		}
		if j == len(point) {
			return all
		}
		point[j]++
	}
}

func randomBox(r *rand.Rand) *cut.Box {
	box := &cut.Box{}
	for j := range 3 + r.IntN(6) {
		lo, width := int64(0), int64(1)
		if r.IntN(4) == 0 {
			lo = r.Int64N(2001) - 1000
		}
		if j < 3 && r.IntN(2) == 0 {
			width = r.Int64N(6)
		}
		box.Lo, box.Hi = append(box.Lo, lo), append(box.Hi, lo+width)
	}
	return box
}

// randomPoint is often at a bound or halfway, as a vertex is.
func randomPoint(r *rand.Rand, box *cut.Box) (x []float64) {
	for j, lo := range box.Lo {
		share := []float64{0, 1, 0.5, r.Float64()}[r.IntN(4)]
		x = append(x, float64(lo)+share*float64(box.Hi[j]-lo))
	}
	return x
}

// randomRow is about tight at x. Its coefficients are small, large or both.
func randomRow(r *rand.Rand, x []float64) *cut.Row {
	row, bits := &cut.Row{Equation: r.IntN(12) == 0}, []int{0, 0, 3, 5, 20, 38}[r.IntN(6)]
	for _, j := range r.Perm(len(x))[:2+r.IntN(len(x)-1)] {
		size := 1 + r.Int64N(1<<(bits>>r.IntN(2)))
		row.Terms = append(row.Terms, cut.Term{Column: int32(j), Coef: size * int64(1-2*r.IntN(2))})
	}
	row.Bound = int64(math.Ceil(row.Excess(x)))
	return row
}

// A tally checks cuts, and counts them by family.
type tally map[string]int

func (n tally) check(t *testing.T, seed uint64, s *cut.Separator, x []float64, solutions [][]int64) {
	t.Helper()
	for _, c := range s.Select(math.MaxInt) {
		if c.Excess(x) <= 0 {
			t.Fatalf("seed %d: %+v does not cut off %v", seed, c, x)
		}
		for _, solution := range solutions {
			if !holds(&c.Row, solution) {
				t.Fatalf("seed %d: %+v cuts off %v", seed, c, solution)
			}
		}
		if len(solutions) > 0 {
			n[c.Family]++
		}
	}
}

func (n tally) expect(t *testing.T, families ...string) {
	t.Helper()
	for _, family := range families {
		if n[family] < 20 {
			t.Errorf("too few cuts of the family %s: %v", family, n)
		}
	}
}

func TestTightenKeepsTheIntegerPoints(t *testing.T) {
	for seed := range uint64(2000) {
		r := rand.New(rand.NewPCG(seed, 0))
		box := randomBox(r)
		row := randomRow(r, randomPoint(r, box))
		tight := *row
		tight.Terms = slices.Clone(row.Terms)
		binds := box.Tighten(&tight)
		if differ := points(box, func(p []int64) bool { return holds(row, p) != (!binds || holds(&tight, p)) }); len(differ) > 0 {
			t.Fatalf("seed %d: %+v and %+v differ at %v", seed, row, tight, differ[0])
		}
	}
}

func TestCutsOfRowsKeepEverySolution(t *testing.T) {
	found := tally{}
	for seed := range uint64(6000) {
		r := rand.New(rand.NewPCG(seed, 1))
		box := randomBox(r)
		x, conflicts := randomPoint(r, box), cut.NewConflicts(len(box.Lo))
		var rows []*cut.Row
		var multipliers []cut.Multiplier
		for i := range 1 + r.IntN(5) {
			row := randomRow(r, x)
			rows = append(rows, row)
			conflicts.AddRow(box, row)
			multipliers = append(multipliers, cut.Multiplier{Row: int32(i), Value: r.NormFloat64() / row.Norm()})
		}
		solutions := points(box, func(p []int64) bool {
			return !slices.ContainsFunc(rows, func(row *cut.Row) bool { return !holds(row, p) })
		})
		s := cut.NewSeparator(box)
		for _, separate := range []func(){
			func() { s.Gomory(multipliers) },
			func() { s.Rounding(len(rows), 1e6) },
			func() { s.Covers(len(rows)) },
			func() { s.ZeroHalf(1e6) },
			func() { s.Cliques(conflicts, 1e6) },
			func() { s.ImpliedBounds(implications(box, solutions)) },
		} {
			s.Begin(x, rows)
			separate()
			found.check(t, seed, s, x, solutions)
		}
	}
	found.expect(t, "gomory", "rounding", "cover", "zero-half", "clique", "implied bound")
}

// implications returns the bounds that follow from the last column being at its upper bound.
func implications(box *cut.Box, solutions [][]int64) (all []cut.Implication) {
	last := int32(len(box.Lo) - 1)
	for j := range last {
		lo, hi := box.Hi[j], box.Lo[j]
		for _, p := range solutions {
			if p[last] == box.Hi[last] {
				lo, hi = min(lo, p[j]), max(hi, p[j])
			}
		}
		all = append(all, cut.Implication{If: cut.Upper(last), Column: j, Bound: lo}, cut.Implication{If: cut.Upper(last), Column: j, IsUpper: true, Bound: hi})
	}
	return all
}

// tours returns the successors of the nodes in each circuit.
func tours(nodes int, partial bool) [][]int64 {
	box := &cut.Box{Lo: make([]int64, nodes), Hi: slices.Repeat([]int64{int64(nodes - 1)}, nodes)}
	return points(box, func(next []int64) bool {
		start, on := 0, 0
		for i, j := range next {
			if int64(i) != j {
				start, on = i, on+1
			}
		}
		at, length := next[start], 1
		for ; at != int64(start) && length <= nodes; length++ {
			at = next[at]
		}
		return length == nodes && on == nodes || partial && (on == 0 || length == on)
	})
}

// carries reports whether a load can follow a tour.
func carries(stops []cut.Stop, next []int64) bool {
	load := make([]int64, len(stops))
	for i, stop := range stops {
		load[i] = stop.Lo
	}
	for range len(stops) + 1 {
		for i, j := range next {
			if stops[i].Adds && int64(i) != j {
				load[j] = max(load[j], load[i]+stops[i].Demand)
			}
		}
	}
	for i, stop := range stops {
		if load[i] > stop.Hi {
			return false
		}
	}
	return true
}

func TestRouteCutsKeepEveryTour(t *testing.T) {
	const nodes = 6
	box := &cut.Box{Lo: make([]int64, nodes*nodes), Hi: slices.Repeat([]int64{1}, nodes*nodes)}
	found, all := tally{}, [][][]int64{tours(nodes, false), tours(nodes, true)}
	for seed := range uint64(600) {
		r, partial := rand.New(rand.NewPCG(seed, 2)), seed%3 == 0
		c, stops := &cut.Circuit{Nodes: nodes}, make([]cut.Stop, nodes)
		for k := range int32(nodes * nodes) {
			if partial || k/nodes != k%nodes {
				c.Arcs = append(c.Arcs, cut.Arc{Tail: k / nodes, Head: k % nodes, Taken: cut.Affine{Column: k, Coef: 1}})
			}
		}
		for i := range stops {
			stops[i] = cut.Stop{Lo: r.Int64N(2), Hi: 8 + r.Int64N(3), Demand: r.Int64N(7) - 1, Adds: i > 1}
		}
		c.Loads = []cut.Load{{Stops: stops}}
		var solutions [][]int64
		for _, next := range all[map[bool]int{true: 1}[partial]] {
			if point := make([]int64, nodes*nodes); carries(stops, next) {
				for i, j := range next {
					point[int64(i*nodes)+j] = 1
				}
				solutions = append(solutions, point)
			}
		}
		x, share := make([]float64, nodes*nodes), r.Float64()
		for _, part := range []float64{share, 1 - share} {
			for i, j := range r.Perm(nodes) {
				x[i*nodes+j] += part
			}
		}
		s := cut.NewSeparator(box)
		s.Begin(x, nil)
		s.Routes(c)
		found.check(t, seed, s, x, solutions)
	}
	found.expect(t, "subtour", "capacity")
}

func TestEnergyCutsKeepEverySchedule(t *testing.T) {
	found := tally{}
	for seed := range uint64(500) {
		r, box := rand.New(rand.NewPCG(seed, 3)), &cut.Box{}
		variable := func(lo, width int64) cut.Affine {
			box.Lo, box.Hi = append(box.Lo, 0), append(box.Hi, width)
			return cut.Affine{Column: int32(len(box.Lo) - 1), Coef: 1, Offset: lo}
		}
		resource := &cut.Resource{Capacity: variable(1+r.Int64N(2), r.Int64N(2))}
		for range 3 {
			resource.Tasks = append(resource.Tasks, cut.Task{
				Start:    variable(r.Int64N(4)-2, r.Int64N(6)),
				Duration: variable(r.Int64N(4), r.Int64N(2)),
				Demand:   variable(r.Int64N(3), r.Int64N(2)),
			})
		}
		solutions := points(box, func(p []int64) bool {
			at := func(a cut.Affine) int64 { return p[a.Column] + a.Offset }
			for time := int64(-2); time < 12; time++ {
				free := at(resource.Capacity)
				for _, task := range resource.Tasks {
					if at(task.Start) <= time && time < at(task.Start)+at(task.Duration) {
						free -= at(task.Demand)
					}
				}
				if free < 0 {
					return false
				}
			}
			return true
		})
		s, x := cut.NewSeparator(box), randomPoint(r, box)
		s.Begin(x, nil)
		s.Energy(resource)
		found.check(t, seed, s, x, solutions)
	}
	found.expect(t, "energy", "completion")
}
