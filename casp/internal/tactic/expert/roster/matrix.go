package roster

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/casp/internal/tactic/expert"
	"github.com/clingcon-go/clingcon-go/model"
)

// A matrix is the present plan.
type matrix struct {
	*expert.Desk
	m       *model.Model
	rows    []row
	columns []column
	// links has, for each row, the cells that constraints tie to other rows.
	links  [][]link
	linked []model.Posted
	values model.Assignment
}

type column struct {
	costs []int64
	count int32
	// price is the multiplier of the count.
	price float64
}

type link struct {
	cell       int
	constraint model.Posted
}

// A place is where a variable is.
type place struct{ row, cell, index int }

func newMatrix(m *model.Model, r *structure.Roster, desk *expert.Desk) *matrix {
	x := &matrix{Desk: desk, m: m, rows: make([]row, len(r.Rows)), links: make([][]link, len(r.Rows)), values: make(model.Assignment, len(m.Domains))}
	for v, d := range m.Domains {
		x.values[v] = d.Min()
	}
	places := map[model.Var]place{}
	for i := range r.Rows {
		own := &x.rows[i]
		own.Row = &r.Rows[i]
		for k, cell := range own.Cells {
			own.firstOption = append(own.firstOption, int32(len(own.options)))
			for _, cost := range cell.Costs {
				own.options = append(own.options, option{cost: cost})
			}
			for index, v := range cell.Vars {
				places[v] = place{i, k, index}
			}
		}
		x.addTallies(own, places)
	}
	for j, t := range r.Columns {
		x.columns = append(x.columns, column{costs: t.Costs})
		x.spread(t, places, func(o *option, amount int32) { o.columns = append(o.columns, addend{int32(j), amount}) })
	}
	for _, i := range r.Links {
		p, seen := m.Constraints[i], map[[2]int]bool{}
		visit := func(view model.View) {
			if at, ok := places[view.Var]; ok && !seen[[2]int{at.row, at.cell}] {
				seen[[2]int{at.row, at.cell}], x.links[at.row] = true, append(x.links[at.row], link{at.cell, p})
			}
		}
		visit(p.If.View())
		model.Scope(p.Constraint, visit)
		x.linked = append(x.linked, p)
	}
	return x
}

func (x *matrix) addTallies(own *row, places map[model.Var]place) {
	// One that has a lower limit too is the hardest to meet by a price.
	width := func(t structure.Tally) int {
		if t.Costs[0] > slices.Min(t.Costs) {
			return len(t.Costs)
		}
		return 0
	}
	tallies := slices.SortedStableFunc(slices.Values(own.Tallies), func(a, b structure.Tally) int { return width(b) - width(a) })
	if len(tallies) == 0 {
		own.gauges = []gauge{{costs: []int64{0}}}
	}
	for k, t := range tallies {
		own.gauges = append(own.gauges, gauge{costs: t.Costs})
		x.spread(t, places, func(o *option, amount int32) {
			if o.tallies = append(o.tallies, addend{int32(k), amount}); k == 0 {
				o.main = amount
			}
		})
	}
}

// spread calls visit with each option that adds more to a tally than another of its cell does.
func (x *matrix) spread(t structure.Tally, places map[model.Var]place, visit func(o *option, amount int32)) {
	amounts := map[[2]int][]int64{}
	for _, weight := range t.Weights {
		if at, ok := places[weight.Var]; ok {
			key, options := [2]int{at.row, at.cell}, x.rows[at.row].Cells[at.cell].Options
			if amounts[key] == nil {
				amounts[key] = make([]int64, len(options))
			}
			for k, values := range options {
				amounts[key][k] += weight.Coef * values[at.index]
			}
		}
	}
	for key, own := range amounts {
		r, least := &x.rows[key[0]], slices.Min(own)
		for k, amount := range own {
			if amount > least {
				visit(&r.options[int(r.firstOption[key[1]])+k], int32((amount-least)/t.Unit))
			}
		}
	}
	x.Ticks += 30 * int64(len(t.Weights))
}

// count adds a row to the columns, or takes it out.
func (x *matrix) count(r *row, sign int32) {
	for _, i := range r.chosen {
		for _, a := range r.options[i].columns {
			x.columns[a.to].count += sign * a.amount
		}
	}
	x.Ticks += int64(len(r.chosen) / 2)
}

// choose gives a row, which is not counted, some options.
func (x *matrix) choose(r *row, options []int32) {
	r.chosen, r.cost = append(r.chosen[:0], options...), 0
	counts := make([]int32, len(r.gauges))
	for k, i := range options {
		x.set(r, k, i)
		r.cost += r.options[i].cost
		for _, a := range r.options[i].tallies {
			counts[a.to] += a.amount
		}
	}
	for k, count := range counts {
		r.cost += r.gauges[k].costs[count]
	}
	x.Ticks += 2 * int64(len(options))
}

func (x *matrix) set(r *row, cell int, option int32) {
	for k, v := range r.Cells[cell].Vars {
		x.values[v] = r.Cells[cell].Options[option-r.firstOption[cell]][k]
	}
}

func (x *matrix) ownScore() (score expert.Score) {
	add := func(cost int64) {
		if cost >= structure.Forbidden/2 {
			score.Fault++
		} else {
			score.Cost += cost
		}
	}
	for i := range x.rows {
		if add(x.rows[i].cost); x.rows[i].chosen == nil {
			return expert.Worst
		}
	}
	for _, c := range x.columns {
		add(c.costs[c.count])
	}
	for _, p := range x.linked {
		if !p.Holds(x.values) {
			score.Fault++
		}
	}
	x.Ticks += int64(len(x.columns)/4 + 3*len(x.linked))
	return score
}

// Scope implements [expert.Expert].
func (x *matrix) Scope() (decisions, followers []model.Var) {
	for _, r := range x.rows {
		for _, cell := range r.Cells {
			decisions = append(decisions, cell.Vars...)
		}
	}
	return decisions, nil
}

// Write implements [expert.Expert].
func (x *matrix) Write(values model.Assignment) { x.Ticks += int64(copy(values, x.values) / 16) }

// Load implements [expert.Expert].
func (x *matrix) Load(values model.Assignment) {
	for i := range x.rows {
		r := &x.rows[i]
		options := slices.Clone(r.firstOption)
		for k, cell := range r.Cells {
			options[k] += int32(max(0, slices.IndexFunc(cell.Options, func(own []int64) bool {
				return slices.EqualFunc(own, cell.Vars, func(value int64, v model.Var) bool { return values[v] == value })
			})))
		}
		x.count(r, -1)
		x.choose(r, options)
		x.count(r, 1)
	}
	x.Offer(x.Judge(x.ownScore()))
}
