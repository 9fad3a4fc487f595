package cp

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/app/clash"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Status tells what a search has found out.
type Status uint8

const (
	// Unknown means that the search stopped before it could tell.
	Unknown Status = iota
	// Infeasible means that there is no solution.
	Infeasible
	// Feasible means that there is a solution. If there are objectives, a better one may exist.
	Feasible
	// Optimal means that the solution is the best one under the objectives.
	Optimal
)

func (s Status) String() string {
	if s > Optimal {
		return fmt.Sprintf("Status(%d)", s)
	}
	return [...]string{"unknown", "infeasible", "feasible", "optimal"}[s]
}

// A Result is the answer of [Model.Solve].
type Result struct {
	Status Status
	// Solution is the best one that was found, or nil.
	*Solution
	// Bound is a value that the first objective cannot do better than, if there is one.
	Bound int
}

// Solve looks for a solution, and for the best one if there are objectives. When ctx
// ends it returns what it has, with no error. An error is a mistake in the model, or
// one of those of [casp.Solver.Solve].
func (m *Model) Solve(ctx context.Context) (Result, error) {
	built, _, err := m.build()
	if err != nil {
		return Result{}, err
	}
	solver := casp.New(built, m.signedOptions())
	found, err := solver.Solve(ctx, casp.Query{}, nil)
	var r Result
	switch {
	case found.Last.Optimal:
		r.Status, r.Solution = Optimal, m.solution(found.Last)
	case found.Solutions > 0:
		r.Status, r.Solution = Feasible, m.solution(found.Last)
	case found.Exhausted:
		r.Status = Infeasible
	}
	if r.Status == Optimal {
		r.Bound = r.Objective()
	} else if len(m.goals) > 0 {
		least, _ := new(operands).bounds(m.goals[0].cost)
		if proven := solver.Statistics().LowerBounds; len(proven) > 0 {
			least = max(least, proven[0])
		}
		r.Bound = int(m.goals[0].sign * least)
	}
	return r, err
}

// Solutions yields all solutions or, if there are objectives, ever better ones, until
// ctx ends. An error comes last, without a solution.
func (m *Model) Solutions(ctx context.Context) iter.Seq2[*Solution, error] {
	return func(yield func(*Solution, error) bool) {
		built, _, err := m.build()
		if err != nil {
			yield(nil, err)
			return
		}
		query := casp.Query{Mode: casp.All}
		if len(m.goals) > 0 {
			query.Mode = casp.Best
		}
		for found, err := range casp.New(built, m.signedOptions()).Solutions(ctx, query) {
			if err != nil {
				yield(nil, err)
			} else if !yield(m.solution(found), nil) {
				return
			}
		}
	}
}

// signedOptions has progress told in the objectives' own values, where the engine only minimises.
func (m *Model) signedOptions() casp.Options {
	options, goals := m.Options, slices.Clone(m.goals)
	if report := options.OnProgress; report != nil {
		options.OnProgress = func(p casp.Progress) {
			for _, values := range [...][]int64{p.Costs, p.LowerBounds} {
				for i := range values {
					values[i] *= goals[i].sign
				}
			}
			report(p)
		}
	}
	return options
}

// An Explanation is the answer of [Model.Explain].
type Explanation struct {
	// Status is Infeasible, Feasible or Unknown.
	Status Status
	// Constraints names some that cannot hold together, in the order of the model. If
	// the model is infeasible and there are none, the rules alone have no solution.
	Constraints []string
	// Minimal tells that the rest of Constraints can hold without any one of them. It
	// is false if the context ended before that was proven.
	Minimal bool
}

// Explain says why the model has no solution. Constraints of the same name count as
// one. The ranges of the variables and the rules always hold.
func (m *Model) Explain(ctx context.Context) (Explanation, error) {
	built, names, err := m.build()
	if err != nil {
		return Explanation{}, err
	}
	groups := make([][]int, len(names))
	for i := len(m.base.Constraints); i < len(built.Constraints); i++ {
		group := built.Origins.At(i).Source - 1
		groups[group] = append(groups[group], i)
	}
	var e Explanation
	selecting, selectors := clash.Select(built, groups)
	verdict, _, err := clash.New(selecting, selectors, m.Options).Minimal(ctx, func(set clash.Set) bool {
		e.Constraints, e.Minimal = mapped(set.Groups, func(group int) string { return names[group] }), set.Proven
		return false
	})
	e.Status = [...]Status{clash.Unknown: Unknown, clash.Satisfiable: Feasible, clash.Unsatisfiable: Infeasible}[verdict]
	return e, err
}

// build returns the problem as it stands, and the name behind each source of its origins.
func (m *Model) build() (_ *model.Model, names []string, _ error) {
	if m.err != nil {
		return nil, nil, m.err
	}
	built := *m.base
	built.Constraints = slices.Clip(built.Constraints)
	sources, labels := map[string]int32{}, map[caller]string{}
	for _, r := range m.requirements {
		if r.name == "" && labels[r.caller] == "" {
			labels[r.caller] = r.caller.String()
		}
		name := cmp.Or(r.name, labels[r.caller])
		if r.err != nil {
			return nil, nil, fmt.Errorf("constraint %q: %w", name, r.err)
		}
		if sources[name] == 0 {
			sources[name], names = built.Origins.Add(model.Source{Name: name}), append(names, name)
		}
		first := len(built.Constraints)
		for _, part := range r.parts {
			built.Imply(r.condition, part)
		}
		if r.defined != model.True {
			built.Imply(r.condition, model.Clause{Lits: []model.Lit{r.defined}})
		}
		built.Attribute(first, model.Origin{Source: sources[name]})
	}
	for i, g := range m.goals {
		built.Minimize(len(m.goals)-1-i, append(g.cost.terms(), model.Const(g.cost.constant))...)
	}
	return &built, names, built.Validate()
}
