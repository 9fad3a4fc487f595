package structure

import "github.com/clingcon-go/clingcon-go/model"

// A Resource is a cumulative constraint that holds if a literal does.
type Resource struct {
	model.Cumulative
	If model.Lit
}

// Resources returns those of the model. Boxes of one dimension are the tasks of
// a resource with a capacity of 1.
func (s *Structure) Resources() []Resource { return s.resources.get(s.Model, findResources) }

func findResources(m *model.Model) (resources []Resource) {
	for _, p := range m.Constraints {
		switch c := p.Constraint.(type) {
		case model.Cumulative:
			resources = append(resources, Resource{c, p.If})
		case model.NoOverlap:
			if len(c.Boxes) == 0 || len(c.Boxes[0].Origin) != 1 {
				continue
			}
			unary := model.Cumulative{Capacity: model.Const(1)}
			for _, b := range c.Boxes {
				unary.Tasks = append(unary.Tasks, model.Task{Start: b.Origin[0], Duration: b.Size[0], Demand: b.Present.View()})
			}
			resources = append(resources, Resource{unary, p.If})
		}
	}
	return resources
}
