package flatzinc

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// rules takes Booleans, how many of the first of them are atoms, and normal rules end to end:
// each a head, its body and 0. They count the Booleans from 1, and negate them by a sign.
func rules(c *Call) {
	lits, atoms := slices.Clone(c.Lits(0)), c.Int(1)
	if atoms < 0 || atoms > int64(len(lits)) {
		c.fail("it has %d atoms among %d Booleans", atoms, len(lits))
	}
	// The file's own variable may have become a constant, or an alias.
	for i, l := range lits[:atoms] {
		lits[i] = c.m.NewAtom().Lit()
		c.m.Reify(l, model.Clause{Lits: []model.Lit{lits[i]}})
	}
	for rest := c.Ints(2); len(rest) > 0; {
		end := slices.Index(rest, 0)
		if end < 1 || rest[0] < 0 || rest[0] > atoms {
			c.fail("a rule must start with an atom, and end with 0")
		}
		rule := model.Rule{Head: []model.Var{lits[rest[0]-1].Var()}}
		for _, number := range rest[1:end] {
			switch {
			case number < -int64(len(lits)) || number > int64(len(lits)):
				c.fail("there is no Boolean %d", number)
			case number > 0:
				rule.Body = append(rule.Body, lits[number-1])
			default:
				rule.Body = append(rule.Body, lits[-number-1].Not())
			}
		}
		c.m.Rules, rest = append(c.m.Rules, rule), rest[end+1:]
	}
}
