package verify

import (
	"context"
	"fmt"
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// A rule is what a line says. Each solution that is better than the last one has
// values for the proof's own variables with which it satisfies all rules and domains.
type rule interface {
	// apply reports whether no values in the domains satisfy it. If it cannot tell, it may narrow them.
	apply(k *checker) (conflict bool)
}

type checker struct {
	parser
	ctx                context.Context
	original, expanded *model.Model
	// constraints are made when they are first cited.
	constraints []*constraint
	lines       map[proof.ID]rule
	loops       *loops
	tables      map[tableKey][][]int32
	// ends has the variables that are defined as the sum of a start and a size.
	ends map[[2]model.View]model.Var

	// isRefuted tells that the root has a conflict, after which every step holds.
	isRefuted bool
	solution  *model.Checker
	costs     []int64

	// denial, unless nil, is the negation of the row that the present step claims.
	denial *linear
	// isCase tells that a case of such a row is being refuted.
	isCase bool
	// cited is the line that was applied last.
	cited proof.ID
	scratch
}

func newChecker(ctx context.Context, original, expanded *model.Model) *checker {
	k := &checker{
		parser: parser{domains: &domains{indicators: map[proof.Fact]model.Var{}}}, ctx: ctx, original: original, expanded: expanded,
		constraints: make([]*constraint, len(expanded.Constraints)), lines: map[proof.ID]rule{},
		ends: map[[2]model.View]model.Var{}, tables: map[tableKey][][]int32{},
	}
	for _, d := range expanded.Domains {
		if d.Empty() {
			k.isRefuted, d = true, model.Interval(0, 0)
		}
		k.numbers = append(k.numbers, k.newVariable(d))
	}
	return k
}

var steps = map[string]func(*checker) rule{
	"no": (*checker).nogoodStep, "delete": (*checker).deleteStep, "solution": (*checker).solutionStep,
	"row": (*checker).rowStep, "sum": (*checker).sumStep, "round": (*checker).roundStep, "equal": (*checker).equalStep,
	"total": (*checker).totalStep, "both": (*checker).bothStep, "sides": (*checker).sidesStep, "apart": (*checker).apartStep,
	"machine": (*checker).machineStep, "clique": (*checker).cliqueStep, "strip": (*checker).stripStep, "cells": (*checker).cellsStep,
}

func (k *checker) step(id proof.ID, line []byte) error {
	k.rest, k.cited = line, proof.None
	keyword := k.keyword()
	switch check, known := steps[string(keyword)]; {
	case !known:
		k.fail("there is no step %.20q", keyword)
	case k.isRefuted && string(keyword) != "solution":
	default:
		if r := check(k); r != nil {
			k.lines[id] = r
		}
		if k.more() || len(k.rest) > 0 {
			k.expected("the end of the line")
		}
	}
	return k.err
}

// cite returns the rule that a name stands for.
func (k *checker) cite(id proof.ID) rule {
	k.cited = id
	switch index, isConstraint := id.Index(); {
	case isConstraint && index < len(k.constraints):
		if k.constraints[index] == nil {
			k.constraints[index] = newConstraint(k.expanded.Constraints[index])
		}
		return k.constraints[index].update(k)
	case id == proof.Cutoff:
		return cutoff{}
	case id == proof.Loops:
		if k.loops == nil {
			k.loops = newLoops(k.expanded)
		}
		return k.loops
	}
	r, known := k.lines[id]
	if !known {
		k.fail("it cites %s, which is not there to cite", k.describe(id))
		return nogood{proof.True.Not()}
	}
	if l, isRow := r.(*linear); isRow && l.aliases != k.aliases {
		l.update(k)
	}
	if c, isDerived := r.(*constraint); isDerived {
		c.update(k)
	}
	return r
}

func (k *checker) describe(id proof.ID) string {
	switch index, isConstraint := id.Index(); {
	case isConstraint && index < len(k.constraints):
		return fmt.Sprintf("c%d, %s", index, k.expanded.Describe(index))
	case isConstraint:
		return fmt.Sprint("c", index)
	case id == proof.Cutoff:
		return "the cutoff"
	case id == proof.Loops:
		return "the rules on loops"
	case id == proof.None:
		return "the domains"
	}
	return fmt.Sprint("line ", id)
}

// followHints reads the last section of a line, and fails unless it leads to a conflict.
func (k *checker) followHints() {
	conflict := k.denies()
	for k.section(); !conflict && k.more(); conflict = conflict || k.denies() {
		if k.at('x') || k.at('!') {
			conflict = k.followInference()
		} else {
			conflict = k.cite(k.line()).apply(k)
		}
	}
	if !conflict {
		k.fail("the step does not follow: it ends without a conflict at %s", k.describe(k.cited))
	}
}

// followInference reads a fact and the lines that refute its negation, and then assumes it.
func (k *checker) followInference() (conflict bool) {
	text := k.rest
	f, kept := k.fact(), len(k.trail)
	text = text[:len(text)-len(k.rest)]
	k.need(":")
	k.cited, k.isCase = proof.None, k.denial != nil
	isShown := !k.assume(f.Not()) || k.denies()
	for more := len(k.rest) > 0 && !k.at(' '); more; more = k.skip(",") {
		id := k.line()
		isShown = isShown || k.cite(id).apply(k) || k.denies()
	}
	k.isCase = false
	if k.undo(kept); !isShown {
		k.fail("%s does not follow from %s", text, k.describe(k.cited))
	}
	return !k.assume(f)
}

// denies applies the negation of a row that is claimed.
func (k *checker) denies() bool {
	return k.denial != nil && (!k.denial.narrow(k) || k.denial.isImpossible(k))
}

// A nogood has facts that cannot all hold.
type nogood []proof.Fact

func (n nogood) apply(k *checker) bool {
	open := -1
	for i, f := range n {
		switch t := k.truth(f); {
		case t == isTrue:
		case t == isFalse || open >= 0 && n[open] != f:
			return false
		default:
			open = i
		}
	}
	return open < 0 || !k.assume(n[open].Not())
}

func (k *checker) nogoodStep() rule {
	k.facts = k.facts[:0]
	for k.more() {
		k.facts = append(k.facts, k.resolve(k.fact()))
	}
	n := nogood(slices.Clone(k.facts))
	if k.assumeAll(n) {
		k.followHints()
	}
	k.rest = nil
	k.undo(0)
	k.isRefuted = len(n) <= 1 && n.apply(k)
	if k.commit(); len(n) <= 1 {
		return nil
	}
	return n
}

func (k *checker) deleteStep() rule {
	for k.more() {
		delete(k.lines, k.line())
	}
	return nil
}

func (k *checker) solutionStep() rule {
	var values model.Assignment
	set := func(x model.Var, v int64) { values[x] = v }
	if k.solution == nil {
		values = make(model.Assignment, len(k.original.Domains))
	} else {
		set = k.solution.Set
	}
	for k.more() {
		if f := k.fact(); f != proof.Equals(f.Var, f.Lo) || int(f.Var) >= len(k.original.Domains) {
			k.fail("a solution gives single values to the model's variables")
		} else {
			set(f.Var, f.Lo)
		}
	}
	var err error
	if k.solution == nil {
		k.solution, err = model.NewChecker(k.ctx, k.original, values)
	} else {
		err = k.solution.Check(k.ctx)
	}
	if err != nil {
		k.fail("it is no solution: %s", strings.TrimSpace(err.Error()))
		return nil
	}
	var costs []int64
	for _, level := range k.original.Levels() {
		costs = append(costs, level.Cost(k.solution.Values()))
	}
	if k.costs != nil && slices.Compare(costs, k.costs) >= 0 {
		k.fail("the solution is no better than the last")
	}
	k.costs = costs
	return nil
}

// The cutoff says that the costs are lexicographically below those of the last solution.
type cutoff struct{}

func (cutoff) apply(k *checker) bool {
	for i, cost := range k.costs {
		if lower := k.lower(k.View(k.expanded.Objectives[i].Terms[0])); lower != cost {
			return lower > cost
		}
	}
	return k.costs != nil
}
