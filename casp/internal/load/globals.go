package load

import (
	"errors"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/circuit"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/distinct"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/resource"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/table"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/wide"
	"github.com/clingcon-go/clingcon-go/model"
)

// Globals is what the global constraints of one solver share.
type Globals struct {
	Wide      wide.System
	resources resource.Set
}

// Refine is called before f is decided. It reports whether a propagator that
// puts off its work now has some, which may change the choice.
func (g *Globals) Refine(f kernel.Fact) bool { return g.resources.Refine(f) || g.Wide.Wake() }

func (l *Loader) postGlobal(c model.Constraint) error {
	switch c := c.(type) {
	case model.Distinct:
		distinct.Post(l.poster, l.Views(c.Views), c.Except)
	case model.Inverse:
		distinct.Inverse(l.poster, l.Views(c.Forward), l.Views(c.Backward))
	case model.Circuit:
		circuit.Post(l.poster, l.Views(c.Next), c.Partial)
	case model.Table:
		table.Post(l.poster, l.Views(c.Views), c.Rows)
	case model.Regular:
		table.Regular(l.poster, l.Views(c.Views), c)
	case model.Cumulative:
		tasks := make([]resource.Task, len(c.Tasks))
		for i, t := range c.Tasks {
			tasks[i] = resource.Task{Start: l.View(t.Start), Duration: l.View(t.Duration), Demand: l.View(t.Demand)}
		}
		l.resources.Cumulative(l.poster, tasks, l.View(c.Capacity))
	case model.NoOverlap:
		boxes := make([]resource.Box, len(c.Boxes))
		for i, b := range c.Boxes {
			boxes[i] = resource.Box{Origin: l.Views(b.Origin), Size: l.Views(b.Size), Present: l.Lit(b.Present)}
		}
		l.resources.NoOverlap(l.poster, boxes)
	default:
		return errors.New("it has no propagator")
	}
	return nil
}
