package modeltest

import (
	"os"
	"slices"
	"strconv"

	"github.com/clingcon-go/clingcon-go/model"
)

// Solutions returns all solutions of m, in lexicographic order.
func Solutions(m *model.Model) []model.Assignment {
	// A constraint is tried as soon as its last variable has a value.
	due := make([][]model.Posted, len(m.Domains))
	for _, p := range m.Constraints {
		last := p.If.Var()
		model.Scope(p.Constraint, func(x model.View) { last = max(last, x.Var) })
		due[last] = append(due[last], p)
	}
	var solutions []model.Assignment
	a := make(model.Assignment, len(m.Domains))
	var extend func(v int)
	extend = func(v int) {
		if v == len(a) {
			if len(m.Atoms)+len(m.Rules) == 0 || m.Check(a) == nil {
				solutions = append(solutions, slices.Clone(a))
			}
			return
		}
		for a[v] = range m.Domains[v].All() {
			if !slices.ContainsFunc(due[v], func(p model.Posted) bool { return !p.Holds(a) }) {
				extend(v + 1)
			}
		}
	}
	extend(0)
	return solutions
}

// Seeds returns the seeds for a property test: so many, times the factor in
// CLINGCON_EFFORT, from the one in CLINGCON_SEED.
func Seeds(count uint64) (first, end uint64) {
	first, _ = strconv.ParseUint(os.Getenv("CLINGCON_SEED"), 10, 64)
	if effort, err := strconv.ParseFloat(os.Getenv("CLINGCON_EFFORT"), 64); err == nil {
		count = max(1, uint64(float64(count)*effort))
	}
	return first, first + count
}
