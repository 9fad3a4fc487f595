package linearize

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/model"
)

// rules adds the completion of the logic program: a body implies its head, and an atom one of its bodies.
func (b *builder) rules() {
	deriving := map[model.Var][]*model.Rule{}
	for i := range b.Model.Rules {
		if b.terms > mostTerms || i%1024 == 0 && b.s.Stopped() {
			return
		}
		r := &b.Model.Rules[i]
		for _, atom := range r.Head {
			deriving[atom] = append(deriving[atom], r)
		}
		if !r.Choice {
			condition := []cut.Affine{one}
			for _, atom := range r.Head {
				condition = append(condition, times(-1, b.lit(atom.Lit())))
			}
			b.atMostIf(b.body(r, 1)-1, condition...)
		}
	}
	bodies := map[*model.Rule]cut.Affine{}
	for _, atom := range b.Model.Atoms {
		rules := deriving[atom]
		if b.terms > mostTerms || b.s.IsFalse(b.Lit(atom.Lit())) || slices.ContainsFunc(rules, func(r *model.Rule) bool { return len(r.Body) == 0 }) {
			continue
		}
		head := b.lit(atom.Lit())
		if len(rules) == 1 {
			b.requireBody(rules[0], head)
			continue
		}
		supports := make([]cut.Affine, len(rules))
		for k, r := range rules {
			if _, known := bodies[r]; !known {
				bodies[r] = b.support(r)
			}
			supports[k] = bodies[r]
		}
		b.begin().Add(1, head)
		for _, a := range supports {
			b.sum.Add(-1, a)
		}
		b.atMost(0)
	}
	b.s.Spend(40 * int64(len(b.Model.Rules)))
}

// body starts a row with the body of r, times a sign, and returns what the body must reach.
func (b *builder) body(r *model.Rule, sign int64) (bound int64) {
	b.begin()
	for i, l := range r.Body {
		if r.Weights == nil {
			b.sum.Add(sign, b.lit(l))
		} else {
			b.sum.Add(sign*r.Weights[i], b.lit(l))
		}
	}
	if r.Weights == nil {
		return int64(len(r.Body))
	}
	return max(r.Bound, 0)
}

func (b *builder) requireBody(r *model.Rule, condition cut.Affine) {
	if r.Weights != nil {
		b.atMostIf(-b.body(r, -1), condition)
		return
	}
	for _, l := range r.Body {
		b.begin().Add(-1, b.lit(l))
		b.atMostIf(-1, condition)
	}
}

// support returns what is 1 if the body of r holds, and else 0.
func (b *builder) support(r *model.Rule) cut.Affine {
	if r.Weights == nil {
		open := slices.DeleteFunc(slices.Clone(r.Body), func(l model.Lit) bool { return b.s.IsTrue(b.Lit(l)) })
		switch {
		case len(open) == 0:
			return one
		case len(open) == 1:
			return b.lit(open[0])
		}
	}
	holds := b.auxiliary()
	b.requireBody(r, holds)
	b.atMostIf(b.body(r, 1)-1, holds.Not())
	if !r.Choice && len(r.Head) == 1 {
		b.begin().Add(1, holds).Add(-1, b.lit(r.Head[0].Lit()))
		b.atMost(0)
	}
	return holds
}
