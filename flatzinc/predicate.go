package flatzinc

import (
	"slices"
	"strings"

	"github.com/clingcon-go/clingcon-go/internal/floats"
	"github.com/clingcon-go/clingcon-go/model"
)

// A builtin is a row of the table. It says what its plain form means by calls
// to [Call.post], and the _reif and _imp forms follow from that.
type builtin struct {
	arity int
	build func(*Call)
}

// A form tells what the last argument of a call is.
type form uint8

const (
	plain form = iota
	reified
	halfReified
)

// A predicate is a name that the file calls.
type predicate struct {
	name string
	builtin
	form form
	// connective marks a name that is reified when it has one more argument.
	connective bool
	nonlinear  bool
	equality   equality
	extension  func(*Call) error
	label      label
}

// predicate returns the position of name in d.predicates.
func (d *document) predicate(name []byte) int32 {
	if last := len(d.predicates) - 1; last >= 0 && d.predicates[last].name == string(name) && d.predicates[last].label == (label{}) {
		return int32(last)
	}
	i, ok := d.predicateOf[string(name)]
	if !ok {
		i = int32(len(d.predicates))
		d.predicates = append(d.predicates, d.findPredicate(string(name)))
		d.predicateOf[string(name)] = i
	}
	return i
}

func (d *document) findPredicate(name string) predicate {
	if extension := d.options.Predicates[name]; extension != nil {
		return predicate{name: name, extension: extension}
	}
	if row, found := directives[name]; found {
		return predicate{name: name, builtin: row}
	}
	for i, suffix := range [...]string{plain: "", reified: "_reif", halfReified: "_imp"} {
		base, ok := strings.CutSuffix(name, suffix)
		for _, table := range [...]map[string]builtin{builtins, globals, floatBuiltins} {
			if row, found := table[base]; ok && found {
				return predicate{name: name, builtin: row, form: form(i), connective: connectives[name], equality: equalities[name]}
			}
		}
		if ok && slices.Contains(nonlinear, base) {
			// The refusal waits for the call, whose label names it.
			return predicate{name: name, nonlinear: true}
		}
	}
	d.fail("unknown predicate %.80q; was the model flattened for another solver?", name)
	return predicate{}
}

// build adds the constraints of item i to the model, and returns them.
func (c *Call) build(i int) []model.Posted {
	item, first := c.d.constraints[i], len(c.m.Constraints)
	c.take(item)
	c.d.work(c.line, 1)
	if c.place = (floats.Place{Origin: c.originOf(item), Item: i}); c.floats != nil {
		c.floats.Place = c.place
	}
	c.call(&c.d.predicates[item.predicate])
	if c.label = (label{}); c.modelLines != nil {
		c.m.Attribute(first, c.place.Origin)
	}
	return c.m.Constraints[first:]
}

// take makes item the call at hand.
func (c *Call) take(item constraintItem) {
	p := &c.d.predicates[item.predicate]
	c.name, c.line, c.args, c.label = p.name, int(item.line), c.d.entries(item.args), p.label
}

func (c *Call) call(p *predicate) {
	c.condition, c.iff = model.True, false
	if p.extension != nil {
		if err := p.extension(c); err != nil {
			c.fail("%w", err)
		}
		return
	}
	if p.nonlinear {
		c.refuseNonlinear(functionHint)
	}
	form, arity := p.form, p.arity
	if p.connective && len(c.args) != arity {
		form = reified
	}
	if form != plain {
		arity++
	}
	if len(c.args) != arity {
		c.fail("it takes %d arguments, not %d", arity, len(c.args))
	}
	if form != plain {
		c.condition = c.Lit(p.arity)
		c.iff = form == reified && c.condition != model.True
	}
	if c.d.options.Guard != nil {
		c.guard(form != plain)
	}
	p.build(c)
	if c.iff {
		c.reifyParts()
	}
}
