// Package sat decides clauses and weight constraints by conflict-driven
// learning. It serves the model check, which must share no code with the engine,
// and is kept plain so that it is easy to trust.
package sat

import (
	"cmp"
	"context"
	"slices"
)

// A Lit is a variable or its negation.
type Lit int32

// Not returns the negation of l.
func (l Lit) Not() Lit { return l ^ 1 }

// A Term adds its weight to a sum when its literal is true.
type Term struct {
	Lit    Lit
	Weight int64
}

// A clause watches its first two literals. A reason has the implied one first.
type clause struct {
	lits []Lit
	// glue is the number of levels that a learned clause spans.
	glue    int
	deleted bool
}

type watch struct {
	// blocker is a literal of the clause, which spares a visit if it is true.
	blocker Lit
	clause  *clause
}

type sum struct {
	terms []Term
	// slack is the weight that it can still lose.
	slack int64
}

type occurrence struct {
	sum    *sum
	weight int64
}

type variable struct {
	level  int32
	reason *clause
	seen   bool
	// phase is its literal that was true last.
	phase Lit
}

// A Solver holds one problem. Its zero value is the empty one.
type Solver struct {
	// isTrue, watches and occurrences are indexed by literal; the latter two are
	// visited when it becomes false.
	isTrue      []bool
	watches     [][]watch
	occurrences [][]occurrence
	variables   []variable
	order       order

	trail []Lit
	// levels has where each decision stands on the trail, and propagated how far
	// the trail has been followed.
	levels     []int
	propagated int
	learned    []*clause
	refuted    bool
	// lemma and marked are scratch space of the analysis.
	lemma, marked []Lit
}

// NewVar adds a variable, which is tried true first, and returns its literal.
func (s *Solver) NewVar() Lit {
	l := Lit(len(s.isTrue))
	s.isTrue = append(s.isTrue, false, false)
	s.watches = append(s.watches, nil, nil)
	s.occurrences = append(s.occurrences, nil, nil)
	s.variables = append(s.variables, variable{phase: l})
	s.order.add()
	return l
}

// AddClause requires one of lits.
func (s *Solver) AddClause(lits ...Lit) {
	switch lits = slices.Compact(slices.Sorted(slices.Values(lits))); {
	case len(lits) > 1:
		s.watch(&clause{lits: lits})
	case len(lits) == 0 || s.isTrue[lits[0].Not()]:
		s.refuted = true
	case !s.isTrue[lits[0]]:
		s.assign(lits[0], nil)
	}
}

// AddSum requires that the false terms weigh at most spare, which is not negative.
func (s *Solver) AddSum(terms []Term, spare int64) {
	c := &sum{terms, spare}
	for _, t := range terms {
		s.occurrences[t.Lit] = append(s.occurrences[t.Lit], occurrence{c, t.Weight})
	}
}

// IsTrue reports whether l is true in the solution.
func (s *Solver) IsTrue(l Lit) bool { return s.isTrue[l] }

// Solve reports whether there is a solution, or returns the error of ctx.
func (s *Solver) Solve(ctx context.Context) (bool, error) {
	const restartUnit, firstReduction = 100, 2000
	// The lengths of the runs are Luby's, by Knuth's reluctant doubling.
	u, length := 1, 1
	for conflicts, restartAt, reduceAt, reductions := 0, restartUnit, firstReduction, 0; !s.refuted; {
		if conflict := s.propagate(); conflict != nil {
			if conflicts++; conflicts%64 == 0 && ctx.Err() != nil {
				return false, ctx.Err()
			}
			s.learn(conflict)
			continue
		}
		if conflicts >= restartAt {
			if length *= 2; u&-u == length/2 {
				u, length = u+1, 1
			}
			restartAt = conflicts + restartUnit*length
			s.backtrack(0)
		}
		if conflicts >= reduceAt {
			reductions++
			reduceAt = conflicts + firstReduction + 100*reductions
			s.reduce()
		}
		if !s.decide() {
			return true, nil
		}
	}
	return false, nil
}

func (s *Solver) decide() bool {
	for v, ok := s.order.pop(); ok; v, ok = s.order.pop() {
		if l := s.variables[v].phase; !s.isTrue[l] && !s.isTrue[l.Not()] {
			s.levels = append(s.levels, len(s.trail))
			s.assign(l, nil)
			return true
		}
	}
	return false
}

func (s *Solver) assign(l Lit, reason *clause) {
	s.isTrue[l] = true
	s.variables[l>>1] = variable{level: int32(len(s.levels)), reason: reason, phase: l}
	s.trail = append(s.trail, l)
}

func (s *Solver) backtrack(level int) {
	if level == len(s.levels) {
		return
	}
	start := s.levels[level]
	for _, l := range s.trail[start:s.propagated] {
		for _, o := range s.occurrences[l.Not()] {
			o.sum.slack += o.weight
		}
	}
	for _, l := range s.trail[start:] {
		s.isTrue[l] = false
		s.order.offer(int32(l >> 1))
	}
	s.trail, s.levels, s.propagated = s.trail[:start], s.levels[:level], start
}

func (s *Solver) watch(c *clause) {
	s.watches[c.lits[0]] = append(s.watches[c.lits[0]], watch{c.lits[1], c})
	s.watches[c.lits[1]] = append(s.watches[c.lits[1]], watch{c.lits[0], c})
}

// propagate returns a clause that is false, or nil.
func (s *Solver) propagate() *clause {
	for s.propagated < len(s.trail) {
		lost := s.trail[s.propagated].Not()
		s.propagated++
		for _, o := range s.occurrences[lost] {
			o.sum.slack -= o.weight
		}
		if conflict := cmp.Or(s.visitWatches(lost), s.visitSums(lost)); conflict != nil {
			return conflict
		}
	}
	return nil
}

func (s *Solver) visitWatches(lost Lit) *clause {
	watches := s.watches[lost]
	kept := watches[:0]
next:
	for i, w := range watches {
		if s.isTrue[w.blocker] {
			kept = append(kept, w)
			continue
		}
		lits := w.clause.lits
		w.blocker = lits[0] ^ lits[1] ^ lost
		lits[0], lits[1] = w.blocker, lost
		for k := 2; k < len(lits) && !s.isTrue[w.blocker]; k++ {
			if l := lits[k]; !s.isTrue[l.Not()] {
				lits[1], lits[k] = l, lost
				s.watches[l] = append(s.watches[l], w)
				continue next
			}
		}
		if kept = append(kept, w); s.isTrue[w.blocker.Not()] {
			s.watches[lost] = append(kept, watches[i+1:]...)
			return w.clause
		}
		if !s.isTrue[w.blocker] {
			s.assign(w.blocker, w.clause)
		}
	}
	s.watches[lost] = kept
	return nil
}

func (s *Solver) visitSums(lost Lit) *clause {
	for _, o := range s.occurrences[lost] {
		if o.sum.slack < 0 {
			return s.withFalseTerms(o.sum)
		}
		for _, t := range o.sum.terms {
			if t.Weight > o.sum.slack && !s.isTrue[t.Lit] && !s.isTrue[t.Lit.Not()] {
				s.assign(t.Lit, s.withFalseTerms(o.sum, t.Lit))
			}
		}
	}
	return nil
}

func (s *Solver) withFalseTerms(c *sum, lits ...Lit) *clause {
	for _, t := range c.terms {
		if s.isTrue[t.Lit.Not()] {
			lits = append(lits, t.Lit)
		}
	}
	return &clause{lits: lits}
}
