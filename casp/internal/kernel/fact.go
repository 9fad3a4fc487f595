package kernel

import "iter"

// A Fact is a literal or a lower bound. Unlike an order literal, a bound needs
// nothing to be made for it, and means the same in every copy of a solver.
type Fact struct {
	lit Lit
	// x is 0 for a literal.
	x     Var
	bound int64
}

// Holds returns the fact that l is true.
func Holds(l Lit) Fact { return Fact{lit: l} }

// Not returns the negation of f.
func (f Fact) Not() Fact {
	if f.x == 0 {
		return Fact{lit: f.lit.Not()}
	}
	return Fact{x: f.x.Neg(), bound: 1 - f.bound}
}

// Bound returns x and v if f is x >= v.
func (f Fact) Bound() (x Var, v int64, ok bool) { return f.x, f.bound, f.x != 0 }

// Lit returns the literal of a fact that is no bound.
func (f Fact) Lit() Lit { return f.lit }

// Geq returns the fact x >= v.
func (s *State) Geq(x View, v int64) Fact {
	switch {
	case v <= s.RootLower(x):
		return Holds(True)
	case v > s.RootUpper(x):
		return Holds(False)
	}
	return Fact{x: x.Var, bound: x.reach(s.sides[x.Var].root, v)}
}

// Leq returns the fact x <= v.
func (s *State) Leq(x View, v int64) Fact { return s.Geq(x.Neg(), -v) }

// FactOf returns what l says: a bound if it is an order literal.
func (s *State) FactOf(l Lit) Fact {
	if b := &s.bools[l>>1]; b.x > 0 {
		x, v := b.bound(l)
		return Fact{x: x, bound: v}
	}
	return Holds(l)
}

// Subject returns the integer that f speaks of, if it is a bound or an order or
// equality literal.
func (s *State) Subject(f Fact) (Var, bool) {
	x := f.x
	if x == 0 {
		x = s.bools[f.lit>>1].x
	}
	return max(x, -x) &^ 1, x != 0
}

// Entailed reports whether f is true.
func (s *State) Entailed(f Fact) bool {
	if f.x == 0 {
		return s.IsTrue(f.lit)
	}
	return s.lower[f.x] >= f.bound
}

// Require makes f true for good, or refutes the solver. It is for the root.
func (s *Poster) Require(f Fact) {
	switch {
	case s.condition != True:
		s.AddClause(s.Name(f))
	case s.Entailed(f.Not()):
		s.refute()
	default:
		s.establish(f, given)
	}
}

// Name returns a literal for f, which stays for good.
func (s *Pruner) Name(f Fact) Lit {
	l := s.literalFor(f)
	if c := &s.choices[l>>1]; c.lazy {
		c.lazy = false
		s.lazyLiterals--
	}
	return l
}

// literalFor returns a literal for f, which goes once no clause has it.
func (s *Pruner) literalFor(f Fact) Lit {
	if f.x == 0 {
		return f.lit
	}
	return s.orderLiteral(f.x, f.bound)
}

// Establish is [Pruner.SetTrue] for a fact.
func (s *Pruner) Establish(f Fact, why Reason) bool {
	if f.x == 0 {
		return s.SetTrue(f.lit, why)
	}
	return s.Raise(f.x, f.bound, why)
}

// establish makes f, which is not false, true.
func (s *Poster) establish(f Fact, why Reason) {
	switch {
	case s.Entailed(f):
	case f.x == 0:
		s.assign(f.lit, why)
	default:
		s.move(f.x, f.bound, why)
	}
}

// factAt returns all that a trail entry established.
func (s *Causes) factAt(pos int32) Fact {
	e := &s.trail[pos]
	if !e.isBound() {
		return Holds(Lit(e.subject))
	}
	return Fact{x: e.variable(), bound: s.lowerBefore(e.variable(), pos+1)}
}

// Latest yields the steps of the present level, which is not the root.
func (s *Solver) Latest() iter.Seq[Fact] {
	return func(yield func(Fact) bool) {
		for pos := s.levels[len(s.levels)-1].trail; pos < len(s.trail) && yield(s.factAt(int32(pos))); pos++ {
			s.stats.Ticks++
		}
	}
}

// factOfCause returns the part of a trail entry that c needs.
func (s *Causes) factOfCause(c cause) Fact {
	e := &s.trail[c.pos]
	if !e.isBound() {
		return Holds(Lit(e.subject))
	}
	return Fact{x: e.variable(), bound: c.need}
}
