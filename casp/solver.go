// Package casp solves a [model.Model]: constraint answer set solving by
// conflict-driven learning over lazily made order literals.
package casp

import (
	"context"
	"errors"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Solver answers queries about one model, one query at a time. The model may
// grow between queries.
type Solver struct {
	model   *model.Model
	options Options
}

// New returns a solver for m.
func New(m *model.Model, options Options) *Solver {
	return &Solver{model: m, options: options}
}

// Solve answers q. It calls report, from one goroutine at a time, for each
// solution, and stops when report returns false or ctx ends; neither is an
// error. An error means an invalid model, query or option, or a solver fault.
func (s *Solver) Solve(ctx context.Context, q Query, report func(Solution) bool) (Result, error) {
	return Result{}, errors.New("the engine is not built yet")
}

// Statistics may be called at any time, from any goroutine. During a query
// the counts lag a little.
func (s *Solver) Statistics() Statistics { return Statistics{} }
