package structure

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// A probe works out what a few choices entail, however the model says it: the variables
// that they fix, and the differences that then hold. It looks only at what they touch.
type probe struct {
	m *model.Model
	// triggers has what to look at once a variable is fixed. Where many constraints
	// each compare it with one value, only those of its value are looked at.
	triggers graph.Lists[trigger]
	byValue  map[Choice][]trigger
	tables   map[tableKey]map[uint64]int

	// fixed has the variables that are, and values their values.
	fixed   []model.Var
	values  model.Assignment
	isFixed []bool
	// active has the constraints that must hold and still have open variables.
	active      []int32
	isActive    []bool
	differences []difference
	failed      bool
	// effort counts the operands that it has read.
	effort, budget int64
}

// mostEffort ends the reading of a model in which each choice entails much.
const mostEffort = 300_000_000

func (p *probe) isSpent() bool { return p.effort > p.budget }

// A trigger is a place in a constraint, or -1 for its condition.
type trigger struct{ constraint, place int32 }

// newProbe returns one that leaves out sums of more than so many terms.
func newProbe(m *model.Model, longest int) *probe {
	const fewValues = 64
	p := &probe{
		m: m, budget: mostEffort, byValue: map[Choice][]trigger{}, tables: map[tableKey]map[uint64]int{},
		values: make(model.Assignment, len(m.Domains)), isFixed: make([]bool, len(m.Domains)), isActive: make([]bool, len(m.Constraints)),
	}
	comparison := func(c model.Posted) (Choice, bool) {
		sum, ok := c.Constraint.(model.Linear)
		if !ok || len(sum.Terms) != 1 || sum.Relation == model.AtMost || exact.Abs(sum.Terms[0].Coef) != 1 {
			return Choice{}, false
		}
		x := sum.Terms[0]
		return Choice{x.Var.View(), (sum.Bound - x.Offset) * x.Coef}, m.Domains[x.Var].Size() > fewValues
	}
	for i, c := range m.Constraints {
		if choice, ok := comparison(c); ok {
			p.byValue[choice] = append(p.byValue[choice], trigger{int32(i), 0})
		}
	}
	p.triggers = graph.NewLists(len(m.Domains), func(add func(int32, trigger)) {
		for i, c := range m.Constraints {
			if _, ok := comparison(c); ok {
				continue
			}
			for place, x := range operands(c, longest) {
				if x.Coef != 0 {
					add(int32(x.Var), trigger{int32(i), int32(place)})
				}
			}
			if c.If != model.True {
				add(int32(c.If.Var()), trigger{int32(i), -1})
			}
		}
	})
	return p
}

// operands returns those whose values can entail something by a constraint.
func operands(c model.Posted, longest int) (views []model.View) {
	switch body := c.Constraint.(type) {
	case model.Linear:
		if len(body.Terms) <= longest && (c.If == model.True || c.Iff || len(body.Terms) == 1) {
			return body.Terms
		}
	case model.Element:
		return []model.View{body.Index}
	case model.Maximum:
		if len(body.Args) <= longest {
			return body.Args
		}
	case model.Clause, model.Member, model.Product, model.Quotient, model.Remainder, model.Table, model.Inverse:
		model.Scope(body, func(x model.View) { views = append(views, x) })
	}
	return views
}

// suppose forgets all earlier choices, and reports whether these may hold.
func (p *probe) suppose(choices ...Choice) bool {
	for _, v := range p.fixed {
		p.isFixed[v] = false
	}
	for _, i := range p.active {
		p.isActive[i] = false
	}
	p.fixed, p.active, p.differences, p.failed = p.fixed[:0], p.active[:0], p.differences[:0], false
	for _, c := range choices {
		p.fix(c.X, c.Value)
	}
	for next := 0; next < len(p.fixed) && !p.failed; {
		for ; next < len(p.fixed) && !p.failed; next++ {
			v := p.fixed[next]
			for _, t := range p.triggers.Of(int32(v)) {
				p.visit(t)
			}
			if len(p.byValue) > 0 {
				for _, t := range p.byValue[Choice{v.View(), p.values[v]}] {
					p.visit(t)
				}
			}
		}
		p.differences = p.differences[:0]
		for _, i := range p.active {
			p.enforce(p.m.Constraints[i])
		}
	}
	return !p.failed
}

// reduced returns x as a constant, if it is fixed.
func (p *probe) reduced(x model.View) model.View {
	if p.effort++; x.Coef != 0 && p.isFixed[x.Var] {
		return model.Const(p.values.Value(x))
	}
	return x
}

func (p *probe) value(x model.View) (value int64, isFixed bool) {
	x = p.reduced(x)
	return x.Offset, x.Coef == 0
}

// is reports whether l is known to be true.
func (p *probe) is(l model.Lit) bool {
	return l == model.True || p.isFixed[l.Var()] && p.values.IsTrue(l)
}

func (p *probe) fix(x model.View, value int64) {
	if x = p.reduced(x); x.Coef == 0 {
		p.failed = p.failed || x.Offset != value
		return
	}
	own := (value - x.Offset) / x.Coef
	if own*x.Coef+x.Offset != value || !p.m.Domains[x.Var].Contains(own) {
		p.failed = true
		return
	}
	p.values[x.Var], p.isFixed[x.Var], p.fixed = own, true, append(p.fixed, x.Var)
}

func (p *probe) require(l model.Lit) {
	if p.failed = p.failed || l == model.False; l.Var() != 0 {
		p.fix(l.View(), 1)
	}
}

// settle draws the conclusion from a body whose truth is known.
func (p *probe) settle(c model.Posted, holds bool) {
	if !holds {
		p.require(c.If.Not())
	} else if c.Iff {
		p.require(c.If)
	}
}
