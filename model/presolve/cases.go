package presolve

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A conditional is the function "if when then then else otherwise".
type conditional struct {
	when            model.Lit
	then, otherwise model.View
}

// A choice is a variable that equations under a literal and under its negation make a conditional.
type choice struct {
	v model.Var
	conditional
	// spent has the equations that say no more than that, or else -1.
	spent [2]int32
}

// mergeConditionals equates the variables that one if-then-else defines. MiniZinc makes such
// a variable anew for each access to an array whose index may lie outside it.
func (p *presolver) mergeConditionals() {
	first := map[conditional]model.Var{}
	for _, c := range p.findChoices() {
		if _, known := first[c.conditional]; !known {
			first[c.conditional] = c.v
			continue
		}
		// An equation of two variables may define the other too, and is merged as a duplicate.
		for k, x := range [...]model.View{c.then, c.otherwise} {
			if x.Coef != 0 {
				c.spent[k] = -1
			}
		}
		p.restate(c, model.Linear{Terms: []model.View{c.v.View(), first[c.conditional].View().Neg()}, Relation: model.Equal})
		p.counts[duplicates]++
	}
}

// joinConditionals makes one constraint of the two equations of an if-then-else, which
// bounds the result while the condition is still open.
func (p *presolver) joinConditionals() {
	for _, c := range p.findChoices() {
		if max(c.spent[0], c.spent[1]) < 0 {
			continue
		}
		p.restate(c, p.asFunction(c))
		p.counts[globalsRewritten]++
	}
}

// restate puts a constraint in the place of the equations of c, which must then follow.
func (p *presolver) restate(c choice, by model.Constraint) {
	for _, i := range c.spent {
		if i >= 0 {
			p.take(int(i))
			p.constraints[i] = removed
		}
	}
	p.post(model.Posted{Constraint: by})
}

// asFunction prefers a product for an amount that is either paid or not, as that relaxes best.
func (p *presolver) asFunction(c choice) model.Constraint {
	const manyValues = 64
	if c.then.Coef == 0 {
		c.conditional = conditional{c.when.Not(), c.otherwise, c.then}
	}
	floor := c.otherwise.Offset
	if least, _ := p.viewBounds(c.then); c.otherwise.Coef == 0 && least >= floor && p.domains[c.v].Size() > manyValues {
		return model.Product{X: c.when.View(), Y: c.then.Plus(-floor), Result: c.v.View().Plus(-floor)}
	}
	return model.Element{Index: c.when.View(), Array: []model.View{c.otherwise, c.then}, Result: c.v.View()}
}

// A premise is a variable, and a literal under which an equation gives its value.
type premise struct {
	v    model.Var
	when model.Lit
}

// A conclusion is that value. If one constraint says just this, source is that, and else -1.
type conclusion struct {
	value  model.View
	source int32
}

// A caseTable has the first conclusion of each premise.
type caseTable struct {
	premises    []premise
	conclusions map[premise]conclusion
	// fixes has a variable to which a literal gives a constant.
	fixes map[model.Lit]model.Var
}

func (t *caseTable) add(at premise, c conclusion) {
	if _, known := t.conclusions[at]; !known {
		t.premises, t.conclusions[at] = append(t.premises, at), c
	}
}

func (p *presolver) findChoices() (choices []choice) {
	t := caseTable{conclusions: map[premise]conclusion{}, fixes: map[model.Lit]model.Var{}}
	for i := range p.constraints {
		p.noteEquation(&t, int32(i))
	}
	for i := 0; i < len(p.constraints) && len(t.fixes) > 0; i++ {
		if clause, ok := p.constraints[i].Constraint.(model.Clause); ok && len(clause.Lits) == 2 && p.constraints[i].If == model.True {
			for k, l := range clause.Lits {
				if v, ok := t.fixes[l]; ok {
					t.add(premise{v, clause.Lits[1-k].Not()}, conclusion{t.conclusions[premise{v, l}].value, -1})
				}
			}
		}
	}
	for _, at := range t.premises {
		if otherwise, ok := t.conclusions[premise{at.v, at.when.Not()}]; ok && !at.when.Negated() {
			then := t.conclusions[at]
			choices = append(choices, choice{at.v, conditional{at.when, then.value, otherwise.value}, [2]int32{then.source, otherwise.source}})
		}
	}
	return choices
}

// noteEquation solves constraint i for each of its integers, if it is a short equation
// with a condition and small numbers.
func (p *presolver) noteEquation(t *caseTable, i int32) {
	const small = 1 << 28
	c := p.constraints[i]
	linear, ok := c.Constraint.(model.Linear)
	if !ok || c.If == model.True || !p.progress[i].normal || linear.Relation != model.Equal || len(linear.Terms) > 2 || exact.Abs(linear.Bound) > small {
		return
	}
	if c.Iff {
		i = -1
	}
	for k, x := range linear.Terms {
		if exact.Abs(x.Coef) != 1 || p.boolean(x.Var) || !p.narrow(x.Var) {
			continue
		}
		value := model.Const(x.Coef * linear.Bound)
		if len(linear.Terms) == 1 {
			t.fixes[c.If] = x.Var
		} else if other := linear.Terms[1-k]; p.narrow(other.Var) && exact.Abs(other.Coef) <= small {
			value.Var, value.Coef = other.Var, -x.Coef*other.Coef
		} else {
			continue
		}
		t.add(premise{x.Var, c.If}, conclusion{value, i})
	}
}
