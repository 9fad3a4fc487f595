package aspif

import (
	"cmp"
	"errors"
	"fmt"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// post adds to the model what a theory atom means.
func (t *theory) post(a *theoryAtom, o occurrence) error {
	kind, known := atomKinds[a.name]
	switch {
	case !known:
		return errors.New("this theory atom is not supported")
	case a.conditional:
		return errCondition
	case kind.guarded && a.guard == nil:
		return errors.New("it needs a relation and a right side")
	case !kind.guarded && a.guard != nil:
		return errors.New("it takes no relation")
	case kind.constraint != nil:
		return kind.constraint(t, a, o)
	case a.number != 0:
		return errors.New("a directive cannot be part of a rule")
	}
	return kind.directive(t, a)
}

// An atomKind has the meaning of a theory atom, as a constraint or as a directive.
type atomKind struct {
	guarded    bool
	constraint func(*theory, *theoryAtom, occurrence) error
	directive  func(*theory, *theoryAtom) error
}

var atomKinds = map[string]atomKind{
	"dom":      {guarded: true, constraint: (*theory).postDomain},
	"sum":      {guarded: true, constraint: (*theory).postSum},
	"nsum":     {guarded: true, constraint: (*theory).postSum},
	"diff":     {guarded: true, constraint: (*theory).postSum},
	"distinct": {constraint: (*theory).postDistinct},
	"disjoint": {constraint: (*theory).postDisjoint},
	"show":     {directive: (*theory).show},
	"minimize": {directive: (*theory).optimize},
	"maximize": {directive: (*theory).optimize},
	"incmode":  {directive: (*theory).noteLoop},
}

func (t *theory) tie(o occurrence, c model.Constraint) {
	t.model.Constraints = append(t.model.Constraints, model.Posted{Constraint: c, If: o.condition, Iff: o.equivalent})
}

// tieAll ties the conjunction of lits to a constraint atom.
func (t *theory) tieAll(o occurrence, lits []model.Lit) {
	t.tie(o, model.Clause{Lits: []model.Lit{allOf(t.model, lits)}})
}

func domainOf(a *theoryAtom) (model.Domain, error) {
	ranges := make([]model.Range, len(a.elements))
	for i, e := range a.elements {
		from, to := e, e
		if e.is("..", 2) {
			from, to = e.args[0], e.args[1]
		}
		lo, loErr := integer(from)
		hi, hiErr := integer(to)
		if err := cmp.Or(loErr, hiErr); err != nil {
			return nil, err
		}
		if lo < -model.MaxValue || hi > model.MaxValue {
			return nil, fmt.Errorf("%s passes 2^62 in size", e)
		}
		ranges[i] = model.Range{Lo: lo, Hi: hi}
	}
	return model.Union(ranges...), nil
}

// declare lets the first &dom fact on a new variable replace its default
// domain. Any fault in the atom is left for postDomain to report.
func (t *theory) declare(a *theoryAtom) {
	if a.guard == nil || a.guard.kind == numberTerm || a.guard.isOperation() {
		return
	}
	d, domainErr := domainOf(a)
	d = d.Intersect(t.variables.widest)
	if v, err := t.variables.named(a.guard); err == nil && domainErr == nil && !v.bounded && !d.Empty() {
		t.model.Domains[v.X.Var], v.bounded = d, true
	}
}

func (t *theory) postDomain(a *theoryAtom, o occurrence) error {
	if a.relation.name != "=" {
		return errors.New("its relation must be =")
	}
	d, domainErr := domainOf(a)
	x, err := t.viewOf(a.guard)
	if err := cmp.Or(domainErr, err); err != nil {
		return err
	}
	if declared := x == x.Var.View() && slices.Equal(d, t.model.Domains[x.Var]); !declared || o.equivalent {
		t.tie(o, model.Member{X: x, Set: d})
	}
	return nil
}

// relations says each comparison as: sign*(left-right), relation, bound.
var relations = map[string]struct {
	sign     int64
	relation model.Relation
	bound    int64
}{
	"<=": {1, model.AtMost, 0},
	"<":  {1, model.AtMost, -1},
	">=": {-1, model.AtMost, 0},
	">":  {-1, model.AtMost, -1},
	"=":  {1, model.Equal, 0},
	"!=": {1, model.NotEqual, 0},
}

func (t *theory) postSum(a *theoryAtom, o occurrence) error {
	form, known := relations[a.relation.name]
	if !known {
		return fmt.Errorf("%s is no relation", a.relation)
	}
	s := sum{theory: t, nonlinear: a.name == "nsum"}
	for _, e := range a.elements {
		if err := s.add(e, form.sign); err != nil {
			return err
		}
	}
	s.quotedNumbers = a.name == "diff"
	if err := cmp.Or(s.add(a.guard, -form.sign), s.merge()); err != nil {
		return err
	}
	t.tie(o, model.Linear{Terms: s.views, Relation: form.relation, Bound: form.bound - s.constant})
	return nil
}

func (t *theory) postDistinct(a *theoryAtom, o occurrence) error {
	views := make([]model.View, len(a.elements))
	for i, e := range a.elements {
		var err error
		if views[i], err = t.viewOf(e); err != nil {
			return err
		}
	}
	// The global constraint cannot be negated, but propagates better than its pairs.
	t.model.Imply(o.condition, model.Distinct{Views: views})
	if o.equivalent {
		var differ []model.Lit
		for i, x := range views {
			for _, y := range views[:i] {
				differ = append(differ, reified(t.model, model.Linear{Terms: []model.View{x, y.Neg()}, Relation: model.NotEqual}))
			}
		}
		t.tieAll(o, differ)
	}
	return nil
}

// postDisjoint keeps tasks, each written start@duration, from overlapping.
func (t *theory) postDisjoint(a *theoryAtom, o occurrence) error {
	var starts []model.View
	var durations []int64
	for _, e := range a.elements {
		if !e.is("@", 2) {
			return fmt.Errorf("%s must have the form start@duration", e)
		}
		start, startErr := t.viewOf(e.args[0])
		duration, err := integer(e.args[1])
		if err := cmp.Or(startErr, err); err != nil {
			return err
		}
		if duration > 0 {
			starts, durations = append(starts, start), append(durations, duration)
		}
	}
	boxes := make([]model.Box, len(starts))
	for i := range boxes {
		boxes[i] = model.Box{Origin: starts[i : i+1], Size: []model.View{model.Const(durations[i])}}
	}
	// As with &distinct, only the pairs can be negated.
	if t.model.Imply(o.condition, model.NoOverlap{Boxes: boxes}); !o.equivalent {
		return nil
	}
	before := func(i, j int) model.Lit {
		return reified(t.model, model.Linear{Terms: []model.View{starts[i], starts[j].Neg()}, Bound: -durations[i]})
	}
	var apart []model.Lit
	for i := range starts {
		for j := range i {
			apart = append(apart, anyOf(t.model, before(i, j), before(j, i)))
		}
	}
	t.tieAll(o, apart)
	return nil
}
