package stable

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// gates makes literals that stand for conjunctions and sums of others, one for
// all that are the same once simplified.
type gates struct {
	kernel *kernel.Poster
	// stack has the operands of the gates that are being built.
	stack []kernel.Lit
	// conjunctions maps a hash to an offset in records, where a conjunction is
	// its literal, its size and its operands. Of two with one hash, the later
	// is shared.
	conjunctions map[uint64]int
	records      []kernel.Lit
	sums         map[string]kernel.Lit
	// unposted has the sums that wait to see whether the root decides them.
	unposted []sumGate
}

func newGates(s *kernel.Poster) gates {
	return gates{kernel: s, conjunctions: map[uint64]int{}, sums: map[string]kernel.Lit{}}
}

func (g *gates) push(l kernel.Lit) { g.stack = append(g.stack, l) }

// all returns a literal for the conjunction of lits.
func (g *gates) all(lits ...kernel.Lit) kernel.Lit {
	start := len(g.stack)
	g.stack = append(g.stack, lits...)
	return g.popAll(start)
}

// popAll pops the stack down to start, and returns a literal for the
// conjunction of what it popped.
func (g *gates) popAll(start int) kernel.Lit {
	lits, possible := g.simplify(g.stack[start:])
	g.stack = g.stack[:start]
	switch {
	case !possible:
		return kernel.False
	case len(lits) == 0:
		return kernel.True
	case len(lits) == 1:
		return lits[0]
	}
	if l, known := g.recall(lits); known {
		return l
	}
	if g.kernel.HasProof() {
		return g.chain(lits)
	}
	l := g.kernel.NewBool()
	g.remember(l, lits)
	for _, operand := range lits {
		g.kernel.AddClause(l.Not(), operand)
	}
	g.stack = append(g.stack[:start+len(lits)], l.Not())
	g.popForbidden(start)
	return l
}

// chain makes a conjunction two literals at a time, which is how a proof can define it.
func (g *gates) chain(lits []kernel.Lit) kernel.Lit {
	all := lits[0]
	for _, l := range lits[1:] {
		both := g.kernel.NewBool()
		g.kernel.By(g.kernel.DefineBoth(both, all, l), func() {
			g.kernel.AddClause(both.Not(), all)
			g.kernel.AddClause(both.Not(), l)
			g.kernel.AddClause(both, all.Not(), l.Not())
		})
		all = both
	}
	return all
}

// popBody is popAll for a body. A new one is tried true first, which decides all its
// literals at once.
func (g *gates) popBody(start int) kernel.Lit {
	known := g.kernel.Booleans()
	body := g.popAll(start)
	if body.Index() >= known {
		g.kernel.Prefer(body)
	}
	return body
}

// popAny is the negation of popAll: given negated operands, their disjunction.
// A new one is tried false first, as atoms are.
func (g *gates) popAny(start int) kernel.Lit {
	known := g.kernel.Booleans()
	none := g.popAll(start)
	if none.Index() >= known {
		g.kernel.Prefer(none)
	}
	return none.Not()
}

// popForbidden pops the stack down to start, and posts that not all of what it
// popped is true.
func (g *gates) popForbidden(start int) {
	for i := start; i < len(g.stack); i++ {
		g.stack[i] = g.stack[i].Not()
	}
	g.kernel.AddClause(g.stack[start:]...)
	g.stack = g.stack[:start]
}

// popFalse is popForbidden for a conjunction that may be met again, which then
// needs no Boolean.
func (g *gates) popFalse(start int) {
	lits, possible := g.simplify(g.stack[start:])
	if !possible {
		g.stack = g.stack[:start]
		return
	}
	if l, known := g.recall(lits); known {
		g.stack = append(g.stack[:start], l)
	} else {
		g.remember(kernel.False, lits)
		g.stack = g.stack[:start+len(lits)]
	}
	g.popForbidden(start)
}

func hashOf(lits []kernel.Lit) (hash uint64) {
	for _, l := range lits {
		hash = (hash ^ hash>>29 + uint64(l)) * 0x9e3779b97f4a7c15
	}
	return hash
}

func (g *gates) recall(lits []kernel.Lit) (kernel.Lit, bool) {
	at, ok := g.conjunctions[hashOf(lits)]
	if !ok || !slices.Equal(lits, g.records[at+2:][:g.records[at+1]]) {
		return 0, false
	}
	return g.records[at], true
}

func (g *gates) remember(l kernel.Lit, lits []kernel.Lit) {
	g.conjunctions[hashOf(lits)] = len(g.records)
	g.records = append(append(g.records, l, kernel.Lit(len(lits))), lits...)
}

// simplify sorts the open operands of a conjunction to the front of lits, each
// once, and reports false if it cannot hold.
func (g *gates) simplify(lits []kernel.Lit) ([]kernel.Lit, bool) {
	open := lits[:0]
	for _, l := range lits {
		if g.kernel.IsFalse(l) {
			return nil, false
		}
		if g.kernel.IsOpen(l) {
			open = append(open, l)
		}
	}
	slices.Sort(open)
	open = slices.Compact(open)
	for i := 1; i < len(open); i++ {
		if open[i].Index() == open[i-1].Index() {
			return nil, false
		}
	}
	return open, true
}
