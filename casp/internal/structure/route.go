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
}

// Routes returns those of the model.
func (s *Structure) Routes() []Route { return s.routes.get(s.Model, findRoutes) }

func findRoutes(m *model.Model) (routes []Route) {
	for _, p := range m.Constraints {
		if c, ok := p.Constraint.(model.Circuit); ok {
			routes = append(routes, Route{c, p.If})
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
