package aspsolve

import (
	"context"
	"sync/atomic"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// A history is an [aspif.History] that asks a solver of its own. Only a program
// that has rules for an atom in two steps pays for it.
type history struct {
	// ctx ends with the run, as the reader that asks does.
	ctx     context.Context
	earlier model.Model
	solver  *casp.Solver
	// refuted has the literals that no solution makes true. A model that grows
	// cannot change that.
	refuted map[model.Lit]bool
	forgets atomic.Bool
}

func (h *history) Admits(earlier *model.Model, l model.Lit) (bool, error) {
	if h.refuted[l] {
		return false, nil
	}
	if h.solver == nil {
		options := casp.DefaultOptions()
		options.Incremental = true
		h.solver, h.refuted = casp.New(&h.earlier, options), map[model.Lit]bool{}
	}
	h.earlier = *earlier
	h.earlier.Search = model.Search{}
	query := casp.Query{Assumptions: []model.Lit{l}, IgnoreObjectives: true}
	result, err := h.solver.Solve(h.ctx, query, func(casp.Solution) bool { return false })
	if err == nil && result.Solutions == 0 && !result.Exhausted {
		err = h.ctx.Err()
	}
	h.refuted[l] = err == nil && result.Solutions == 0
	return !h.refuted[l], err
}

func (h *history) ForgetsFalseAtoms() bool { return h.forgets.Load() }
