package aspif

import (
	"math"

	"github.com/clingcon-go/clingcon-go/model"
)

// smodelsVersion stands for the format of lparse, which came before aspif 1.
const smodelsVersion = -1

// The types of its rules. Those from 90 on are clasp's, for several steps.
const (
	basicRule       = 1
	cardinalityRule = 2
	choiceRule      = 3
	weightRule      = 5
	minimizeRule    = 6
	disjunctiveRule = 8
	stepRule        = 90
	assignRule      = 91
	releaseRule     = 92
)

// smodelsStep reads a step from its first line on.
func (r *Reader) smodelsStep() {
	r.statements(true, r.smodelsRule)
	r.smodelsAtoms(func(number int32) {
		r.in.skipBlanks()
		r.show(string(r.in.rest), r.readAtom(number).Lit())
		r.in.rest = nil
	})
	r.smodelsSection("B+", func(number int32) { r.addRule(model.Rule{Body: []model.Lit{r.readAtom(number).Lit().Not()}}) })
	r.smodelsSection("B-", func(number int32) { r.addRule(model.Rule{Body: []model.Lit{r.readAtom(number).Lit()}}) })
	if r.in.nextLine() && r.in.rest[0] == 'E' {
		r.smodelsAtoms(func(number int32) { r.assign(number, externalFree) })
		r.in.nextLine()
	}
	r.in.natural("number of models") // As in clasp, the command line decides.
	r.in.endLine()
}

func (r *Reader) smodelsSection(title string, visit func(number int32)) {
	if r.in.nextLine() && r.in.word() != title {
		r.in.fail("expected %s", title)
	}
	r.smodelsAtoms(visit)
}

// smodelsAtoms reads lines that start with an atom, up to one with 0.
func (r *Reader) smodelsAtoms(visit func(number int32)) {
	r.statements(r.in.nextLine(), func() bool {
		number := r.in.natural("atom")
		if number != 0 {
			visit(number)
		}
		r.in.endLine()
		return number != 0
	})
}

func (r *Reader) smodelsRule() bool {
	in := r.in
	kind := in.natural("rule type")
	switch kind {
	case endStatement:
	case basicRule, choiceRule, disjunctiveRule, cardinalityRule, weightRule:
		r.addRule(r.smodelsDerivation(kind))
	case minimizeRule:
		in.number("bound", 0, 0)
		lits := r.smodelsLiterals(r.smodelsLengths())
		terms := make([]model.View, len(lits))
		for i, l := range lits {
			terms[i] = l.Times(in.integer("weight"))
		}
		// A later statement counts for more.
		r.model.Minimize(len(r.model.Objectives), terms...)
	case stepRule:
		in.number("step", 0, 0)
		r.step.Incremental = true
	case assignRule:
		number := r.atomNumber()
		r.assign(number, [...]externalValue{externalFalse, externalTrue, externalFree}[in.number("truth value", 0, 2)])
	case releaseRule:
		r.assign(r.atomNumber(), externalReleased)
	default:
		in.fail("smodels format has no rule of type %d", kind)
	}
	in.endLine()
	return kind != endStatement
}

func (r *Reader) smodelsDerivation(kind int32) model.Rule {
	heads := 1
	if kind == choiceRule || kind == disjunctiveRule {
		heads = r.in.count()
	}
	rule := model.Rule{Choice: kind == choiceRule, Head: r.heads.take(heads)}
	for i := range rule.Head {
		rule.Head[i] = r.headAtom(r.atomNumber())
	}
	if kind == weightRule {
		rule.Bound = r.in.integer("bound")
	}
	size, negative := r.smodelsLengths()
	if kind == cardinalityRule {
		rule.Bound = r.in.integer("bound")
	}
	rule.Body = r.smodelsLiterals(size, negative)
	if kind == cardinalityRule || kind == weightRule {
		rule.Weights = r.weights.take(size)
	}
	for i := range rule.Weights {
		if rule.Weights[i] = 1; kind == weightRule {
			rule.Weights[i] = r.in.number("weight", 0, math.MaxInt32)
		}
	}
	return rule
}

func (r *Reader) smodelsLengths() (size, negative int) {
	size = r.in.count()
	return size, int(r.in.number("number of negative literals", 0, int64(size)))
}

// smodelsLiterals reads a body, whose negative literals come first.
func (r *Reader) smodelsLiterals(size, negative int) []model.Lit {
	lits := r.bodies.take(size)
	for i := range lits {
		if lits[i] = r.readAtom(r.atomNumber()).Lit(); i < negative {
			lits[i] = lits[i].Not()
		}
	}
	return lits
}
