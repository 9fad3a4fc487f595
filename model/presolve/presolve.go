// Package presolve rewrites a model into one that is easier to solve, and maps
// its solutions back.
//
// Variables keep their numbers, so that a constraint that needs no change is
// shared with the original and not copied. A variable that is gone is left
// behind as a constant that nothing mentions.
package presolve

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// Run presolves the valid model m, which it does not change. The combinations
// of values that solutions give to the frozen variables, with their costs, stay
// exactly the same. A model with floats stays as it is. It fails if ctx ends or an option asks for too much.
func Run(ctx context.Context, m *model.Model, options Options, frozen []model.Var) (*Result, error) {
	return run(ctx, m, options, frozen, false, nil)
}

// RunForBest is [Run] for a search that wants one best solution, and need not
// follow the hints. Each combination of values of the frozen variables keeps its
// least costs, and may lose the others.
func RunForBest(ctx context.Context, m *model.Model, options Options, frozen []model.Var) (*Result, error) {
	return run(ctx, m, options, frozen, m.Search.OnRestart.IsEmpty(), nil)
}

func run(ctx context.Context, m *model.Model, options Options, frozen []model.Var, forBest bool, log *logbook) (*Result, error) {
	if err := options.Validate(); err != nil {
		return nil, err
	}
	if !options.reduces() && !options.encodesDistinct() && !options.splits() || m.HasFloats() ||
		slices.ContainsFunc(m.Domains, model.Domain.Empty) {
		return unchanged(m), nil
	}
	p := newPresolver(ctx, m.Domains, m.Constraints, options)
	p.provenance = newProvenance(m.Origins, 0, len(m.Constraints))
	p.forBest, p.objectives = forBest, m.Objectives
	if p.log = log; log != nil {
		p.pinLarge(m)
	}
	p.protect(m, frozen)
	rules := m.Rules
	if options.reduces() {
		rules = p.liftIntegrityConstraints(m)
	}
	p.pinProgram(m.Atoms, rules)
	if options.reduces() {
		p.reduce()
	}
	p.encode()
	switch {
	case p.err != nil:
		return nil, p.err
	case p.infeasible:
		if log != nil {
			log.lines = []proof.ID{proof.None}
		}
		return refuted(m), nil
	}
	return p.result(m, rules), nil
}

// A presolver is a model in the middle of being rewritten.
type presolver struct {
	Options
	variables
	agenda
	history
	provenance
	ctx context.Context
	// log is nil unless there is a proof, which keeps all solutions.
	log *logbook
	// forBest tells that only the least costs of the objectives must survive.
	forBest    bool
	objectives []model.Objective
	// constraints has a zero Posted in place of each one that was removed.
	constraints []model.Posted
	counts      counts
	infeasible  bool
	err         error

	// Scratch space, so that visiting a constraint allocates nothing.
	sum   sum
	lits  []model.Lit
	scope []model.Var
	// arrays has the renamed copy of each array that Element constraints share.
	arrays map[arrayID][]model.View
}

func newPresolver(ctx context.Context, domains []model.Domain, constraints []model.Posted, options Options) *presolver {
	return &presolver{
		Options:     options,
		variables:   newVariables(domains),
		agenda:      agenda{progress: make([]progress, len(constraints))},
		ctx:         ctx,
		constraints: slices.Clone(constraints),
	}
}

// reduce runs the techniques that make a model smaller.
func (p *presolver) reduce() {
	p.enqueueAll()
	p.propagate()
	if p.Simplify && p.log != nil {
		p.apply(p.mergeDuplicates)
	} else if p.Simplify {
		p.apply(p.nameLiterals)
		// Merged variables can make more constraints alike, but seldom twice.
		for range 2 {
			merged := len(p.aliases)
			p.apply(p.mergeConditionals)
			p.apply(p.mergeDuplicates)
			p.apply(p.mergeEquivalentLiterals)
			if len(p.aliases) == merged {
				break
			}
		}
	}
	if p.Simplify && p.forBest && p.log == nil {
		p.apply(p.dropDominated)
	}
	if p.Simplify || p.HalfReify || p.DontCarePropagation {
		var weakened []model.Lit
		p.apply(func() { weakened = p.relaxByPolarity() })
		if p.DontCarePropagation && len(weakened) > 0 {
			p.apply(func() { p.falsifyUnneeded(weakened) })
		}
	}
	if p.Simplify && p.log == nil {
		p.apply(p.joinConditionals)
	}
	if p.Simplify {
		p.apply(p.mergeAtMostOnes)
	}
	if p.Simplify && p.forBest {
		p.apply(p.resolveClauses)
	}
}

// apply runs a technique, which may count on every constraint being up to
// date, and then brings them up to date again.
func (p *presolver) apply(technique func()) {
	if !p.stopped() && !p.exhausted {
		p.putDown()
		technique()
		p.propagate()
	}
}

// encode runs the techniques that add variables. They look at one constraint
// at a time and keep all its solutions, so they stay right as a model grows.
func (p *presolver) encode() {
	if p.encodesDistinct() {
		p.encodeDistincts()
	}
	if p.splits() {
		p.splitSums()
	}
}

// stopped reports whether there is no point in going on.
func (p *presolver) stopped() bool {
	if p.err == nil {
		p.err = p.ctx.Err()
	}
	return p.infeasible || p.err != nil
}

// post adds a constraint.
func (p *presolver) post(c model.Posted) int32 {
	p.constraints = append(p.constraints, c)
	p.progress = append(p.progress, progress{})
	if p.inherit(); p.log != nil {
		p.log.lines = append(p.log.lines, p.log.author)
	}
	i := int32(len(p.constraints) - 1)
	p.enqueue(i)
	return i
}

// rewrite puts c in the place of constraint i. Its condition may be a variable that i was not watching.
func (p *presolver) rewrite(i int32, c model.Posted) {
	if c.If.Var() != p.constraints[i].If.Var() {
		p.watchVariable(i, c.If.Var())
	}
	p.constraints[i] = c
	p.enqueue(i)
}

func (p *presolver) postClause(lits ...model.Lit) {
	p.post(model.Posted{Constraint: model.Clause{Lits: lits}})
}

// push is append for slices that get long. It doubles their room, where append
// adds a quarter and so leaves four times their size in garbage.
func push[T any](s []T, x T) []T {
	if len(s) == cap(s) {
		s = append(make([]T, 0, 2*len(s)+16), s...)
	}
	return append(s, x)
}

// removed stands in the place of a constraint that is gone.
var removed model.Posted
