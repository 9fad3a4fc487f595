package flatzinc

import (
	"strings"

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
	if extension := d.extensions[name]; extension != nil {
		return predicate{name: name, extension: extension}
	}
	for i, suffix := range [...]string{plain: "", reified: "_reif", halfReified: "_imp"} {
		base, ok := strings.CutSuffix(name, suffix)
		for _, table := range [...]map[string]builtin{builtins, globals} {
			if row, found := table[base]; ok && found {
				return predicate{name: name, builtin: row, form: form(i), connective: connectives[name], equality: equalities[name]}
			}
		}
	}
	if strings.Contains(name, "float") {
		d.fail("%.80q works on floats, which are not supported", name)
	}
	d.fail("unknown predicate %.80q; was the model flattened for another solver?", name)
	return predicate{}
}

// build adds the constraints of one item to the model, and returns them.
func (c *Call) build(item constraintItem) []model.Posted {
	p, first := &c.d.predicates[item.predicate], len(c.m.Constraints)
	c.name, c.line, c.args, c.label = p.name, int(item.line), c.d.entries(item.args), p.label
	c.call(p)
	c.label = label{}
	c.attribute(first, item)
	return c.m.Constraints[first:]
}

func (c *Call) call(p *predicate) {
	c.condition, c.iff = model.True, false
	if p.extension != nil {
		if err := p.extension(c); err != nil {
			c.fail("%w", err)
		}
		return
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
	p.build(c)
	if c.iff {
		c.reifyParts()
	}
}
