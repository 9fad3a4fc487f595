package kernel

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// logChain writes that some facts lead, by the steps of the chain, to a conflict with what is cited.
func (s *Solver) logChain(facts []Fact, conflict proof.Citation) proof.ID {
	w, b := s.Proof(), s.log
	b.hints = b.hints[:0]
	for _, c := range slices.Backward(b.chain) {
		if hint := s.hintFor(c); hint.Lines != (proof.Citation{}) {
			b.hints = append(b.hints, hint)
		}
	}
	b.facts = b.facts[:0]
	for _, f := range facts {
		if f != Holds(True) {
			b.facts = append(b.facts, s.Stated(f))
		}
	}
	return w.Nogood(b.facts, append(b.hints, proof.Hint{Lines: conflict})...)
}

// logClause is [Solver.logChain] for the negations of some literals, and makes their clause the author.
func (s *Solver) logClause(clause []Lit, conflict proof.Citation) {
	s.negated = s.negated[:0]
	for _, l := range clause {
		s.negated = append(s.negated, Holds(l.Not()))
	}
	s.setAuthor(source{s.logChain(s.negated, conflict), owned})
}

// traceDropped extends the chain by the steps that lead from the minimised nogood to what it has lost.
// A propagator may explain a step otherwise than it did for minimising. Any decision that this
// brings in joins the nogood.
func (s *Solver) traceDropped(uip int32) {
	keep := func(pos int32) {
		if s.marks[pos] == unmarked {
			s.marked = append(s.marked, pos)
		}
		s.marks[pos] = retained
		s.imply(pos)
	}
	keep(uip)
	for _, pos := range s.nogood {
		keep(pos)
	}
	open := 0
	want := func(c cause) {
		switch e := &s.trail[c.pos]; {
		case e.level == 0 || s.boundImplied(c) || !e.isBound() && (s.marks[c.pos] == retained || s.outdone(c.pos)):
		case s.open.has(c.pos):
			s.demand[c.pos] = max(s.demand[c.pos], c.need)
		default:
			s.open.add(c.pos)
			s.demand[c.pos], open = c.need, open+1
		}
	}
	for _, pos := range s.log.unminimized {
		want(cause{pos, s.need[pos]})
	}
	for pos := uip; open > 0; open-- {
		pos = s.open.takeLast(pos)
		c := cause{pos, s.demand[pos]}
		if s.marks[pos] == redundant || s.marks[pos] == inNogood {
			c.need = max(c.need, s.need[pos])
		}
		if s.trail[pos].reason == decision {
			if at, isThere := slices.BinarySearch(s.nogood, pos); !isThere {
				s.nogood = slices.Insert(s.nogood, at, pos)
			}
			s.need[pos] = c.need
			keep(pos)
			continue
		}
		s.log.chain = append(s.log.chain, c)
		s.explainEntry(c)
		for _, c := range s.causes[s.pending:] {
			want(c)
		}
		s.causes = s.causes[:s.pending]
	}
	for _, pos := range s.nogood {
		s.forgetImplied(pos)
	}
	s.forgetImplied(uip)
}
