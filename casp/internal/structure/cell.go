package structure

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Cell is one small choice, with all the variables that follow from it alone.
type Cell struct {
	Vars []model.Var
	// Options has the values of the variables under each, and Costs what each adds to the objective.
	Options [][]int64
	Costs   []int64
	// root is the variable that is the choice, or 0 for a group of Booleans.
	root model.Var
}

const mostOptions = 128

// A decision is options of which just one is taken.
type decision struct {
	options [][]Choice
	// settled has the variables that each option fixes.
	settled []model.Var
}

// optionsOf returns those of a group of Booleans, or nil for any other group.
func (s *Structure) optionsOf(g Group) (options [][]Choice) {
	if _, isSum := s.Model.Constraints[g.Constraint].Constraint.(model.Linear); !isSum || len(g.Choices) > mostOptions {
		return nil
	}
	for i := range len(g.Choices) + 1 {
		option := slices.Clone(g.Choices)
		for k := range option {
			if k != i {
				option[k].Value = 1 - option[k].Value
			}
		}
		if i < len(g.Choices) || !g.Exact {
			options = append(options, option)
		}
	}
	return options
}

func (s *Structure) valuesOf(v model.Var) (options [][]Choice) {
	if d := s.Model.Domains[v]; d.Size() <= mostOptions {
		for value := range d.All() {
			options = append(options, []Choice{{v.View(), value}})
		}
	}
	return options
}

// decide returns the options that may hold, and what they all fix. It shows each to visit, unless that is nil, while it is supposed.
func (p *probe) decide(options [][]Choice, visit func()) (d decision) {
	for _, option := range options {
		if p.isSpent() || !p.suppose(option...) {
			continue
		}
		if d.options = append(d.options, option); len(d.options) == 1 {
			d.settled = slices.Clone(p.fixed)
		}
		if d.settled = slices.DeleteFunc(d.settled, func(v model.Var) bool { return !p.isFixed[v] }); visit != nil {
			visit()
		}
	}
	return d
}

// findCells gives each narrow variable a cell. Integers that nothing computes come
// first, then groups of which just one is true, then other groups, and then what is left.
func (r *rosterReader) findCells() {
	m := r.Model
	r.cellOf = slices.Repeat([]int32{-1}, len(m.Domains))
	addGroups := func(exact bool) {
		for _, g := range r.AtMostOnes() {
			if g.Exact == exact && !slices.ContainsFunc(g.Choices, func(c Choice) bool { return r.cellOf[c.X.Var] >= 0 }) {
				r.addCell(0, r.optionsOf(g))
			}
		}
	}
	isComputed := make([]bool, len(m.Domains))
	for _, p := range m.Constraints {
		switch c := p.Constraint.(type) {
		case model.Element:
			isComputed[c.Result.Var] = true
		case model.Maximum:
			isComputed[c.Result.Var] = true
		}
	}
	addVariables := func(isWanted func(v int) bool) {
		for v, d := range m.Domains {
			if r.cellOf[v] < 0 && d.Size() > 1 && isWanted(v) {
				r.addCell(model.Var(v), r.valuesOf(model.Var(v)))
			}
		}
	}
	addVariables(func(v int) bool { return !isComputed[v] && (m.Domains[v].Size() > 2 || m.Domains[v].Max() != 1) })
	addGroups(true)
	addGroups(false)
	addVariables(func(int) bool { return true })
}

func (r *rosterReader) addCell(root model.Var, options [][]Choice) {
	// A wider choice is no shift, and would take long to spell out.
	const widest = 40
	if len(options) > widest {
		return
	}
	var fixed [][]Choice
	d := r.probe.decide(options, func() {
		fixed = append(fixed, nil)
		for _, v := range r.probe.fixed {
			fixed[len(fixed)-1] = append(fixed[len(fixed)-1], Choice{v.View(), r.probe.values[v]})
		}
	})
	if len(d.options) == 0 {
		return
	}
	c := Cell{Vars: slices.DeleteFunc(d.settled, func(v model.Var) bool { return r.cellOf[v] >= 0 }), root: root}
	for _, choices := range fixed {
		for _, choice := range choices {
			r.scratch[choice.X.Var] = choice.Value
		}
		values, cost := make([]int64, len(c.Vars)), 0.0
		for i, v := range c.Vars {
			values[i], cost = r.scratch[v], cost+float64(r.tariff.weights[v])*float64(r.scratch[v])
		}
		c.Options, c.Costs = append(c.Options, values), append(c.Costs, int64(min(max(cost, -Moderate), Moderate)))
	}
	for _, v := range c.Vars {
		r.cellOf[v] = int32(len(r.cells))
	}
	r.cells = append(r.cells, c)
}
