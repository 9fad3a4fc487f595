package structure

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Route is a circuit that holds if a literal does. Its arc from i to j is the
// choice of j for Next[i].
type Route struct {
	model.Circuit
	If model.Lit
	// Constraint is the index of the circuit.
	Constraint int
}

// Routes returns those of the model.
func (s *Structure) Routes() []Route { return s.routes.get(s.Model, findRoutes) }

func findRoutes(m *model.Model) (routes []Route) {
	for i, p := range m.Constraints {
		if c, ok := p.Constraint.(model.Circuit); ok {
			routes = append(routes, Route{c, p.If, i})
		}
	}
	return routes
}

// Lookup returns the array of constants, if there is one, that v indexes; of
// several, that with the most varied result. For a successor it most likely has
// the lengths of the arcs.
func (s *Structure) Lookup(v model.Var) (model.Element, bool) {
	lookup, ok := s.lookups.get(s.Model, findLookups)[v]
	return lookup, ok
}

func findLookups(m *model.Model) map[model.Var]model.Element {
	lookups := map[model.Var]model.Element{}
	varies := func(x model.View) bool { return !isFixed(m, x) }
	for _, p := range m.Constraints {
		c, ok := p.Constraint.(model.Element)
		if !ok || p.If != model.True || slices.ContainsFunc(c.Array, varies) {
			continue
		}
		if old, known := lookups[c.Index.Var]; !known || m.Domains[c.Result.Var].Size() > m.Domains[old.Result.Var].Size() {
			lookups[c.Index.Var] = c
		}
	}
	return lookups
}

// LikelyRoutes returns distinct variables that are used like the successors of a
// route, in a model that has no circuit: each indexes an array with an entry for
// each. They may as well form several cycles, so this is only a hint.
func (s *Structure) LikelyRoutes() []Route {
	if len(s.Routes()) > 0 {
		return nil
	}
	return s.likelyRoutes.get(s.Model, findLikelyRoutes)
}

func findLikelyRoutes(m *model.Model) (routes []Route) {
	type use struct {
		v      model.Var
		length int
	}
	indices := map[use]model.View{}
	for _, p := range m.Constraints {
		if c, ok := p.Constraint.(model.Element); ok && c.Index.Coef == 1 {
			indices[use{c.Index.Var, len(c.Array)}] = c.Index
		}
	}
	for _, p := range m.Constraints {
		c, ok := p.Constraint.(model.Distinct)
		if !ok || p.If != model.True {
			continue
		}
		var offset int64
		found := 0
		for _, x := range c.Views {
			if index, ok := indices[use{x.Var, len(c.Views)}]; ok && x.Coef == 1 {
				offset, found = index.Offset-x.Offset, found+1
			}
		}
		if 2*found > len(c.Views) {
			route := Route{}
			for _, x := range c.Views {
				route.Next = append(route.Next, x.Plus(offset))
			}
			routes = append(routes, route)
		}
	}
	return routes
}
