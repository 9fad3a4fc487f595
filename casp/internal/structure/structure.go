// Package structure finds what a model says beyond its single constraints:
// at-most-ones, precedences, routes and resources. Each is worked out once, when
// it is first asked for, and shared by all kernels and tactics.
//
// It speaks of the model. A loader turns its choices and views into those of a
// kernel, which keeps the order and equality literals of each variable.
package structure

import (
	"sync"

	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Structure is safe for concurrent use. What it returns must not be changed.
type Structure struct {
	Model *model.Model
	// Program, unless nil, has the rows over floats that go with it.
	Program *mixed.Program
	// Proof, unless nil, is being written, and has a line that implies each constraint.
	Proof *proof.Writer
	Lines []proof.ID

	atMostOnes           cached[[]Group]
	precedences          cached[[]Precedence]
	routes, likelyRoutes cached[[]Route]
	lookups              cached[map[model.Var]model.Element]
	resources            cached[[]Resource]
	graph                cached[*graph.Lists[int32]]
	differences          cached[*network]
	pairs                cached[[]disjunction]
	cliques              cached[[]Clique]
	machines             cached[[]Machine]
	profile              cached[Profile]
}

// Of returns the structure of the valid model m, which may grow between queries.
func Of(m *model.Model) *Structure { return &Structure{Model: m} }

// A cached value holds for a model of one size.
type cached[T any] struct {
	mutex sync.Mutex
	size  [3]int
	value T
}

func (c *cached[T]) get(m *model.Model, find func(*model.Model) T) T {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	if size := [...]int{len(m.Domains), len(m.Constraints), len(m.Rules)}; c.size != size {
		c.size, c.value = size, find(m)
	}
	return c.value
}

func isFixed(m *model.Model, x model.View) bool { return x.Coef == 0 || m.Domains[x.Var].Size() <= 1 }

// Line returns that of the proof for a constraint, if there is a proof.
func (s *Structure) Line(constraint int) proof.ID {
	if s.Proof == nil {
		return proof.None
	}
	return s.Lines[constraint]
}
