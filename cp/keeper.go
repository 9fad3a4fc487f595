package cp

import (
	"context"
	"math"
	"reflect"
	"slices"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/model"
)

// keptWork is what a keeper gets. It has no presolve and few tactics, so a new solver then goes on.
var keptWork = casp.Limit{Conflicts: math.MaxInt64, Restarts: math.MaxInt64, Ticks: 2e8}

// A keeper is a solver that keeps its nogoods while a model changes. Its own model only
// grows: statements come in batches, each under a guard that a query assumes.
type keeper struct {
	model      *model.Model
	solver     *casp.Solver
	options    casp.Options
	branchings []model.Branching
	// numbers has its own variable for each of the vocabulary.
	numbers numbering
	// These count what it has of the vocabulary's definitions, and of the rules.
	definitions, rules int
	batches            []batch
	// statements counts those of all batches.
	statements int
	onProgress func(casp.Progress)
}

type batch struct {
	guard   model.Lit
	serials []int
}

type numbering []model.Var

func (n numbering) Lit(l model.Lit) model.Lit {
	if l.Negated() {
		return n[l.Var()].Lit().Not()
	}
	return n[l.Var()].Lit()
}

func (n numbering) View(x model.View) model.View {
	x.Var = n[x.Var]
	return x
}

func (s *solving) askKeeper(ctx context.Context) error {
	k := s.readyKeeper()
	guards := k.guard(s.problem.requirements, s.statements)
	k.model.Search, k.model.Objectives, k.onProgress = s.problem.Search.Substitute(k.numbers), nil, s.progress
	for _, o := range s.problem.Objectives {
		k.model.Minimize(o.Priority, mapped(o.Terms, k.numbers.View)...)
	}
	q := casp.Query{Assumptions: append(guards, mapped(s.assumed, k.numbers.Lit)...), Limit: &keptWork}
	found, err := s.ask(ctx, k.solver, q, func(found casp.Solution) *Solution {
		return s.solutionAt(mapped(k.numbers, func(v model.Var) int64 { return found.Values[v] }))
	})
	if s.core = slices.DeleteFunc(slices.Clone(s.assumed), func(l model.Lit) bool { return !slices.Contains(found.Core, k.numbers.Lit(l)) }); err != nil {
		s.keeper = nil
	}
	return err
}

// readyKeeper returns one with all variables and definitions. It is new if the last one has too much that is no longer in force.
func (s *solving) readyKeeper() *keeper {
	const slack = 1000
	options, k := s.options, s.keeper
	options.OnProgress = nil
	if k == nil || k.rules != len(s.rules) || k.statements > 2*len(s.statements)+slack ||
		!reflect.DeepEqual(k.options, options) || !reflect.DeepEqual(k.branchings, s.branchings) {
		k = &keeper{model: model.New(), options: options, branchings: s.branchings, numbers: numbering{0}, rules: len(s.rules)}
		options.OnProgress = func(p casp.Progress) { k.onProgress(p) }
		k.solver, s.keeper = casp.New(k.model, options), k
	}
	for v := len(k.numbers); v < len(s.variables); v++ {
		if k.numbers = append(k.numbers, k.model.NewInt(s.problem.Domains[v])); s.variables[v].isAtom {
			k.model.Atoms = append(k.model.Atoms, k.numbers[v])
		}
	}
	for _, p := range s.base.Constraints[k.definitions:] {
		k.model.Constraints = append(k.model.Constraints, model.Posted{Constraint: p.Constraint.Substitute(k.numbers), If: k.numbers.Lit(p.If), Iff: p.Iff})
	}
	k.definitions = len(s.base.Constraints)
	for _, r := range s.rules[len(k.model.Rules):] {
		k.model.Rules = append(k.model.Rules, model.Rule{Head: []model.Var{k.numbers[r.Head[0]]}, Body: mapped(r.Body, k.numbers.Lit)})
	}
	return k
}

// guard returns the literals that put just some requirements in force. Those that no whole batch has get a new one for each name.
func (k *keeper) guard(requirements []*Requirement, serials []int) (guards []model.Lit) {
	isCovered := make(map[int]bool, len(serials))
	for _, b := range k.batches {
		if !includes(serials, b.serials) {
			guards = append(guards, b.guard.Not())
			continue
		}
		guards = append(guards, b.guard)
		for _, serial := range b.serials {
			isCovered[serial] = true
		}
	}
	places := map[string]int{}
	for _, r := range requirements {
		if isCovered[r.serial] {
			continue
		}
		name := r.label()
		if _, isKnown := places[name]; !isKnown {
			places[name], k.batches = len(k.batches), append(k.batches, batch{guard: k.model.NewBool()})
			guards = append(guards, k.batches[places[name]].guard)
		}
		k.add(&k.batches[places[name]], r)
	}
	return guards
}

func (k *keeper) add(b *batch, r *Requirement) {
	b.serials, k.statements = append(b.serials, r.serial), k.statements+1
	condition := b.guard
	if r.condition != model.True {
		condition = k.model.NewBool()
		k.model.Reify(condition.Not(), model.Clause{Lits: []model.Lit{b.guard.Not(), k.numbers.Lit(r.condition).Not()}})
	}
	for _, p := range r.posted() {
		k.model.Imply(condition, p.Constraint.Substitute(k.numbers))
	}
}
