package stable

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/graph"
)

// sources is the unfounded-set propagator (Simons, Niemelä and Soininen,
// "Extending and Implementing the Stable Model Semantics", 2002). Each atom
// points to a support, its source, and these pointers form no cycle. An atom
// whose source fails is lost, with all that rests on it, and looks for another;
// those that find none are unfounded.
//
// A lost or false atom keeps its old pointer, which holds again once the level
// is undone. So backtracking has next to nothing to repair.
type sources struct {
	*loopGraph
	id     kernel.ID
	states []atomState
	loads  []supportState
	// readers has the supports of which each atom is a premise.
	readers graph.Lists[reader]
	// failed has supports that have become false or lost a term.
	failed []int32
	// lost has every lost atom. The first so many, tried, found no source.
	lost  []int32
	tried int
	found []int32
}

// A reader is a support, and what a premise weighs in it.
type reader struct {
	support int32
	weight  int64
}

type atomState struct {
	source int32
	lost   bool
}

type supportState struct {
	// spare is the support's spare weight, less that of its lost premises.
	spare int64
	// sourcing counts the atoms that point to it.
	sourcing int32
}

const noSource = -1

func postSources(s *kernel.Poster, g *loopGraph) {
	p := &sources{loopGraph: g, states: make([]atomState, len(g.atoms)), loads: make([]supportState, len(g.supports))}
	p.indexReaders()
	p.id = s.Register(p, kernel.Urgent, 8)
	for i := range g.supports {
		r := &g.supports[i]
		p.loads[i].spare = r.spare()
		s.NotifyTrue(r.lit.Not(), p.id, int32(i))
		if r.sum != nil {
			for l := range g.terms(r) {
				s.NotifyTrue(l.Not(), p.id, int32(i))
			}
		}
	}
	for atom := range p.states {
		p.states[atom] = atomState{source: noSource, lost: true}
		p.lost = append(p.lost, int32(atom))
	}
	s.OnBacktrack(p.backtrack)
}

func (p *sources) indexReaders() {
	p.readers = graph.NewLists(len(p.atoms), func(add func(atom int32, r reader)) {
		for i := range p.supports {
			for _, b := range p.supports[i].premises {
				add(b.atom, reader{int32(i), b.weight})
			}
		}
	})
}

// Notify implements [kernel.Listener].
func (p *sources) Notify(support int32) bool {
	if p.loads[support].sourcing == 0 {
		return false
	}
	p.failed = append(p.failed, support)
	return true
}

// Propagate falsifies one unfounded set, and leaves any others until clauses
// have had their turn, which often settles them.
func (p *sources) Propagate() bool {
	for _, support := range p.failed {
		p.loseHeads(support)
	}
	p.failed = p.failed[:0]
	p.spreadLoss()
	for _, atom := range p.lost[p.tried:] {
		p.seekSource(atom)
	}
	p.s.Spend(8 * int64(len(p.lost)-p.tried))
	for ; len(p.lost) > 0; p.lost = p.lost[:len(p.lost)-1] {
		atom := p.lost[len(p.lost)-1]
		if p.missing(atom) {
			p.tried = len(p.lost)
			p.s.Schedule(p.id)
			return p.falsify(atom)
		}
		p.forgive(atom)
	}
	p.tried = 0
	return true
}

// loseHeads makes the atoms that a support is the source of lost. A weight body
// that still holds is not spared, as it may now hold by virtue of its own heads.
func (p *sources) loseHeads(support int32) {
	for _, head := range p.supports[support].heads {
		if a := &p.states[head]; a.source == support && !a.lost && !p.s.IsFalse(p.atoms[head].lit) {
			a.lost = true
			p.lost = append(p.lost, head)
		}
	}
}

func (p *sources) spreadLoss() {
	for i := p.tried; i < len(p.lost); i++ {
		for _, r := range p.readers.Of(p.lost[i]) {
			load := &p.loads[r.support]
			if load.spare -= r.weight; load.sourcing > 0 {
				p.loseHeads(r.support)
			}
		}
	}
}

// seekSource gives a lost atom a source if it has one, and then in turn all
// that this lets have one.
func (p *sources) seekSource(atom int32) {
	if !p.missing(atom) {
		return
	}
	for _, support := range p.deriving.Of(atom) {
		if p.loads[support].spare >= 0 && p.adopt(support) {
			break
		}
	}
	for i := 0; i < len(p.found); i++ {
		for _, r := range p.readers.Of(p.found[i]) {
			load := &p.loads[r.support]
			if load.spare += r.weight; load.spare >= 0 {
				p.adopt(r.support)
			}
		}
	}
	p.found = p.found[:0]
}

// adopt makes a support the source of its lost heads, and reports whether it did.
func (p *sources) adopt(support int32) (adopted bool) {
	r := &p.supports[support]
	if p.s.IsFalse(r.lit) {
		return false
	}
	for _, head := range r.heads {
		if !p.missing(head) {
			continue
		}
		if !adopted && r.sum != nil && !p.reachesBound(r) {
			return false
		}
		a := &p.states[head]
		if a.source != noSource {
			p.loads[a.source].sourcing--
		}
		p.loads[support].sourcing++
		*a, adopted = atomState{source: support}, true
		p.found = append(p.found, head)
	}
	return adopted
}

// reachesBound reports whether a weight body can hold without lost atoms.
func (p *sources) reachesBound(r *support) bool {
	spare := p.spareNow(r)
	for _, b := range r.premises {
		if p.missing(b.atom) {
			spare -= b.weight
		}
	}
	p.s.Spend(int64(len(r.premises) + len(r.sum.outside)))
	return spare >= 0
}

// missing reports whether an atom is lost but not false.
func (p *sources) missing(atom int32) bool {
	return p.states[atom].lost && !p.s.IsFalse(p.atoms[atom].lit)
}

// falsify makes false a small unfounded set around a missing atom.
func (p *sources) falsify(atom int32) bool {
	defer p.clearSet()
	p.include(atom)
	for i := 0; i < len(p.set); i++ {
		for _, support := range p.deriving.Of(p.set[i]) {
			if r := &p.supports[support]; !p.s.IsFalse(r.lit) && p.external(r) {
				p.undermine(r)
			}
		}
	}
	p.s.Spend(16 * int64(len(p.set)))
	p.explainSet()
	why := p.s.Stored()
	for _, atom := range p.set {
		if !p.s.SetTrue(p.atoms[atom].lit.Not(), why) {
			return false
		}
	}
	return true
}

// undermine adds enough missing premises to the set that r cannot hold without it.
func (p *sources) undermine(r *support) {
	for _, b := range r.premises {
		if p.missing(b.atom) {
			if p.include(b.atom); r.sum == nil {
				return
			}
		}
	}
}

// forgive lets an atom, if it is lost, have its old source again.
func (p *sources) forgive(atom int32) {
	if a := &p.states[atom]; a.lost {
		a.lost = false
		for _, r := range p.readers.Of(atom) {
			p.loads[r.support].spare += r.weight
		}
	}
}

func (p *sources) backtrack(int) {
	for _, atom := range p.lost {
		p.forgive(atom)
	}
	p.failed, p.lost, p.tried = p.failed[:0], p.lost[:0], 0
}
