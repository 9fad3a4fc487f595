package lp

import (
	"github.com/clingcon-go/clingcon-go/internal/cut"
	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// A costing has the proof's rows for an integer that is the sum of the costs. Being an
// integer, it lets the checker round as the relaxation does.
type costing struct {
	// definition says that the costs less the integer are 0, and link ties that to the total.
	definition, link *proof.Lazy
}

func newCosting(log *cut.Log, o *Objective) (c costing) {
	if log == nil || len(o.Costs) == 0 {
		return c
	}
	c.definition = proof.Later(func() proof.ID {
		views := make([]proof.View, len(o.Costs))
		for i, t := range o.Costs {
			views[i] = log.View(cut.Affine{Column: t.Column, Coef: t.Coef})
		}
		return log.Writer().Total(views...).Line
	})
	c.link = log.Sum(cut.Multiple{Factor: 1, Row: o.Line}, cut.Multiple{Factor: -o.Step, Row: c.definition})
	return c
}

// cutoff derives the bound that the root puts on the costs.
func (c costing) cutoff(proof.Row) []proof.Hint {
	return []proof.Hint{proof.Apply(c.link.Line()), proof.Apply(c.definition.Line())}
}

// cite writes an inequality as the sum that it is, unless that has been done.
func (n *inferences) cite(q *inequality) proof.Citation {
	if !n.s.Logs() {
		return proof.Citation{}
	}
	if q.line == proof.None {
		lines := cut.Lines(q.sources)
		q.line, q.sources = n.s.Proof().Sum(lines...), nil
	}
	if q.unit == 0 {
		return proof.By(q.line)
	}
	return proof.Citation{n.costing.link.Line(), q.line}
}

// forget deletes the lines of inequalities that no step needs any more.
func (n *inferences) forget(inequalities []inequality) {
	for i := range inequalities {
		if line := inequalities[i].line; line != proof.None {
			n.s.Proof().Delete(line)
		}
	}
}

// Cite implements [kernel.Citer].
func (p propagator) Cite(payload int32) proof.Citation {
	n := &p.r.inferences
	return n.cite(&n.inequalities[n.steps[payload].inequality])
}
