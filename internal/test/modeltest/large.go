package modeltest

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// large has the ways to plant a constraint with many operands and little slack.
var large = []func(*Planter){
	(*Planter).distinct, (*Planter).inverse, (*Planter).circuit, (*Planter).cumulative, (*Planter).noOverlap,
	(*Planter).tables, (*Planter).regular, (*Planter).elements, (*Planter).arithmetic, (*Planter).precedences,
	(*Planter).knapsacks, (*Planter).clauses, (*Planter).wideCycle, (*Planter).chain,
}

func (p *Planter) loosen(values []int, hi int) []model.View {
	views := make([]model.View, len(values))
	for i, v := range values {
		views[i] = p.loose(int64(v), p.Between(0, 1)*p.Between(0, int64(v)), int64(hi))
	}
	return views
}

func (p *Planter) distinct() {
	values := p.size + p.IntN(2)*p.IntN(4)
	c := model.Distinct{Views: p.loosen(p.Perm(values)[:p.size], values-1)}
	if p.OneIn(4) {
		c.Except = model.Values(0)
	}
	p.require(c)
}

func (p *Planter) inverse() {
	forward, backward := p.Perm(p.size), make([]int, p.size)
	for i, j := range forward {
		backward[j] = i
	}
	p.require(model.Inverse{Forward: p.loosen(forward, p.size-1), Backward: p.loosen(backward, p.size-1)})
}

func (p *Planter) circuit() {
	partial, tour, next := p.OneIn(2), p.Perm(p.size), make([]int, p.size)
	for i := range next {
		next[i] = i
	}
	if partial {
		tour = tour[p.IntN(p.size/2):]
	}
	for i, node := range tour {
		next[node] = tour[(i+1)%len(tour)]
	}
	c := model.Circuit{Next: p.loosen(next, p.size-1), Partial: partial}
	p.require(c)
	var legs []model.View
	for _, x := range c.Next {
		legs = append(legs, p.lookUp(x, p.size, func() model.View { return model.Const(p.Between(0, 20)) }))
	}
	p.Model.Minimize(0, legs...)
}

// lookUp returns the entry at index of a new array.
func (p *Planter) lookUp(index model.View, length int, entry func() model.View) model.View {
	array := make([]model.View, length)
	for i := range array {
		array[i] = entry()
	}
	result := p.fresh(p.Solution.Value(array[p.Solution.Value(index)]), -5, 25)
	p.Model.Add(model.Element{Index: index, Array: array, Result: result})
	return result
}

// cumulative starts each task as early as it fits.
func (p *Planter) cumulative() {
	capacity, used := p.Between(2, 6), make([]int64, 6*p.size)
	starts, durations, demands := make([]int64, p.size), make([]int64, p.size), make([]int64, p.size)
	var end int64
	for i := range starts {
		durations[i], demands[i] = p.Between(1, 5), p.Between(1, capacity)
		for slices.Max(used[starts[i]:starts[i]+durations[i]])+demands[i] > capacity {
			starts[i]++
		}
		for t := range durations[i] {
			used[starts[i]+t] += demands[i]
		}
		end = max(end, starts[i]+durations[i])
	}
	c := model.Cumulative{Capacity: p.mostlyConstant(capacity)}
	for i, start := range starts {
		c.Tasks = append(c.Tasks, model.Task{
			Start: p.loose(start, 0, end-durations[i]), Duration: p.mostlyConstant(durations[i]), Demand: p.mostlyConstant(demands[i]),
		})
	}
	p.require(c)
}

// noOverlap packs boxes on shelves; with one axis there is one shelf.
func (p *Planter) noOverlap() {
	axes := 1 + p.IntN(2)
	shelves := make([]int64, 2*axes-1)
	var c model.NoOverlap
	for range min(p.size, 8) {
		shelf, width := p.IntN(len(shelves)), p.Between(0, 4)
		box := model.Box{
			Origin: []model.View{p.loose(shelves[shelf], 0, int64(2*min(p.size, 8)/len(shelves)))},
			Size:   []model.View{p.mostlyConstant(width)},
		}
		if axes == 2 {
			box.Origin = append(box.Origin, p.loose(2*int64(shelf), 0, 4))
			box.Size = append(box.Size, p.mostlyConstant(p.Between(1, 2)))
		}
		if p.OneIn(4) {
			box.Present = p.literal(p.OneIn(2))
		}
		if p.Solution.IsTrue(box.Present) {
			shelves[shelf] += width
		}
		c.Boxes = append(c.Boxes, box)
	}
	p.require(c)
}

