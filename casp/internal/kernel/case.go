package kernel

import (
	"iter"
	"math"

	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// A Case is the solutions that satisfy its fact and those of the cases around it, and what a kernel has
// derived of them: a lower bound on a total, or that there are none. Only a kernel can raise
// that bound, so a case is how a search shows what it claims.
type Case struct {
	parent *Case
	fact   Fact
	lower  int64
	line   proof.ID
	// isConfined tells that its bound rests on what was supposed below a confinement.
	isConfined bool
}

// Empty is the bound of a case that has no solution.
const Empty = math.MaxInt64

// NewCase returns one of which nothing is known.
func NewCase(f Fact) Case { return Case{fact: f, lower: math.MinInt64} }

// Split returns the part of c where f holds, and the part where it does not.
func (c *Case) Split(f Fact) (holds, fails Case) {
	holds = Case{parent: c, fact: f, lower: c.lower, isConfined: c.isConfined}
	fails = holds
	fails.fact = f.Not()
	return holds, fails
}

// Fact returns that which sets c apart within its parent.
func (c *Case) Fact() Fact { return c.fact }

// Tighten replaces the fact of an outermost case by one that implies it, given the root.
func (c *Case) Tighten(f Fact) { c.fact = f }

// Lower returns the bound on the total, which is [Empty] if there is no solution.
func (c *Case) Lower() int64 { return c.lower }

// Line returns that of the proof which shows the bound.
func (c *Case) Line() proof.ID { return c.line }

// Facts yields all that make up c. The bound holds wherever they do.
func (c *Case) Facts() iter.Seq[Fact] {
	if c.isConfined {
		panic("kernel: a case from a confinement is taken for more")
	}
	return c.path
}

func (c *Case) path(yield func(Fact) bool) {
	for c != nil && yield(c.fact) {
		c = c.parent
	}
}

// Implies reports whether f says all that g does, which must not hold at the root.
func (s *Solver) Implies(f, g Fact) bool {
	if f.x == 0 {
		f = s.FactOf(f.lit)
	}
	if g.x == 0 {
		g = s.FactOf(g.lit)
	}
	return f == g || f.x != 0 && f.x == g.x && (f.bound >= g.bound || f.bound >= s.weakest(g.x, g.bound))
}

// Refute records that c is empty. The kernel must be refuted, or have a conflict under decisions that c implies.
func (s *Solver) Refute(c *Case) {
	if s.refuted {
		c.lower = Empty
		return
	}
	if s.requireWithin(c); s.Logs() {
		s.culprits = s.DecisionsBehindConflict(s.culprits[:0])
		s.relog(c, s.logChain(s.culpritFacts(Holds(True)), s.log.conflict))
	}
	c.lower = Empty
}

// Exclude records that c is empty. The decisions, which c must imply, have made one of its facts false.
func (s *Solver) Exclude(c *Case) {
	for f := range c.path {
		if s.Entailed(f.Not()) {
			s.show(c, f.Not())
			c.lower = Empty
			return
		}
	}
	panic("kernel: a case is excluded though its facts may hold")
}

// Bound gives c the present bound of a total, which is always the same. It must imply the decisions.
func (s *Solver) Bound(c *Case, total View) {
	if lower := s.Lower(total); lower > c.lower {
		s.show(c, s.Geq(total, lower))
		c.lower = lower
	}
}

// Join gives a case the lesser bound of its two parts.
func (s *Solver) Join(a, b *Case, total View) {
	c, lower := a.parent, min(a.lower, b.lower)
	if b.parent != c || a.fact != b.fact.Not() {
		panic("kernel: two cases are joined that make no whole")
	}
	if lower <= c.lower {
		return
	}
	if c.lower, c.isConfined = lower, a.isConfined || b.isConfined; s.log == nil || c.isConfined {
		return
	}
	var facts []proof.Fact
	for f := range c.path {
		facts = append(facts, s.Stated(f))
	}
	if lower < Empty {
		facts = append(facts, s.Within(total, -proof.Infinity, lower-1))
	}
	s.relog(c, s.Proof().Nogood(facts, proof.Infer(s.Stated(b.fact), a.line), proof.Apply(b.line)))
	if lower == Empty {
		s.relog(a, proof.None)
		s.relog(b, proof.None)
	}
}

// Blame returns the empty case where a fact, which is true now, is false in spite of the decisions that imply it.
func (s *Solver) Blame(f Fact) *Case {
	s.culprits = s.DecisionsBehind(f, s.culprits[:0])
	var c *Case
	for _, own := range s.culpritFacts(f.Not()) {
		c = &Case{parent: c, fact: own, lower: math.MinInt64}
	}
	if c.lower, c.isConfined = Empty, s.confined(); s.Logs() {
		c.line = s.logChain(s.negated, proof.Citation{})
	}
	return c
}

// Derive requires the negation of an outermost case that is empty. It is for the root.
func (s *Solver) Derive(c *Case) {
	if c.lower != Empty || c.parent != nil || c.isConfined {
		panic("kernel: a fact is derived that does not follow")
	}
	s.By(c.line, func() { s.Require(c.fact.Not()) })
}

// show records that the true fact f holds throughout c.
func (s *Solver) show(c *Case, f Fact) {
	if s.requireWithin(c); s.Logs() {
		s.culprits = s.DecisionsBehind(f, s.culprits[:0])
		s.relog(c, s.logChain(s.culpritFacts(f.Not()), proof.Citation{}))
	}
}

func (s *Solver) culpritFacts(last Fact) []Fact {
	s.negated = s.negated[:0]
	for _, c := range s.culprits {
		s.negated = append(s.negated, c.Fact)
	}
	s.negated = append(s.negated, last)
	return s.negated
}

// relog replaces the line of a case.
func (s *Solver) relog(c *Case, line proof.ID) {
	if c.line != proof.None {
		s.log.writer.Delete(c.line)
	}
	c.line = line
}

// requireWithin panics unless the facts of c imply the decisions, in their order.
func (s *Solver) requireWithin(c *Case) {
	c.isConfined = c.isConfined || s.confined()
	for level := len(s.levels); level > s.floor; level-- {
		decided := s.Decision(level)
		for decided != Holds(True) && !s.Implies(c.fact, decided) && c.fact != Holds(False) {
			if c = c.parent; c == nil {
				panic("kernel: a case takes credit for a decision that is not its own")
			}
		}
	}
}
