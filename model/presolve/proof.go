package presolve

import (
	"context"

	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// RunWithProof is [Run], or with forBest [RunForBest], for the expansion of a model whose proof is being written.
// It leaves out the techniques that lose solutions, and also returns the line that implies each constraint.
func RunWithProof(ctx context.Context, m *model.Model, options Options, frozen []model.Var, forBest bool, w *proof.Writer) (*Result, []proof.ID, error) {
	log := &logbook{writer: w, lines: make([]proof.ID, len(m.Constraints))}
	for i := range log.lines {
		log.lines[i] = proof.Constraint(i)
	}
	result, err := run(ctx, m, options, frozen, forBest, log)
	return result, log.lines, err
}

// A logbook has the line of the proof that implies each constraint, as that is now.
// A constraint that is only simplified keeps its line.
type logbook struct {
	writer *proof.Writer
	lines  []proof.ID
	// author is the line of the constraint at hand.
	author proof.ID
}

// refute records that the constraint at hand cannot hold.
func (p *presolver) refute() {
	if p.log != nil && !p.infeasible {
		p.log.writer.Nogood(nil, proof.Apply(p.log.author))
	}
	p.infeasible = true
}

// take makes constraint i the one at hand.
func (p *presolver) take(i int) {
	if p.provenance.take(i); p.log != nil {
		p.log.author = p.log.lines[i]
	}
}

// pinLarge keeps the variables whose views might overflow if they were replaced, as a proof cannot take that back.
func (p *presolver) pinLarge(m *model.Model) {
	const small = 1 << 28
	pin := func(x model.View) {
		if x.Coef != 0 && max(x.Coef, -x.Coef, x.Offset, -x.Offset) > small {
			p.pin(x.Var)
		}
	}
	for _, c := range m.Constraints {
		model.Scope(c.Constraint, pin)
	}
	for _, o := range m.Objectives {
		pin(o.Terms[0])
	}
}

// logEquation derives the equation that constraint i has turned out to be, and reports whether a proof can.
func (p *presolver) logEquation(i int32, c model.Posted, equation model.Linear) bool {
	row, fits := proof.RowOf(equation)
	if c.If != model.True || !fits {
		return false
	}
	var hints []proof.Hint
	if lookup, ok := c.Constraint.(model.Element); ok {
		lo, hi := p.bounds(lookup.Index.Var)
		for v := lo; v < hi; v++ {
			hints = append(hints, proof.Infer(proof.AtLeast(lookup.Index.Var, v+1), p.log.author))
		}
	}
	p.log.author = p.log.writer.Row(row, append(hints, proof.Apply(p.log.author))...)
	p.log.lines[i] = p.log.author
	return true
}

// logClause derives a clause from two others, the first of which has a literal that the second negates.
func (p *presolver) logClause(lits []model.Lit, pivot model.Lit, with, against int32) proof.ID {
	if p.log == nil {
		return proof.None
	}
	facts := make([]proof.Fact, len(lits))
	for i, l := range lits {
		facts[i] = proof.Holds(l.Not())
	}
	p.log.author = p.log.writer.Nogood(facts, proof.Infer(proof.Holds(pivot), p.log.lines[with]), proof.Apply(p.log.lines[against]))
	return p.log.author
}

// logClique derives that at most one of some literals is true, from the binary clauses between them.
func (s *cliqueSearch) logClique(clique []model.Lit, sum model.Linear) {
	hints, spelt := make([]proof.Hint, len(clique)), map[int32]proof.ID{}
	for i, l := range clique {
		hints[i] = proof.Infer(proof.Holds(l.Not()), proof.None)
		for _, e := range s.graph.from(l) {
			if s.seenAt[e.to.Not()] != s.stamp {
				continue
			}
			if spelt[e.clause] == proof.None {
				spelt[e.clause] = s.log.writer.Nogood([]proof.Fact{proof.Holds(l), proof.Holds(e.to.Not())}, proof.Apply(s.log.lines[e.clause]))
			}
			hints[i].More = append(hints[i].More, spelt[e.clause])
		}
	}
	row, _ := proof.RowOf(sum)
	s.log.author = s.log.writer.Row(row, hints...)
}
