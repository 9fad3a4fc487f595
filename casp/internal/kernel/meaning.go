package kernel

import (
	"github.com/clingcon-go/clingcon-go/internal/proof"
	"github.com/clingcon-go/clingcon-go/model"
)

// A proof speaks of facts, never of literals. So each variable is told, as it is
// made, what stands for it there. These methods do nothing without a proof.

// A meaning is a term of the proof that an integer equals, or else a way to state its bounds.
type meaning struct {
	term      proof.Term
	isBoolean bool
	within    func(lo, hi int64) proof.Fact
}

// DefineBool has a plain Boolean stand for a variable of the proof.
func (s *Poster) DefineBool(l Lit, as model.Var) {
	if s.log != nil {
		s.log.setBool(l, proof.Term{Coef: 1, Fact: proof.AtLeast(as, 1)})
	}
}

// DefineInt has an integer stand for a variable of the proof.
func (s *Poster) DefineInt(x Var, as model.Var) {
	if s.log != nil {
		s.log.setInt(x, meaning{term: proof.Times(1, as)})
	}
}

// DefineBounds is for a function of one other variable, of which the proof needs only bounds.
func (s *Poster) DefineBounds(x Var, atLeast func(v int64) proof.Fact) {
	if s.log != nil {
		s.log.setInt(x, meaning{within: func(lo, hi int64) proof.Fact {
			if hi == proof.Infinity {
				return atLeast(lo)
			}
			return atLeast(hi + 1).Not()
		}})
	}
}

// DefineCopy has an integer stand for what a view does.
func (s *Poster) DefineCopy(x Var, of View) {
	if s.log != nil {
		s.log.setInt(x, meaning{within: func(lo, hi int64) proof.Fact { return s.Within(of, lo, hi) }})
	}
}

func (b *logbook) setBool(l Lit, as proof.Term) {
	b.bools = append(b.bools, make([]proof.Term, max(0, l.Index()+1-len(b.bools)))...)
	b.bools[l.Index()] = as
}

func (b *logbook) setInt(x Var, as meaning) {
	b.ints = append(b.ints, make([]meaning, max(0, x.Index()+1-len(b.ints)))...)
	b.ints[x.Index()] = as
}

// Within returns the proof's fact that a view lies from lo to hi.
func (s *State) Within(x View, lo, hi int64) proof.Fact {
	view := model.View{Coef: x.Scale, Offset: x.Offset}
	if x.Var.negated() {
		view.Coef = -view.Coef
	}
	f, m := proof.Within(view, lo, hi), &s.log.ints[x.Var.Index()]
	switch {
	case m.within != nil:
		return m.within(f.Lo, f.Hi)
	case !m.isBoolean:
		return f.Of(m.term.Var.Times(m.term.Coef))
	}
	return f.OfIndicator(m.term.Fact)
}

// Stated returns a fact as the proof has it.
func (s *State) Stated(f Fact) proof.Fact {
	if f.x == 0 {
		f = s.FactOf(f.lit)
	}
	if f.x != 0 {
		return s.Within(f.x.View(), f.bound, proof.Infinity)
	}
	var stated proof.Fact
	if x, v, isEquality := s.ValueOf(f.lit); isEquality {
		stated = s.Within(x.View(), v, v)
	} else {
		stated = s.log.bools[f.lit.Index()].Fact
	}
	if f.lit.negated() {
		return stated.Not()
	}
	return stated
}

// StatedView returns a view as the proof has it. Its variable must stand for a term there.
func (s *State) StatedView(x View) proof.View {
	view := proof.View{Term: s.log.ints[x.Var.Index()].term, Offset: x.Offset}
	if view.Coef *= x.Scale; x.Var.negated() {
		view.Coef = -view.Coef
	}
	return view
}

// StatedLit returns the proof's view that is 1 if l is true, and else 0.
func (s *State) StatedLit(l Lit) proof.View {
	switch x := s.bools[l>>1].x; {
	case l.negated():
		view := s.StatedLit(l.Not())
		view.Coef, view.Offset = -view.Coef, 1
		return view
	case x == 0:
		return proof.View{Term: s.log.bools[l.Index()]}
	case x > 0 && s.log.ints[x.Index()].isBoolean:
		return s.StatedView(x.View())
	}
	return proof.View{Term: proof.Term{Coef: 1, Fact: s.Stated(Holds(l)), IsIndicator: true}}
}

// DefineBoth has a new Boolean stand for the conjunction of two literals, and returns the line that says so.
func (s *Poster) DefineBoth(both, a, b Lit) proof.ID {
	if s.log == nil {
		return proof.None
	}
	d := s.Proof().Both(s.Stated(Holds(a)), s.Stated(Holds(b)))
	s.DefineBool(both, d.Var)
	return d.Line
}
