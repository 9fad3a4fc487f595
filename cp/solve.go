package cp

import (
	"cmp"
	"context"
	"fmt"
	"iter"
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/casp/clash"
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
	// Unbounded means that there are solutions, and that an objective over floats has no best one.
	Unbounded
)

func (s Status) String() string {
	if s > Unbounded {
		return fmt.Sprintf("Status(%d)", s)
	}
	return [...]string{"unknown", "infeasible", "feasible", "optimal", "unbounded"}[s]
}

// A Result is the answer of [Model.Solve].
type Result struct {
	Status Status
	// Solution is the best one that was found, or nil.
	*Solution
	// Bound is a value that the first objective cannot do better than, if there is one.
	Bound int
	// FloatBound takes its place for an objective that is a float, and may be infinite.
	FloatBound float64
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
	case found.Unbounded:
		r.Status = Unbounded
	case found.Last.Optimal:
		r.Status, r.Solution = Optimal, m.solution(found.Last)
	case found.Solutions > 0:
		r.Status, r.Solution = Feasible, m.solution(found.Last)
	case found.Exhausted:
		r.Status = Infeasible
	}
	r.Bound, r.FloatBound = m.bound(r, solver.Statistics())
	return r, err
}

func (m *Model) bound(r Result, s casp.Statistics) (int, float64) {
	switch {
	case len(m.goals) == 0:
		return 0, 0
	case r.Status == Optimal:
		return r.Objective(), r.FloatObjective()
	case !m.goals[0].sum.IsEmpty():
		return 0, float64(m.goals[0].sign) * append(s.FloatBounds, math.Inf(-1))[0]
	}
	least, _ := new(operands).bounds(m.goals[0].cost)
	if len(s.LowerBounds) > 0 {
		least = max(least, s.LowerBounds[0])
	}
	return int(m.goals[0].sign * least), float64(m.goals[0].sign * least)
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
			for _, values := range [...][]float64{p.FloatCosts, p.FloatBounds} {
				for i := range values {
					values[i] *= float64(goals[i].sign)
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
	// A row goes with a literal that a constraint makes true.
	built.Domains = slices.Clip(built.Domains)
	for i := len(m.base.Rows); i < len(built.Rows); i++ {
		r, holds := &built.Rows[i], built.NewBool()
		built.Add(model.Clause{Lits: []model.Lit{r.If.Not(), holds}})
		built.Attribute(len(built.Constraints)-1, r.Origin)
		r.If = holds
	}
	groups := make([][]int, len(names))
	for i := len(m.base.Constraints); i < len(built.Constraints); i++ {
		group := built.Origins.At(i).Source - 1
		groups[group] = append(groups[group], i)
	}
	var e Explanation
	selecting, selectors := clash.Select(built, groups)
	verdict, _, err := clash.New(selecting, selectors, nil, m.Options).Minimal(ctx, func(set clash.Set) bool {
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
	built.Constraints, built.Rows, built.Tolerance = slices.Clip(built.Constraints), slices.Clip(built.Rows), m.Tolerance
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
		if r.row != nil {
			built.AddRow(model.Row{Sum: r.row.Sum, Relation: r.row.Relation, If: r.condition, Origin: model.Origin{Source: sources[name]}})
		}
		if r.defined != model.True {
			built.Imply(r.condition, model.Clause{Lits: []model.Lit{r.defined}})
		}
		built.Attribute(first, model.Origin{Source: sources[name]})
	}
	for i, g := range m.goals {
		built.Minimize(len(m.goals)-1-i, append(g.cost.terms(), model.Const(g.cost.constant))...)
		built.Objectives[i].Sum = g.sum
	}
	return &built, names, built.Validate()
}
