package modeltest

import (
	"math/rand/v2"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Disguise changes how a medium model is written, and not which solutions are best.
type Disguise struct {
	// CostBits, unless 0, scales the objective until it may take so many bits.
	CostBits int
	// Shift is added to the scaled objective.
	Shift int64
	// Negated maximises a variable that equals minus the objective.
	Negated bool
	// RowBits, unless 0, multiplies each row by a number of up to so many bits.
	RowBits int
	// Laziness, unless 0, multiplies each big M.
	Laziness int64
	// AtMost, unless nil, asks for any solution of this plain cost or less.
	AtMost *int64
}

// A Medium model has 30 to 300 variables, and takes thousands of conflicts to solve.
type Medium struct {
	*Generator
	// Plain is the objective without its disguise.
	Plain    model.Objective
	disguise Disguise
	scale    int64
	// factors draws apart from the Generator, so that a disguise leaves the problem as it is.
	factors *rand.Rand
}

var families = []func(*Medium){
	(*Medium).knapsack, (*Medium).cover, (*Medium).facilities, (*Medium).shop, (*Medium).assignment, (*Medium).project,
}

// NewMedium returns the problem of a seed, in a disguise.
func NewMedium(seed uint64, d Disguise) *Medium {
	m := &Medium{
		Generator: &Generator{Rand: rand.New(rand.NewPCG(seed, 3)), Model: model.New()},
		disguise:  d, scale: 1, factors: rand.New(rand.NewPCG(seed, 4)),
	}
	families[seed%uint64(len(families))](m)
	if d.AtMost != nil {
		m.atMost(*d.AtMost, m.Plain.Terms...)
	} else {
		m.addObjective()
	}
	return m
}

// Cost returns what the model's objective is at a plain cost.
func (m *Medium) Cost(plain int64) int64 { return m.scale*plain + m.disguise.Shift }

func (m *Medium) addObjective() {
	size := int64(1)
	for _, x := range m.Plain.Terms {
		lo, hi, _ := m.Model.Bounds(x)
		size += max(-lo, hi)
	}
	m.scale = max(1, 1<<m.disguise.CostBits/size)
	terms := append(scaled(m.Plain.Terms, m.scale), model.Const(m.disguise.Shift))
	if m.disguise.Negated {
		gain := m.Model.NewInt(model.Interval(-1<<60, 1<<60)).View()
		m.Model.Add(model.Linear{Terms: append(terms, gain), Relation: model.Equal})
		terms = []model.View{gain.Neg()}
	}
	m.Model.Minimize(0, terms...)
}

func scaled(terms []model.View, factor int64) []model.View {
	out := make([]model.View, len(terms))
	for i, x := range terms {
		out[i] = model.View{Var: x.Var, Coef: factor * x.Coef, Offset: factor * x.Offset}
	}
	return out
}

func (m *Medium) row(relation model.Relation, bound int64, terms ...model.View) {
	factor := 1 + m.factors.Int64N(1<<m.disguise.RowBits)
	if relation == model.AtMost {
		// The sum is a multiple of the factor, so a little more room changes nothing.
		m.Model.Add(model.Linear{Terms: scaled(terms, factor), Bound: factor*bound + m.factors.Int64N(factor)})
		return
	}
	m.Model.Add(model.Linear{Terms: scaled(terms, factor), Relation: relation, Bound: factor * bound})
}

func (m *Medium) atMost(bound int64, terms ...model.View) { m.row(model.AtMost, bound, terms...) }
func (m *Medium) big(enough int64) int64                  { return enough * max(1, m.disguise.Laziness) }
func (m *Medium) upTo(hi int64) model.Var                 { return m.Model.NewInt(model.Interval(0, hi)) }
func (m *Medium) pay(terms ...model.View)                 { m.Plain.Terms = append(m.Plain.Terms, terms...) }

func (m *Medium) knapsack() {
	rows, sums := make([][]model.View, 1+m.IntN(4)), make([]int64, 4)
	for range 30 + m.IntN(10) {
		x, profit := m.upTo(1+m.Between(0, 5)/5), m.Between(1, 60)
		for i := range rows {
			weight := m.Between(5, 99)
			rows[i], sums[i], profit = append(rows[i], x.Times(weight)), sums[i]+weight, profit+weight
		}
		m.pay(x.Times(-profit))
	}
	for i, row := range rows {
		m.atMost(sums[i]/3, row...)
	}
}

func (m *Medium) cover() {
	sets := make([]model.Var, 50+m.IntN(50))
	for i := range sets {
		sets[i] = m.upTo(1)
		m.pay(sets[i].Times(m.Between(5, 12)))
	}
	for range 2 * len(sets) {
		var row []model.View
		for _, i := range m.Perm(len(sets))[:3+m.IntN(5)] {
			row = append(row, sets[i].Times(-1))
		}
		m.atMost(-1, row...)
	}
}

// facilities serves demands from sites that cost something to open.
func (m *Medium) facilities() {
	demands := make([][]model.View, 8+m.IntN(8))
	for range 6 + m.IntN(6) {
		open, capacity := m.upTo(1), m.Between(40, 90)
		var shipped []model.View
		for i := range demands {
			x := m.upTo(15)
			shipped, demands[i] = append(shipped, x.View()), append(demands[i], x.View())
			m.pay(x.Times(m.Between(1, 9)))
		}
		m.pay(open.Times(m.Between(30, 90)))
		m.atMost(capacity, shipped...)
		m.atMost(0, append(shipped, open.Times(-m.big(capacity)))...)
	}
	for _, supplies := range demands {
		m.row(model.Equal, m.Between(5, 15), supplies...)
	}
}

// shop is a job shop whose machines are big-M disjunctions, or else global constraints.
func (m *Medium) shop() {
	const horizon = 1000
	machines, end := make([][]model.Box, 5+m.IntN(3)), m.upTo(horizon)
	for range 7 + m.IntN(2) {
		ready := model.Const(0)
		for _, i := range m.Perm(len(machines)) {
			start, duration := m.upTo(horizon).View(), m.Between(1, 20)
			m.atMost(0, ready, start.Neg())
			machines[i] = append(machines[i], model.Box{Origin: []model.View{start}, Size: []model.View{model.Const(duration)}})
			ready = start.Plus(duration)
		}
		m.atMost(0, ready, end.Times(-1))
	}
	for _, tasks := range machines {
		if m.OneIn(2) {
			m.Model.Add(model.NoOverlap{Boxes: tasks})
			continue
		}
		for i, a := range tasks {
			for _, b := range tasks[:i] {
				first := m.Model.NewBool()
				m.atMost(0, a.Origin[0], a.Size[0], b.Origin[0].Neg(), first.Not().Times(-m.big(2*horizon)))
				m.atMost(0, b.Origin[0], b.Size[0], a.Origin[0].Neg(), first.Times(-m.big(2*horizon)))
			}
		}
	}
	m.pay(end.View())
}

// assignment is a tour or a permutation, with costs from a table and a budget from another.
func (m *Medium) assignment() {
	n := 12 + m.IntN(6)
	next := make([]model.View, n)
	var spent []model.View
	lookUp := func(index model.View) model.View {
		array, result := make([]model.View, n), m.upTo(99).View()
		for i := range array {
			array[i] = model.Const(m.Between(0, 99))
		}
		m.Model.Add(model.Element{Index: index, Array: array, Result: result})
		return result
	}
	for i := range next {
		next[i] = m.upTo(int64(n - 1)).View()
		m.pay(lookUp(next[i]))
		spent = append(spent, lookUp(next[i]))
	}
	m.atMost(30*int64(n), spent...)
	if m.OneIn(2) {
		m.Model.Add(model.Circuit{Next: next})
	} else {
		m.Model.Add(model.Distinct{Views: next})
	}
}

func (m *Medium) project() {
	const horizon = 300
	resources, end := make([]model.Cumulative, 2+m.IntN(2)), m.upTo(horizon)
	var finishes []model.View
	for i := range 30 {
		start, duration := m.upTo(horizon).View(), m.Between(1, 8)
		for range min(i, 2) {
			m.atMost(0, finishes[max(0, i-1-m.IntN(7))], start.Neg())
		}
		finishes = append(finishes, start.Plus(duration))
		m.atMost(0, finishes[i], end.Times(-1))
		for r := range resources {
			resources[r].Tasks = append(resources[r].Tasks, model.Task{Start: start, Duration: model.Const(duration), Demand: model.Const(m.Between(0, 6))})
		}
	}
	for _, c := range resources {
		c.Capacity = model.Const(m.Between(8, 11))
		m.Model.Add(c)
	}
	m.pay(end.View())
}
