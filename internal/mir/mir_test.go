package mir_test

import (
	"math"
	"slices"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/mir"
	"github.com/clingcon-go/clingcon-go/internal/simplex"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
)

const floats, integers = 7, 4

// randomProgram has flows that integers switch, and a few balances among them.
func randomProgram(g *modeltest.Generator) (*mir.Space, []*mir.Row) {
	space := &mir.Space{Floats: floats}
	var rows []*mir.Row
	for j := range int32(floats + integers) {
		lo, hi := -float64(g.IntN(6)/5), float64(5+g.IntN(40))
		if j >= floats {
			hi = lo + float64(1+g.IntN(5)/4)
		} else if j < integers {
			rows = append(rows, &mir.Row{Terms: []mir.Term{{Column: j, Coef: 1}, {Column: floats + j, Coef: -float64(g.Between(3, 60))}}, Bound: float64(g.IntN(5) / 4)})
		}
		space.Lo, space.Hi = append(space.Lo, lo), append(space.Hi, hi)
	}
	for k := range int32(integers) {
		terms := []mir.Term{{Column: k, Coef: -1}, {Column: integers + k%3, Coef: 1}}
		if k > 0 {
			terms = append(terms, mir.Term{Column: integers + k - 1, Coef: -1})
		}
		for range g.IntN(3) {
			terms = append(terms, mir.Term{Column: g.Int32N(floats + integers), Coef: float64(g.Between(-9, 9)) / 2})
		}
		rows = append(rows, &mir.Row{Terms: mir.Merged(terms), Bound: -float64(g.IntN(40)) / 4, Equation: g.OneIn(2)})
	}
	return space, rows
}

func solve(space *mir.Space, rows []*mir.Row, costs []mir.Term) (s *simplex.Solver, x []float64) {
	columns, all := make([]simplex.Column, len(space.Lo)), []simplex.Row{}
	for j := range columns {
		columns[j] = simplex.Column{Lo: space.Lo[j], Hi: space.Hi[j]}
	}
	for _, t := range costs {
		columns[t.Column].Cost = t.Coef
	}
	for _, r := range rows {
		own := simplex.Row{Lo: math.Inf(-1), Hi: r.Bound}
		if r.Equation {
			own.Lo = r.Bound
		}
		for _, t := range r.Terms {
			own.Entries = append(own.Entries, simplex.Entry{Index: t.Column, Value: t.Coef})
		}
		all = append(all, own)
	}
	if s = simplex.NewMixed(columns, all); s.Solve(simplex.Unlimited()) == simplex.Optimal {
		for j := range columns {
			x = append(x, s.Value(j))
		}
	}
	return s, x
}

// violation returns the most by which a solution, with its integers from the column j on still to be fixed, violates a row.
func violation(space *mir.Space, rows []*mir.Row, r *mir.Row, j int) (most float64) {
	if j == len(space.Lo) {
		costs := slices.Clone(r.Terms)
		for i := range costs {
			costs[i].Coef *= -1
		}
		if _, x := solve(space, rows, costs); x != nil {
			return r.Excess(x)
		}
		return 0
	}
	fixed := &mir.Space{Lo: slices.Clone(space.Lo), Hi: slices.Clone(space.Hi)}
	for v := space.Lo[j]; v <= space.Hi[j]; v++ {
		fixed.Lo[j], fixed.Hi[j] = v, v
		most = max(most, violation(fixed, rows, r, j+1))
	}
	return most
}

func TestCutsAndTightenedRowsKeepAllSolutions(t *testing.T) {
	found := map[string]int{}
	for seed, end := modeltest.Seeds(500); seed < end; seed++ {
		g := modeltest.New(seed, 1)
		space, rows := randomProgram(g)
		var costs []mir.Term
		for j := range int32(floats + integers) {
			costs = append(costs, mir.Term{Column: j, Coef: float64(g.Between(0, 3) + int64(j/floats)*g.Between(0, 30))})
		}
		lp, x := solve(space, rows, costs)
		if x == nil {
			continue
		}
		narrowed := &mir.Space{Lo: slices.Clone(space.Lo), Hi: slices.Clone(space.Hi), Floats: floats}
		var cuts []mir.Cut
		for _, r := range rows {
			narrowed.Narrow(r)
			if own := (mir.Row{Terms: slices.Clone(r.Terms), Bound: r.Bound}); narrowed.Tighten(&own) {
				cuts = append(cuts, mir.Cut{Row: own, Family: "tightened"})
			}
		}
		s := mir.NewSeparator(space)
		s.Study(rows)
		families := []func(){s.ImpliedBounds, func() { s.Rounding(len(rows), math.MaxInt32) }}
		for j := floats; j < len(x); j++ {
			if lp.IsBasic(j) {
				var multipliers []mir.Multiplier
				for _, y := range lp.TableauRow(j, nil) {
					multipliers = append(multipliers, mir.Multiplier{Row: y.Index, Value: y.Value})
				}
				families = append(families, func() { s.Gomory(multipliers) })
			}
		}
		for _, separate := range families {
			s.Begin(x, rows)
			separate()
			cuts = append(cuts, s.Select(20)...)
		}
		for _, c := range cuts {
			if found[c.Family]++; violation(space, rows, &c.Row, floats) > 1e-7 {
				t.Errorf("seed %d: the %s cut %+v cuts off a solution", seed, c.Family, c.Row)
			}
		}
	}
	if t.Log(found); len(found) != 6 {
		t.Errorf("only some families were found: %v", found)
	}
}
