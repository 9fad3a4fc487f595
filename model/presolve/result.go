package presolve

import (
	"iter"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Result is a presolved model and its link to the original.
type Result struct {
	// Model has the original's objectives, with the same costs, and its hints.
	// Its solutions are told apart only by the views of the frozen variables.
	Model *model.Model

	originals int
	// numbering is nil where variables keep their numbers.
	numbering numbering
	aliasing
	history
	counts counts
}

// A history tells how to give variables their values back.
type history struct {
	// steps are undone last first.
	steps []step
	// A definition is an equivalence whose condition is over the variable of its
	// step, an equation in which that has a unit coefficient, or a clause.
	definitions []model.Posted
}

// In a step, x takes the value of view, unless it has a definition.
type step struct {
	x model.Var
	// definition is 0, or 1 + an index into definitions.
	definition int32
	// clauses, unless 0, counts the definitions from there on. x is true if one of them needs that.
	clauses int32
	view    model.View
}

// View returns the view in r.Model that equals the frozen variable v.
func (r *Result) View(v model.Var) model.View {
	switch {
	case r.numbering != nil:
		return r.numbering[v].View()
	case r.aliasOf == nil:
		return v.View()
	}
	return r.representative(v)
}

// Lit returns the literal in r.Model that equals l, whose variable is frozen.
func (r *Result) Lit(l model.Lit) model.Lit { return literalOf(r.View(l.Var()), l.Negated()) }

// Restore turns a solution of r.Model into a solution of the original with the
// same costs and the same values of the frozen variables. It overwrites a.
func (r *Result) Restore(a model.Assignment) model.Assignment {
	for _, s := range slices.Backward(r.steps) {
		r.undo(s, a)
	}
	for v, at := range r.numbering {
		a[v] = a[at]
	}
	return a[:r.originals:r.originals]
}

func (h *history) undo(s step, a model.Assignment) {
	switch {
	case s.definition == 0:
		a[s.x] = a.Value(s.view)
	case s.clauses == 0:
		a[s.x] = solveFor(s.x, h.definitions[s.definition-1], a)
	default:
		a[s.x] = 0
		if slices.ContainsFunc(h.definitionsOf(s), func(c model.Posted) bool { return !c.Holds(a) }) {
			a[s.x] = 1
		}
	}
}

func (h *history) definitionsOf(s step) []model.Posted {
	return h.definitions[s.definition-1:][:max(s.clauses, 1)]
}

// eachOperand visits the variables that undoing s reads.
func (h *history) eachOperand(s step, visit func(model.Var)) {
	if s.definition == 0 {
		visit(s.view.Var)
		return
	}
	for _, c := range h.definitionsOf(s) {
		model.Scope(c.Constraint, func(x model.View) { visit(x.Var) })
	}
}

func solveFor(x model.Var, definition model.Posted, a model.Assignment) int64 {
	if definition.Iff {
		if definition.Constraint.Holds(a) != definition.If.Negated() {
			return 1
		}
		return 0
	}
	equation := definition.Constraint.(model.Linear)
	rest, sign := equation.Bound, int64(0)
	for _, term := range equation.Terms {
		if term.Var == x {
			sign = term.Coef
		} else {
			rest -= a.Value(term)
		}
	}
	return sign * rest
}

type counter uint8

const (
	variablesRemoved counter = iota
	variablesAliased
	variablesAdded
	constraintsRemoved
	constraintsAdded
	duplicates
	coefficientsTightened
	halfReified
	dominated
	resolved
	subsumed
	globalsRewritten
	dontCareAtoms
	atMostOnes
	disequalities
	cardinalityConstraints
	pigeonHoleConstraints
	permutationConstraints
	splitConstraints
	counters
)

type counts [counters]int64

var counterNames = [counters]string{
	variablesRemoved:       "variablesRemoved",
	variablesAliased:       "variablesAliased",
	variablesAdded:         "variablesAdded",
	constraintsRemoved:     "constraintsRemoved",
	constraintsAdded:       "constraintsAdded",
	duplicates:             "duplicateConstraints",
	coefficientsTightened:  "coefficientsTightened",
	halfReified:            "halfReified",
	dominated:              "dominatedVariables",
	resolved:               "resolvedVariables",
	subsumed:               "subsumedClauses",
	globalsRewritten:       "globalsRewritten",
	dontCareAtoms:          "dontCareAtoms",
	atMostOnes:             "atMostOnes",
	disequalities:          "disequalities",
	cardinalityConstraints: "cardinalityConstraints",
	pigeonHoleConstraints:  "pigeonHoleConstraints",
	permutationConstraints: "permutationConstraints",
	splitConstraints:       "splitConstraints",
}

// Counters yields the name and count of each kind of change that was made.
func (r *Result) Counters() iter.Seq2[string, int64] {
	return func(yield func(string, int64) bool) {
		for c, n := range r.counts {
			if n != 0 && !yield(counterNames[c], n) {
				return
			}
		}
	}
}

func unchanged(m *model.Model) *Result { return &Result{Model: m, originals: len(m.Domains)} }

// refuted returns the result for a model that has no solution.
func refuted(m *model.Model) *Result {
	r := unchanged(&model.Model{
		Domains:     m.Domains,
		Constraints: []model.Posted{{Constraint: model.Clause{}}},
		Objectives:  m.Objectives,
	})
	r.counts[constraintsRemoved] = int64(len(m.Constraints))
	return r
}

// result assembles the presolved model, and uses p up.
func (p *presolver) result(m *model.Model, rules []model.Rule) *Result {
	out := &model.Model{
		Atoms:      m.Atoms,
		Rules:      rules,
		Objectives: substituteObjectives(m.Objectives, renamer{p}),
		Search:     m.Search.Substitute(renamer{p}),
	}
	for v := range p.domains {
		v := model.Var(v)
		if p.aliased(v) {
			p.representative(v) // leaves a flat table, which is safe to share
			p.domains[v] = falseDomain
			p.counts[variablesAliased]++
		}
		if int(v) < len(m.Domains) && p.fixed(v) && m.Domains[v].Size() > 1 {
			p.counts[variablesRemoved]++
		}
	}
	p.counts[variablesAdded] = int64(len(p.domains) - len(m.Domains))
	p.putDown()
	p.releaseAtoms(m)
	out.Domains, out.Constraints = p.domains, p.survivors(len(m.Constraints))
	out.Origins = p.origins
	return &Result{Model: out, originals: len(m.Domains), aliasing: p.aliasing, history: p.history, counts: p.counts}
}

// survivors closes the gaps that removed constraints left, also in the origins.
func (p *presolver) survivors(originals int) []model.Posted {
	kept, origins := p.constraints[:0], p.origins.Of[:0]
	for i, c := range p.constraints {
		switch {
		case c.Constraint != nil:
			if p.log != nil {
				p.log.lines[len(kept)] = p.log.lines[i]
			}
			kept = append(kept, c)
			if i < len(p.origins.Of) {
				origins = append(origins, p.origins.Of[i])
			}
			if i >= originals {
				p.counts[constraintsAdded]++
			}
		case i < originals:
			p.counts[constraintsRemoved]++
		}
	}
	p.origins.Of = origins
	return kept
}
