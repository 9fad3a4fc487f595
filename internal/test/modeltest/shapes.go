package modeltest

import (
	"math/rand/v2"

	"github.com/clingcon-go/clingcon-go/model"
)

// A shaper writes one of the classic problems, in one of several ways.
type shaper struct {
	*rand.Rand
	*model.Model
}

func newShaper(seed uint64) shaper { return shaper{rand.New(rand.NewPCG(seed, 30)), model.New()} }

func (s shaper) between(lo, hi int64) model.View { return s.NewInt(model.Interval(lo, hi)).View() }

func before(a model.View, gap int64, b model.View) model.Linear {
	return model.Linear{Terms: []model.View{a, b.Neg()}, Bound: -gap}
}

// Routes returns a tour of some stops or, for some seeds, routes with loads. Some have one-way costs, or a side constraint.
func Routes(seed uint64, stops int) *model.Model {
	s := newShaper(seed)
	depots, isSymmetric := int(seed%2)*(1+stops/3), s.IntN(4) > 0
	count := stops + depots
	var next, loads, legs []model.View
	points := make([][2]int64, count)
	for i := range count {
		next, loads = append(next, s.between(0, int64(count-1))), append(loads, model.Const(0))
		if i < stops {
			points[i] = [2]int64{s.Int64N(100) - 50, s.Int64N(100) - 50}
		}
		if i < stops && depots > 0 {
			loads[i] = s.between(0, 20)
		}
	}
	s.Add(model.Circuit{Next: next})
	for i, from := range points {
		var row []model.View
		for _, to := range points {
			length := max(from[0]-to[0], to[0]-from[0]) + max(from[1]-to[1], to[1]-from[1])
			if !isSymmetric {
				length += s.Int64N(20)
			}
			row = append(row, model.Const(length))
		}
		legs = append(legs, s.between(0, 300))
		s.Add(model.Element{Index: next[i], Array: row, Result: legs[i]})
		if demand := 1 + s.Int64N(7); i < stops && depots > 0 {
			s.Add(model.Element{Index: next[i], Array: loads, Result: loads[i].Plus(-demand)})
		}
	}
	if s.IntN(3) == 0 {
		s.Add(model.Linear{Terms: []model.View{legs[0].Neg(), legs[1].Neg()}, Bound: -90})
	}
	s.Minimize(0, legs...)
	return s.Model
}

// Shop returns a job shop whose machines are global constraints or disjunctions, or else a project with several resources.
func Shop(seed uint64, jobs, machines int) *model.Model {
	s := newShaper(seed)
	horizon := int64(10 * jobs * machines)
	makespan, tasks := s.between(0, horizon), make([][]model.Task, machines)
	var all []model.Task
	for range jobs {
		for k, machine := range s.Perm(machines) {
			t := model.Task{Start: s.between(0, horizon), Duration: model.Const(1 + s.Int64N(9)), Demand: model.Const(1)}
			if jobs <= 5 {
				t.Start = t.Start.Plus(s.Int64N(3))
			}
			if k > 0 {
				s.Add(before(all[len(all)-1].Start, all[len(all)-1].Duration.Offset, t.Start))
			}
			s.Add(before(t.Start, t.Duration.Offset, makespan))
			tasks[machine], all = append(tasks[machine], t), append(all, t)
		}
	}
	for _, own := range tasks {
		switch seed % 3 {
		case 0:
			s.Add(model.Cumulative{Tasks: own, Capacity: model.Const(1)})
		case 1:
			s.pairs(own)
		default:
			shared := model.Cumulative{Capacity: model.Const(10)}
			for _, t := range all {
				t.Demand = model.Const(s.Int64N(9))
				shared.Tasks = append(shared.Tasks, t)
			}
			s.Add(shared)
		}
	}
	if s.IntN(3) == 0 {
		s.Add(before(all[machines-1].Start, -int64(8*machines), all[0].Start))
	}
	s.Minimize(0, makespan)
	return s.Model
}

