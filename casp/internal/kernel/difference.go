package kernel

import (
	"iter"

	"github.com/clingcon-go/clingcon-go/internal/proof"
)

// An arc is one direction of a difference: condition implies to >= from+offset.
// Arcs come in pairs, the second between the negated variables.
type arc struct {
	offset    int64
	from, to  Var
	condition Lit
	id        int32
}

type differences struct {
	arcs []arc
	// outgoing repeats the arcs by source, so that a move reads them in a row.
	outgoing lists[arc]
	// supposed counts the last arcs, which go at the next return to the root.
	supposed int
}

// MaxOffset bounds the size of the offset of a difference.
const MaxOffset = 1<<62 - 2

// AddDifference requires x + offset <= y for two different variables. Unlike a
// propagator, it falsifies the condition of a surrounding [Poster.Under] as
// soon as it cannot hold. Such constraints are to integers what binary clauses
// are to Booleans, so the kernel handles them inline.
func (s *Poster) AddDifference(x Var, offset int64, y Var) {
	id := s.addArcs(x, offset, y)
	s.subscribeLit(s.condition, subscription{target: id, action: enforce})
	if s.refuted {
		return
	}
	if s.IsTrue(s.condition) {
		s.enforceDifference(id)
	} else if s.lower[x]+offset > s.High(y) {
		s.AddClause()
	}
}

func (s *Poster) addArcs(x Var, offset int64, y Var) int32 {
	id := int32(len(s.arcs))
	s.arcs = append(roomFor(s.arcs, 2), arc{offset, x, y, s.condition, id}, arc{offset, y ^ 1, x ^ 1, s.condition, id + 1})
	if s.log != nil {
		s.log.arcs = append(s.log.arcs[:id/2], s.Author())
	}
	s.outgoing.push(int32(x), s.arcs[id])
	s.outgoing.push(int32(y^1), s.arcs[id+1])
	return id
}

// A Difference says that If implies From + Offset <= To.
type Difference struct {
	From, To Var
	Offset   int64
	If       Lit
	// Author is its line in the proof, if there is one.
	Author proof.ID
}

// Differences yields all that were added, each in one of its two directions.
func (s *Pruner) Differences() iter.Seq[Difference] {
	return func(yield func(Difference) bool) {
		for i := 0; i < len(s.arcs)-s.supposed; i += 2 {
			a := s.arcs[i]
			d := Difference{From: a.from, To: a.to, Offset: a.offset, If: a.condition}
			if s.log != nil {
				d.Author = s.log.arcs[i/2]
			}
			if !yield(d) {
				return
			}
		}
	}
}

// SupposeDifference is [Solver.Suppose] for x + offset <= y, which holds until
// the search is back at the root. It opens no level, leaves propagation to the
// caller, and returns false on a conflict.
func (s *Solver) SupposeDifference(x Var, offset int64, y Var) bool {
	s.supposed += 2
	return s.enforceDifference(s.addArcs(x, offset, y))
}

func (s *Solver) dropSupposedArcs() {
	kept := len(s.arcs) - s.supposed
	for _, a := range s.arcs[kept:] {
		s.outgoing.spans[a.from].len--
	}
	s.arcs, s.supposed = s.arcs[:kept], 0
}

func (s *Poster) enforceDifference(id int32) bool {
	a := &s.arcs[id]
	return s.Raise(a.to, s.lower[a.from]+a.offset, makeReason(byDifference, 0, id)) &&
		s.Raise(a.from^1, s.lower[a.to^1]+a.offset, makeReason(byDifference, 0, id+1))
}

// pushDifferences follows the arcs from x, whose lower bound rose.
func (s *Solver) pushDifferences(x Var) bool {
	arcs, from := s.outgoing.of(int32(x)), s.lower[x]
	s.stats.Ticks += int64(len(arcs))
	for i := range arcs {
		a := &arcs[i]
		switch v := from + a.offset; s.value[a.condition] {
		case isTrue:
			if v > s.lower[a.to] && !s.Raise(a.to, v, makeReason(byDifference, 0, a.id)) {
				return false
			}
		case isOpen:
			if v > -s.lower[a.to^1] {
				s.assign(a.condition.Not(), makeReason(byViolation, 0, a.id))
			}
		}
	}
	return true
}

func (s *Pruner) explainDifference(why Reason) {
	a := &s.arcs[why.payload()]
	if why.kind() == byDifference {
		s.Because(a.condition)
		s.BecauseLow(a.from, s.needed-a.offset)
		return
	}
	// The source moved last, so the spare distance goes to weakening it.
	negatedUpper := s.lowerBefore(a.to^1, s.moment)
	s.BecauseLow(a.to^1, negatedUpper)
	s.BecauseLow(a.from, 1-negatedUpper-a.offset)
}
