// Package lazy lets a large constraint put off its work. It then makes no
// literals up front, and prunes a variable only when that one's own bounds move
// or the search turns to it, so that a decision does not cost a step for each
// of its variables.
package lazy

import (
	"fmt"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// Limits are the greatest sizes at which a constraint is still eager.
type Limits struct {
	// Values counts the literals for values that one constraint makes.
	Values uint64
	// Views are those of a distinct constraint, and Tasks the open ones of a resource.
	Views, Tasks int
	// Ordered are the views of a distinct constraint that are mostly compared with each other.
	Ordered int
	// Boxes each get literals for how they are apart from each other.
	Boxes int
	// Edges are those of one decision diagram.
	Edges int
}

// DefaultLimits returns the limits that measure best.
func DefaultLimits() Limits {
	return Limits{Values: 1 << 19, Views: 512, Tasks: 200, Ordered: 100, Boxes: 256, Edges: 1 << 18}
}

// A Refiner is a propagator that puts off the pruning of its variables.
type Refiner interface {
	// Refine is called before f, which speaks of the variable with that tag, is
	// decided. It returns whether it has scheduled work, and does not keep doing
	// so for one decision.
	Refine(tag int32, f kernel.Fact) bool
}

// A Policy has the limits of one kernel, and the work that is put off there.
type Policy struct {
	Limits
	// Abandoned tells a constraint that takes long to post that it may give up.
	Abandoned func() bool
	// Refusal tells why a constraint was too large to post.
	Refusal error
	// edges counts those that have literals.
	edges int
	// deferred is by the index of a variable.
	deferred map[int][]deferral
}

type deferral struct {
	Refiner
	tag       int32
	condition kernel.Lit
}

// greatestEncoding bounds the parts of a constraint that has no lazy form. Each
// takes from a few hundred bytes to a kilobyte.
const greatestEncoding = 1 << 23

// Admits reports whether a constraint may be encoded in so many parts. If not,
// it leaves a refusal that names them.
func (p *Policy) Admits(count int64, parts string) bool {
	if count > greatestEncoding {
		p.Refusal = fmt.Errorf("it is too large: it needs literals for over %d %s", greatestEncoding, parts)
	}
	return p.Refusal == nil
}

// AffordsEdges reports whether the edges of a diagram may get literals, and counts them if so.
func (p *Policy) AffordsEdges(count int) bool {
	if count > p.Edges || p.edges+count > diagramsPerModel*p.Edges {
		return false
	}
	p.edges += count
	return true
}

// diagramsPerModel is how many diagrams of the greatest size a model may have encoded.
const diagramsPerModel = 4

// Defer has r asked before each decision on x.
func (p *Policy) Defer(s *kernel.Poster, x kernel.View, r Refiner, tag int32) {
	if s.IsFixed(x) {
		return
	}
	if p.deferred == nil {
		p.deferred = map[int][]deferral{}
	}
	p.deferred[x.Var.Index()] = append(p.deferred[x.Var.Index()], deferral{r, tag, s.Condition()})
}

// Refine is called before f is decided. It reports whether the next propagation
// has work to do on its variable, which may change the choice.
func (p *Policy) Refine(s *kernel.State, f kernel.Fact) (scheduled bool) {
	if p.deferred == nil {
		return false
	}
	if x, ok := s.Subject(f); ok {
		for _, d := range p.deferred[x.Index()] {
			scheduled = s.IsTrue(d.condition) && d.Refine(d.tag, f) || scheduled
		}
	}
	return scheduled
}

// Affords reports whether each value of the views may get a literal, where no
// view counts for more than most.
func (l Limits) Affords(s *kernel.State, views []kernel.View, most int) bool {
	var values uint64
	for _, x := range views {
		if !s.IsFixed(x) {
			values += min(s.Size(x), uint64(most))
		}
	}
	return values <= l.Values
}