// pairs keeps tasks apart, some with a setup. Among a few, it now and then leaves a pair out.
func (s shaper) pairs(tasks []model.Task) {
	for i, a := range tasks {
		for _, b := range tasks[:i] {
			first := s.NewBool()
			second := first.Not()
			if s.IntN(2) == 0 {
				second = s.NewBool()
				if s.IntN(12) > 0 || len(tasks) > 5 {
					s.Add(model.Clause{Lits: []model.Lit{first, second}})
				}
			}
			s.Imply(first, before(a.Start, a.Duration.Offset+s.Int64N(4)/3, b.Start))
			s.Imply(second, before(b.Start, b.Duration.Offset, a.Start))
		}
	}
}

// Roster returns one with two shifts, limits for each person, and a cost for each that is missing on a shift.
func Roster(seed uint64, people, days int) *model.Model {
	s := newShaper(seed)
	var costs []model.View
	columns := make([][]model.View, 2*days)
	for range people {
		var rests []model.Lit
		var late model.Lit
		var hours []model.View
		for day := range days {
			early, wasLate, rest := s.NewBool(), late, s.NewBool()
			late = s.NewBool()
			s.Add(model.Linear{Terms: []model.View{early.View(), late.View(), rest.View()}, Relation: model.Equal, Bound: 1})
			if rests = append(rests, rest); day > 0 {
				s.Add(model.Clause{Lits: []model.Lit{wasLate.Not(), early.Not()}})
			}
			if day >= 3 {
				s.Add(model.Clause{Lits: rests[day-3:]})
			}
			columns[2*day], columns[2*day+1] = append(columns[2*day], early.View()), append(columns[2*day+1], late.View())
			hours, costs = append(hours, early.Times(8), late.Times(12)), append(costs, early.Times(s.Int64N(3)), rest.Times(s.Int64N(3)))
		}
		total := s.between(int64(4*days), int64(6*days))
		s.Add(model.Linear{Terms: append(hours, total.Neg()), Relation: model.Equal})
	}
	for _, terms := range columns {
		few, many := s.between(0, int64(people)), s.between(0, int64(people))
		s.Add(model.Linear{Terms: append(terms, few, many.Neg()), Relation: model.Equal, Bound: 1 + s.Int64N(int64(people/2))})
		costs = append(costs, few.Var.Times(20), many)
	}
	s.Minimize(0, costs...)
	return s.Model
}

// Spoil changes a few domains and the objective of a model at random, and adds a few constraints, so that its structure is there only in part.
func Spoil(seed uint64, m *model.Model) {
	s := shaper{rand.New(rand.NewPCG(seed, 31)), m}
	draw := func() model.View { return model.Var(1 + s.IntN(len(m.Domains)-1)).View() }
	within := func(x model.View) int64 {
		return m.Domains[x.Var].Min() + s.Int64N(int64(min(m.Domains[x.Var].Size(), 300)))
	}
	for range 1 + s.IntN(5) {
		switch x, y := draw(), draw(); s.IntN(9) {
		case 0:
			m.Domains[x.Var] = model.Values(min(within(x), m.Domains[x.Var].Max()))
		case 1:
			s.Add(model.Linear{Terms: []model.View{x}, Relation: model.NotEqual, Bound: within(x)})
		case 2:
			s.Add(model.Linear{Terms: []model.View{x, y.Neg()}, Relation: model.Relation(s.IntN(3)), Bound: s.Int64N(5)})
		case 3:
			s.Add(model.Distinct{Views: []model.View{x, y, draw()}})
		case 4:
			m.Objectives[0].Terms = append(m.Objectives[0].Terms, x.Var.Times(s.Int64N(7)-3))
		case 5:
			most := s.between(0, 1000)
			s.Add(model.Maximum{Args: []model.View{x, y}, Result: most})
			m.Objectives[0].Terms = append(m.Objectives[0].Terms, most)
		case 6:
			at := s.IntN(len(m.Constraints))
			m.Constraints = append(m.Constraints[:at], m.Constraints[at+1:]...)
		case 7:
			if d := m.Domains[x.Var]; d.Size() > 100 {
				m.Domains[x.Var] = model.Interval(d.Min(), 1<<(30+s.IntN(25)))
			}
		default:
			s.Add(model.Linear{Terms: []model.View{x.Neg(), y.Neg()}, Bound: -within(x)})
		}
	}
}
