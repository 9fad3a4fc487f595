package casp

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/mixed"
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// A presolved query is about the presolved model, in place of the original.
type presolved struct {
	*presolve.Result
	// integers is the model that was presolved: the original or, if that has floats, its part of the split.
	integers *model.Model
	split    *mixed.Split
	query    Query
	// assumptions are those of the original query.
	assumptions []model.Lit
	// lines has that of the proof for each constraint, if there is a proof.
	lines []proof.ID
}

// presolve presolves the valid model for the valid query q.
func (s *Solver) presolve(ctx context.Context, q Query) (*presolved, error) {
	switch {
	case q.Proof != nil:
		return s.presolveWithProof(ctx, q)
	case s.model.HasFloats():
		return s.presolveMixed(ctx, q)
	}
	return s.presolveIntegers(ctx, s.presolverFor(q), s.model, q, nil)
}

func (s *Solver) presolverFor(q Query) presolveFunc {
	if q.Mode == Best && s.options.FreeSearch {
		return presolve.RunForBest
	}
	return presolve.Run
}

// restore returns the values of the integers that go with a solution of the presolved model.
func (p *presolved) restore(values model.Assignment) model.Assignment {
	return slices.Clip(p.Restore(slices.Clone(values))[:len(p.integers.Domains)])
}

// presolveIntegers keeps what q needs of m, and some further variables.
func (s *Solver) presolveIntegers(ctx context.Context, run presolveFunc, m *model.Model, q Query, frozen []model.Var) (*presolved, error) {
	options := s.options
	var distinguishing []model.Var
	if q.Mode == All || q.Mode == AllOptimal {
		if distinguishing = q.Project; distinguishing == nil {
			distinguishing = allVariables(m)
		}
	}
	frozen = append(frozen, distinguishing...)
	for _, hint := range m.Search.WarmStart {
		frozen = append(frozen, hint.X.Var) // or the hint may be among the solutions that presolve drops
	}
	if options.Sign == RandomSign {
		frozen = allVariables(m) // or presolve would choose their values, whatever the seed
	}
	result, err := s.rewrite(ctx, m, run, frozen, slices.Concat(q.Assumptions, q.Candidates))
	if err != nil {
		return nil, err
	}
	if err := options.admitOrderLiterals(result.Model.Domains); err != nil {
		return nil, err
	}
	p := &presolved{Result: result, integers: m, query: q, assumptions: q.Assumptions}
	p.query.Assumptions, p.query.Candidates, p.query.Project = p.lits(q.Assumptions), p.lits(q.Candidates), nil
	// With all variables frozen, only unbroken symmetries can multiply solutions.
	if distinguishing != nil && (q.Project != nil || !options.Presolve.BreakSymmetries && len(p.Model.Domains) > len(m.Domains)) {
		p.query.Project = make([]model.Var, len(distinguishing))
		for i, v := range distinguishing {
			p.query.Project[i] = p.View(v).Var
		}
		slices.Sort(p.query.Project)
		p.query.Project = slices.Compact(p.query.Project)
	}
	return p, nil
}

func allVariables(m *model.Model) []model.Var {
	all := make([]model.Var, len(m.Domains))
	for v := range all {
		all[v] = model.Var(v)
	}
	return all
}

type presolveFunc func(context.Context, *model.Model, presolve.Options, []model.Var) (*presolve.Result, error)

// rewrite presolves m so that the given variables and literals remain.
func (s *Solver) rewrite(ctx context.Context, m *model.Model, run presolveFunc, vars []model.Var, lits []model.Lit) (*presolve.Result, error) {
	if s.isLasting() {
		if s.growing == nil {
			s.growing = presolve.NewIncremental(s.model, s.options.Presolve)
		}
		return &s.growing.Result, s.growing.Extend(ctx)
	}
	frozen := slices.Clip(vars)
	for _, l := range lits {
		frozen = append(frozen, l.Var())
	}
	return run(ctx, m, s.options.Presolve, frozen)
}

func (p *presolved) lits(originals []model.Lit) []model.Lit {
	lits := slices.Clone(originals)
	for i, l := range lits {
		lits[i] = p.Lit(l)
	}
	return lits
}

// originalCore returns an original assumption for each one of core.
func (p *presolved) originalCore(core []model.Lit) []model.Lit {
	missing := make(map[model.Lit]bool, len(core))
	for _, l := range core {
		missing[l] = true
	}
	var originals []model.Lit
	for i, l := range p.query.Assumptions {
		if missing[l] {
			originals, missing[l] = append(originals, p.assumptions[i]), false
		}
	}
	return originals
}

// counters returns what presolve did, for [Statistics].
func (p *presolved) counters() []Counter {
	var counters []Counter
	for name, value := range p.Counters() {
		counters = append(counters, Counter{name, value})
	}
	return counters
}
