package neighbourhood

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/structure"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Shape is what neighbourhoods need to know of a model. It never changes, so
// several searches can share it.
type Shape struct {
	model    *model.Model
	known    *structure.Structure
	families []*family
	routes   []*family
	// schedule, unless nil, has the start times of the tasks of resources.
	schedule   *family
	resources  []model.Cumulative
	conditions []condition
	// costs are the terms of the objective.
	costs []model.View
	graph *graph.Lists[int32]
}

// A family is variables that, once fixed, leave little of a solution to decide.
type family struct {
	views []model.View
	// place has the index of each variable in views.
	place map[model.Var]int
	// integral tells that its values say more than yes or no.
	integral bool
	// ordinal tells that they could be positions or times, as there are enough for all.
	ordinal bool
	// next has the successors of a circuit, fixed ones too.
	next []model.View
	// lengths, unless nil, has the lengths of the arcs of each member.
	lengths []model.Element
}

func newFamily(m *model.Model, views []model.View) *family {
	f := &family{place: map[model.Var]int{}}
	integers := 0
	var widest uint64
	for _, x := range views {
		size := m.Domains[x.Var].Size()
		if _, known := f.place[x.Var]; known || x.Coef == 0 || size <= 1 {
			continue
		}
		f.place[x.Var] = len(f.views)
		f.views = append(f.views, x)
		if widest = max(widest, size); size > 2 {
			integers++
		}
	}
	f.integral = 2*integers > len(f.views)
	f.ordinal = f.integral && 2*widest >= uint64(len(f.views))
	return f
}

// NewShape studies a model, whose objective is the sum of costs.
func NewShape(known *structure.Structure, costs []model.View) *Shape {
	m := known.Model
	s := &Shape{model: m, known: known, costs: costs, graph: known.Graph()}
	var groups [][]model.View
	for _, b := range m.Search.Branchings {
		views := slices.Clone(b.Views)
		for _, set := range b.Sets {
			for _, l := range set.Has {
				views = append(views, l.View())
			}
		}
		groups = append(groups, views)
	}
	decisions := slices.Concat(groups...)
	if !s.addFamily(m.Search.Relaxation.Views, 1) && !s.addFamily(decisions, 2) {
		decisions = make([]model.View, len(m.Domains))
		for v := range decisions {
			decisions[v] = model.Var(v).View()
		}
		s.addFamily(decisions, 0)
	}
	// Wide variables are mostly times and amounts, which follow from the choices.
	s.addFamily(slices.DeleteFunc(slices.Clone(decisions), func(x model.View) bool {
		return m.Domains[x.Var].Size() > uint64(min(len(decisions), narrowValues))
	}), smallFamily)
	const leadingGroups = 3
	for _, views := range groups[:min(len(groups), leadingGroups)] {
		s.addFamily(views, max(smallFamily, len(decisions)/20))
	}
	s.findConditions()
	s.addRoutes()
	s.addSchedule()
	return s
}

const smallFamily, narrowValues = 5, 100

// addFamily reports whether views have at least so many variables to decide.
func (s *Shape) addFamily(views []model.View, least int) bool {
	isObjective := func(x model.View) bool {
		return slices.ContainsFunc(s.model.Objectives, func(o model.Objective) bool { return len(o.Terms) == 1 && o.Terms[0].Var == x.Var })
	}
	f := newFamily(s.model, slices.DeleteFunc(slices.Clone(views), isObjective))
	if len(f.views) < least {
		return false
	}
	if !slices.ContainsFunc(s.families, func(g *family) bool { return slices.Equal(f.views, g.views) }) {
		s.families = append(s.families, f)
	}
	return true
}
