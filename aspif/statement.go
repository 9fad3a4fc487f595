package aspif

import (
	"math"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// The numbers that start a line.
const (
	endStatement = iota
	ruleStatement
	minimizeStatement
	projectStatement
	outputStatement
	externalStatement
	assumeStatement
	heuristicStatement
	edgeStatement
	theoryStatement
	commentStatement
)

// statement reads the current line, and reports whether the step goes on.
func (r *Reader) statement() bool {
	kind := r.in.number("statement type", endStatement, commentStatement)
	switch kind {
	case ruleStatement:
		r.rule()
	case minimizeStatement:
		r.minimize()
	case projectStatement:
		r.project()
	case outputStatement:
		r.output()
	case externalStatement:
		r.external()
	case assumeStatement:
		r.step.Assumptions = append(r.step.Assumptions, r.literals()...)
	case heuristicStatement:
		r.heuristic()
	case edgeStatement:
		from, to := r.in.natural("node"), r.in.natural("node")
		r.edges = append(r.edges, model.Edge{From: from, To: to, If: allOf(r.model, r.literals())})
	case theoryStatement:
		r.theoryLine()
	case commentStatement:
		r.comment()
		return true
	}
	r.in.endLine()
	return kind != endStatement
}

// comment obeys those by which a script does what aspif has no statement for.
func (r *Reader) comment() {
	if r.in.word() != "clingcon-go:" {
		return
	}
	switch r.in.word() {
	case "remove_minimize":
		r.model.Objectives, r.earlier.Objectives = nil, nil
	case "remove_project":
		r.step.Project = nil
	}
}

func (r *Reader) atomNumber() int32 { return int32(r.in.number("atom", 1, math.MaxInt32)) }

func (r *Reader) literal() model.Lit {
	n := int32(r.in.number("literal", -math.MaxInt32, math.MaxInt32))
	switch {
	case n > 0:
		return r.readAtom(n).Lit()
	case n < 0:
		return r.readAtom(-n).Lit().Not()
	}
	r.in.fail("0 is not a literal")
	return model.True
}

func (r *Reader) literals() []model.Lit {
	lits := r.bodies.take(r.in.count())
	for i := range lits {
		lits[i] = r.literal()
	}
	return lits
}

func (r *Reader) rule() {
	rule := model.Rule{Choice: r.in.number("head type", 0, 1) == 1, Head: r.heads.take(r.in.count())}
	for i := range rule.Head {
		number := r.atomNumber()
		if len(rule.Head) == 1 && !rule.Choice && string(r.in.rest) == " 0 0" && r.noteFact(number) {
			r.in.rest = nil
			return
		}
		rule.Head[i] = r.headAtom(number)
	}
	if r.in.number("body type", 0, 1) == 0 {
		rule.Body = r.literals()
	} else {
		rule.Bound = r.in.integer("bound")
		n := r.in.count()
		rule.Body, rule.Weights = r.bodies.take(n), r.weights.take(n)
		for i := range n {
			rule.Body[i], rule.Weights[i] = r.literal(), int64(r.in.natural("weight"))
		}
	}
	r.addRule(rule)
}

func (r *Reader) addRule(rule model.Rule) {
	// Left to append, millions of rules would be copied five times over.
	if rules := r.model.Rules; len(rules) == cap(rules) {
		r.model.Rules = slices.Grow(rules, len(rules))
	}
	r.model.Rules = append(r.model.Rules, rule)
}

func (r *Reader) minimize() {
	priority := r.in.integer("priority")
	terms := make([]model.View, r.in.count())
	for i := range terms {
		terms[i] = r.literal().Times(r.in.integer("weight"))
	}
	r.model.Minimize(int(priority), terms...)
}

func (r *Reader) project() {
	if r.step.Project == nil {
		r.step.Project = []model.Var{}
	}
	for range r.in.count() {
		r.step.Project = append(r.step.Project, r.readAtom(r.atomNumber()))
	}
}

// The numbers that follow outputStatement in version 2.
const (
	shownAtomLine = iota
	shownTermLine
	shownConditionLine
)

func (r *Reader) output() {
	if r.version == 1 {
		name := r.in.text()
		r.show(name, allOf(r.model, r.literals()))
		return
	}
	switch r.in.number("output type", shownAtomLine, shownConditionLine) {
	case shownAtomLine:
		atom := r.readAtom(r.atomNumber())
		r.show(r.in.text(), atom.Lit())
	case shownTermLine:
		id, name := r.in.natural("identifier"), r.in.text()
		r.shownTerms.set(id, &name)
	default:
		id := r.in.natural("identifier")
		if name := r.shownTerms.get(id); name != nil {
			r.show(*name, allOf(r.model, r.literals()))
		} else {
			r.in.fail("output term %d is not defined", id)
		}
	}
}

func (r *Reader) show(name string, condition model.Lit) {
	if i, shown := r.outputAt[name]; shown {
		output := &r.step.Outputs[i]
		output.If = anyOf(r.model, output.If, condition)
		return
	}
	r.outputAt[name] = len(r.step.Outputs)
	r.step.Outputs = append(r.step.Outputs, Output{name, condition})
}

func (r *Reader) heuristic() {
	r.model.Search.Heuristics = append(r.model.Search.Heuristics, model.Heuristic{
		Modifier:  model.Modifier(r.in.number("modifier", 0, int64(model.ModifyFalse))),
		Atom:      r.readAtom(r.atomNumber()).Lit(),
		Bias:      int(r.in.integer("bias")),
		Priority:  int(r.in.natural("priority")),
		Condition: r.literals(),
	})
}
