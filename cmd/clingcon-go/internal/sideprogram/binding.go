package sideprogram

import (
	"errors"
	"fmt"
	"math"
	"regexp"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/entry"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

type role uint8

const (
	inputAtoms role = iota
	inputVariables
	outputAtoms
	facts
)

// A binding gives a name of the program to a scalar or an array of the model.
// The entries are in the one slice that suits their role and type.
type binding struct {
	name  string
	role  role
	shape entry.Shape
	lits  []model.Lit
	views []model.View
	// values has the last argument of each entry's facts.
	values []model.Domain
}

// Predicates returns the FlatZinc predicates behind clingcon.mzn, which record
// their calls in p. All but the last take a name, the least and the greatest
// index of each dimension, and the entries.
func (p *Program) Predicates() map[string]func(*flatzinc.Call) error {
	return map[string]func(*flatzinc.Call) error{
		"clingcon_asp_input_bool": func(c *flatzinc.Call) error {
			return p.bind(c, binding{role: inputAtoms, lits: c.Lits(2)})
		},
		"clingcon_asp_input_int": func(c *flatzinc.Call) error {
			return p.bind(c, binding{role: inputVariables, views: c.Views(2)})
		},
		"clingcon_asp_output": func(c *flatzinc.Call) error {
			return p.bind(c, binding{role: outputAtoms, lits: c.Lits(2)})
		},
		"clingcon_asp_facts_bool": func(c *flatzinc.Call) error {
			b := binding{role: facts, lits: c.Lits(2)}
			for _, l := range b.lits {
				if l != model.True && l != model.False {
					return errNotFixed
				}
			}
			return p.bind(c, b)
		},
		"clingcon_asp_facts_int": func(c *flatzinc.Call) error {
			b := binding{role: facts}
			for _, v := range c.Ints(2) {
				b.values = append(b.values, model.Interval(v, v))
			}
			return p.bind(c, b)
		},
		"clingcon_asp_facts_set": func(c *flatzinc.Call) error {
			b := binding{role: facts}
			for _, set := range c.Sets(2) {
				if b.values = append(b.values, set.Fixed); len(set.Optional.Values) > 0 {
					return errNotFixed
				}
			}
			return p.bind(c, b)
		},
		"clingcon_asp_program": func(c *flatzinc.Call) error {
			p.texts = append(p.texts, c.Text(0))
			return nil
		},
	}
}

var (
	errNotFixed = errors.New("facts must be fixed")
	identifier  = regexp.MustCompile(`^_*[a-z][A-Za-z0-9_']*$`)
)

func (p *Program) bind(c *flatzinc.Call, b binding) error {
	b.name = c.Text(0)
	if !identifier.MatchString(b.name) || b.name == "not" {
		return fmt.Errorf("the name %.80q is not an ASP identifier, which starts with a small letter "+
			"and goes on with letters, digits and _", b.name)
	}
	if p.byName[b.name] != nil {
		return fmt.Errorf("the name %q is bound twice", b.name)
	}
	limits, size := c.Ints(1), int64(1)
	for i := 0; i+1 < len(limits); i += 2 {
		b.shape = append(b.shape, model.Range{Lo: limits[i], Hi: limits[i+1]})
		size = exact.SaturatingMul(size, max(0, limits[i+1]-limits[i]+1))
	}
	for _, numbers := range append([]model.Domain{model.Domain(b.shape)}, b.values...) {
		for _, r := range numbers {
			if min(r.Lo, r.Hi) < -math.MaxInt32 || max(r.Lo, r.Hi) > math.MaxInt32 {
				return fmt.Errorf("%s has an index or a value beyond the grounder's 32 bits", b.name)
			}
		}
	}
	if entries := len(b.lits) + len(b.views) + len(b.values); len(limits)%2 != 0 || size != int64(entries) {
		return fmt.Errorf("the index sets of %s do not fit its %d entries", b.name, entries)
	}
	if p.byName == nil {
		p.byName = map[string]*binding{}
	}
	p.bindings, p.byName[b.name] = append(p.bindings, &b), &b
	return nil
}

// declare appends the statements that tell the grounder of b.
func (b *binding) declare(text []byte) []byte {
	arity := len(b.shape)
	switch b.role {
	case inputAtoms:
		text = fmt.Appendf(text, "#defined %s/%d. #show %[1]s/%d.\n", b.name, arity)
		for i, l := range b.lits {
			// Leaving out what is false keeps a sparse graph's rules few.
			if l != model.False {
				text = fmt.Appendf(text, "#external %s. [free]\n", b.shape.Term(b.name, i))
			}
		}
	case outputAtoms:
		text = fmt.Appendf(text, "#show %s/%d.\n", b.name, arity)
	case facts:
		text = fmt.Appendf(text, "#defined %s/%d. #defined %[1]s/%[3]d.\n", b.name, arity, arity+1)
		for i, l := range b.lits {
			if l == model.True {
				text = fmt.Appendf(text, "%s.\n", b.shape.Term(b.name, i))
			}
		}
		for i, values := range b.values {
			for _, r := range values {
				text = fmt.Appendf(text, "%s.\n", b.shape.Term(b.name, i, r))
			}
		}
	}
	return text
}