// word returns new views with values from 0 to hi.
func (p *Planter) word(hi int) []model.View {
	values := make([]int, p.size)
	for i := range values {
		values[i] = p.IntN(hi + 1)
	}
	return p.loosen(values, hi)
}

func (p *Planter) tables() {
	word := p.word(5)
	for range p.size {
		c := model.Table{Rows: make([][]int64, 1+p.IntN(200))}
		for _, at := range p.Perm(p.size)[:2+p.IntN(3)] {
			c.Views = append(c.Views, word[at])
			for i := range c.Rows {
				c.Rows[i] = append(c.Rows[i], p.Between(0, 5))
			}
			c.Rows[0][len(c.Views)-1] = p.Solution.Value(word[at])
		}
		p.require(c)
	}
}

func (p *Planter) regular() {
	word := slices.Concat(p.word(2), p.word(2))
	for range 2 {
		states := 2 + p.IntN(8)
		c := model.Regular{Views: slices.Clone(word), Next: make([][]int, states), Accepting: make([]bool, states)}
		p.Shuffle(len(word), func(i, j int) { c.Views[i], c.Views[j] = c.Views[j], c.Views[i] })
		for state := range states {
			c.Next[state] = []int{p.IntN(states+1) - 1, p.IntN(states+1) - 1, p.IntN(states+1) - 1}
		}
		state := 0
		for _, x := range c.Views {
			next := &c.Next[state][p.Solution.Value(x)]
			*next = max(*next, 0)
			state = *next
		}
		c.Accepting[state] = true
		p.require(c)
	}
}

func (p *Planter) elements() {
	word := p.word(p.size - 1)
	for _, index := range word {
		p.lookUp(index, p.size, func() model.View { return word[p.IntN(p.size)] })
	}
}

func (p *Planter) arithmetic() {
	operand := func() model.View { return p.loose(p.Between(1, 12)*(1-2*p.Between(0, 1)), -12, 12) }
	for range p.size / 2 {
		x, y := operand(), operand()
		a, b := p.Solution.Value(x), p.Solution.Value(y)
		switch p.IntN(5) {
		case 0:
			p.require(model.Product{X: x, Y: y, Result: p.loose(a*b, -150, 150)})
		case 1:
			p.require(model.Quotient{X: x, Y: y, Result: p.loose(a/b, -12, 12)})
		case 2:
			p.require(model.Remainder{X: x, Y: y, Result: p.loose(a%b, -12, 12)})
		case 3:
			p.require(model.Power{X: x, Y: p.loose(2, -1, 3), Result: p.loose(a*a, -150, 150)})
		default:
			p.maximum([]model.View{x, y, x.Neg()})
		}
	}
}

// precedences orders pairs of wide variables either way, as in a job shop, so
// that bounds creep around cycles.
func (p *Planter) precedences() {
	unit := []int64{1, 1, 50, 1 << 30}[p.IntN(4)]
	starts := make([]model.View, p.size)
	for i := range starts {
		starts[i] = p.fresh(p.Between(0, 30*unit), 0, 30*unit)
	}
	if unit > 50 { // sums over such values would be hard
		p.integers = p.integers[:len(p.integers)-p.size]
	}
	for range 3 * p.size {
		x, y := starts[p.IntN(p.size)], starts[p.IntN(p.size)]
		if p.Solution.Value(x) > p.Solution.Value(y) {
			x, y = y, x
		}
		first, gap := p.variable(1, 0, 1).Lit(), p.Solution.Value(y)-p.Solution.Value(x)
		p.booleans = append(p.booleans, first.Var())
		p.Model.Imply(first, model.Linear{Terms: []model.View{x, y.Neg()}, Bound: -min(gap, p.Between(1, 8*unit))})
		p.Model.Imply(first.Not(), model.Linear{Terms: []model.View{y, x.Neg()}, Bound: -p.Between(1, 8*unit)})
	}
	p.Model.Minimize(0, starts[:1+p.IntN(p.size)]...)
}

func (p *Planter) knapsacks() {
	p.word(3)
	for range 1 + p.IntN(4) {
		p.require(p.sum(p.size + p.IntN(4*p.size)))
	}
}

func (p *Planter) clauses() {
	for range 3 * p.size {
		p.booleans = append(p.booleans, p.variable(p.Between(0, 1), 0, 1))
	}
	for range 3 * len(p.booleans) {
		lits := []model.Lit{p.literal(p.OneIn(2)), p.literal(p.OneIn(2)), p.literal(p.OneIn(2))}
		if p.OneIn(20) {
			p.require(model.Xor{Lits: lits})
		} else if c := (model.Clause{Lits: lits}); c.Holds(p.Solution) {
			p.Model.Add(c)
		}
	}
}
