package neighbourhood

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A condition is a literal that relates wide variables, as one side of "a before b or b before a" does.
type condition struct {
	lit   model.Lit
	iff   bool
	terms []model.View
}

// findConditions notes those of the model's sums.
func (s *Shape) findConditions() {
	isWide := func(x model.View) bool { return x.Coef != 0 && s.model.Domains[x.Var].Size() > narrowValues }
	for _, p := range s.model.Constraints {
		c, ok := p.Constraint.(model.Linear)
		if !ok || p.If == model.True {
			continue
		}
		if first := slices.IndexFunc(c.Terms, isWide); first >= 0 && slices.ContainsFunc(c.Terms[first+1:], isWide) {
			s.conditions = append(s.conditions, condition{p.If, p.Iff, c.Terms})
		}
	}
}

// keepConditions keeps how the wide members that are not free relate to one another, so that
// they can slide together. The narrow ones keep their values.
func (d *draw) keepConditions() {
	m := d.shape.model
	d.markFreed()
	for _, i := range slices.Backward(d.order) {
		if x := d.family.views[i]; !d.isFree[i] && m.Domains[x.Var].Size() <= narrowValues {
			d.views = append(d.views, x)
		}
	}
	isFreed := func(x model.View) bool { return d.visited[x.Var] == d.visit }
	for _, c := range d.shape.conditions {
		if (c.iff || d.values.IsTrue(c.lit)) && !slices.ContainsFunc(c.terms, isFreed) {
			d.views = append(d.views, c.lit.View())
		}
	}
	d.effort += 4 * int64(len(d.shape.conditions))
}

// markFreed visits the free members, and what short equations make of them, such as the end of a task.
func (d *draw) markFreed() {
	const shortEquation = 3
	m := d.shape.model
	d.beginVisit()
	for _, i := range d.freed {
		v := d.family.views[i].Var
		d.visited[v] = d.visit
		for _, node := range d.shape.graph.Of(int32(v)) {
			if int(node)-len(m.Domains) >= len(m.Constraints) {
				continue
			}
			p := m.Constraints[int(node)-len(m.Domains)]
			if c, ok := p.Constraint.(model.Linear); ok && p.If == model.True && c.Relation == model.Equal && len(c.Terms) <= shortEquation {
				for _, x := range c.Terms {
					d.visited[x.Var] = d.visit
				}
			}
		}
	}
	d.visited[0] = 0 // that of constants
}
