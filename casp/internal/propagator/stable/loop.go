package stable

import (
	"iter"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/graph"
)

// A loopGraph has the atoms that lie on positive cycles, and their rules. Its
// atoms stay apart even where they share a literal.
type loopGraph struct {
	s        *kernel.Pruner
	atoms    []loopAtom
	supports []support
	// deriving has the supports of each atom.
	deriving graph.Lists[int32]
	// set is an unfounded set that is being built or explained.
	set []int32
	// explained equals stamp for the supports that have been dealt with for set.
	explained []uint64
	stamp     uint64
}

type loopAtom struct {
	lit   kernel.Lit
	inSet bool
}

// A support is a rule as one component sees it.
type support struct {
	// lit is false if the rule cannot derive an atom of the component.
	lit kernel.Lit
	// disjunctive marks a head cycle: several heads, of which one is derived.
	disjunctive bool
	// heads and premises are the head and positive body within the component.
	heads    []int32
	premises []premise
	// sum is nil unless the rule has a weight body with premises.
	sum *weightBody
}

type premise struct {
	atom   int32
	weight int64
}

type weightBody struct {
	// outside has the terms that are no premises.
	outside []term
	// spare is by how much the weight of all terms exceeds the bound.
	spare int64
}

// A span is the atoms and the supports of one component.
type span struct{ firstAtom, endAtom, firstSupport, endSupport int32 }

// spare returns the weight of premises that r can do without.
func (r *support) spare() int64 {
	if r.sum == nil {
		return 0
	}
	return r.sum.spare
}

// spareNow is spare, less the weight of the terms that are false.
func (g *loopGraph) spareNow(r *support) int64 {
	if r.sum == nil {
		return 0
	}
	spare := r.sum.spare
	for _, t := range r.sum.outside {
		if g.s.IsFalse(t.lit) {
			spare -= t.weight
		}
	}
	for _, b := range r.premises {
		if g.s.IsFalse(g.atoms[b.atom].lit) {
			spare -= b.weight
		}
	}
	return spare
}

func (g *loopGraph) include(atom int32) {
	if a := &g.atoms[atom]; !a.inSet {
		a.inSet = true
		g.set = append(g.set, atom)
	}
}

func (g *loopGraph) clearSet() {
	for _, atom := range g.set {
		g.atoms[atom].inSet = false
	}
	g.set = g.set[:0]
}

// external reports whether the body of r can hold without the atoms of the set.
func (g *loopGraph) external(r *support) bool {
	spare := r.spare()
	for _, b := range r.premises {
		if g.atoms[b.atom].inSet {
			spare -= b.weight
		}
	}
	return spare >= 0
}

// explainSet adds to the kernel's reason why no external support derives an
// atom of the set. With one of those atoms, that is a loop nogood.
func (g *loopGraph) explainSet() {
	g.stamp++
	for _, atom := range g.set {
		for _, i := range g.deriving.Of(atom) {
			if r := &g.supports[i]; g.explained[i] != g.stamp && g.external(r) {
				g.explainSupport(r)
			}
			g.explained[i] = g.stamp
		}
	}
}

func (g *loopGraph) explainSupport(r *support) {
	if g.s.IsFalse(r.lit) {
		g.s.Because(r.lit.Not())
		return
	}
	if r.disjunctive {
		for _, head := range r.heads {
			if a := g.atoms[head]; !a.inSet && g.s.IsTrue(a.lit) {
				g.s.Because(a.lit)
				return
			}
		}
	}
	for l := range g.terms(r) {
		if g.s.IsFalse(l) {
			g.s.Because(l.Not())
		}
	}
}

// terms yields the literals of a weight body.
func (g *loopGraph) terms(r *support) iter.Seq[kernel.Lit] {
	return func(yield func(kernel.Lit) bool) {
		for _, t := range r.sum.outside {
			if !yield(t.lit) {
				return
			}
		}
		for _, b := range r.premises {
			if !yield(g.atoms[b.atom].lit) {
				return
			}
		}
	}
}
