package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// A usage tells how constraints depend on a variable.
type usage struct {
	// locks counts the operands that may break their constraint when the
	// variable rises, and when it falls. A literal's sign picks the count of
	// those that may break when it turns true.
	locks [2]int32
	// links adds up 1 + the index of each plain clause behind those locks, and so tells a lone one.
	links [2]int32
	// definition is 0, or 1 + a constraint that gives the variable its value.
	definition int32
	// beyondClauses means that more than clauses and its definition mention it.
	beyondClauses bool
}

const (
	rising  = 0
	falling = 1
)

// polarity relaxes a model where a variable that is not frozen can always move
// one way. This loses solutions, but only ones that differ in such variables.
type polarity struct {
	*presolver
	usages   []usage
	unlocked []model.Var
	weakened []model.Lit
}

// relaxByPolarity weakens equivalences, fixes variables that nothing holds
// back and drops definitions that nothing reads. It returns the conditions of
// the implications that it made.
func (p *presolver) relaxByPolarity() []model.Lit {
	s := polarity{presolver: p}
	for v := range p.about {
		if s.movable(model.Var(v)) {
			s.unlocked = push(s.unlocked, model.Var(v))
		}
	}
	if len(s.unlocked) == 0 {
		return nil
	}
	s.lockAll()
	for len(s.unlocked) > 0 {
		v := s.unlocked[len(s.unlocked)-1]
		s.unlocked = s.unlocked[:len(s.unlocked)-1]
		if s.movable(v) {
			s.relax(v)
		}
	}
	return s.weakened
}

func (p *presolver) movable(v model.Var) bool {
	return !p.about[v].frozen && !p.about[v].costs && !p.aliased(v) && !p.fixed(v)
}

func (s *polarity) lockAll() {
	s.usages = make([]usage, len(s.domains))
	for i := range s.constraints {
		s.lock(int32(i), 1)
	}
}

// lock adds the locks of constraint i, or with a count of -1 takes them back.
func (s *polarity) lock(i, count int32) {
	c := s.constraints[i]
	switch constraint := c.Constraint.(type) {
	case nil:
		return
	case model.Clause:
		for _, l := range constraint.Lits {
			s.lockOperand(l.Var(), !l.Negated(), c.Iff, count)
			u := &s.usages[l.Var()]
			if u.beyondClauses = u.beyondClauses || c.Iff; c.If == model.True {
				u.links[l.Not()&1] += count * (i + 1)
			}
		}
	case model.Linear:
		defines := c.If == model.True && constraint.Relation == model.Equal && s.progress[i].normal
		for _, x := range constraint.Terms {
			s.lockOperand(x.Var, x.Coef < 0, c.Iff || constraint.Relation != model.AtMost, count)
			u := &s.usages[x.Var]
			u.beyondClauses = true
			if defines && u.definition == 0 && exact.Abs(x.Coef) == 1 {
				u.definition = i + 1
			}
		}
	default:
		for _, v := range s.variablesOf(constraint) {
			s.lockOperand(v, false, true, count)
			if s.usages[v].beyondClauses = true; s.usages[v].definition == 0 && s.isComparison(i) {
				s.usages[v].definition = i + 1
			}
		}
	}
	s.lockOperand(c.If.Var(), c.If.Negated(), c.Iff, count)
	if c.Iff {
		s.usages[c.If.Var()].definition = i + 1
	}
}

func (s *polarity) lockOperand(v model.Var, againstFalling, bothWays bool, count int32) {
	locks := &s.usages[v].locks
	if againstFalling || bothWays {
		locks[falling] += count
	}
	if !againstFalling || bothWays {
		locks[rising] += count
	}
	if count < 0 && min(locks[rising], locks[falling]) <= 1 {
		s.unlocked = push(s.unlocked, v)
	}
}

func (s *polarity) relax(v model.Var) {
	u := s.usages[v]
	least, most := min(u.locks[rising], u.locks[falling]), max(u.locks[rising], u.locks[falling])
	if least == 0 && s.Simplify && s.log == nil {
		s.fixUnlocked(v, u.locks)
	}
	if least != 1 || u.definition == 0 {
		return
	}
	i := u.definition - 1
	if s.isComparison(i) {
		s.solveComparison(i, v)
	}
	switch c := s.constraints[i]; {
	case c.Constraint == nil || c.Iff && c.If.Var() != v || c.If != model.True && !c.Iff:
	case most == 1 && s.Simplify && (c.Iff || c.If == model.True && s.absorbs(v, c.Constraint)):
		s.retract(i, v)
	case c.Iff && (s.HalfReify || s.DontCarePropagation && !u.beyondClauses):
		s.weaken(i, u.locks[c.If&1] == 1)
	}
}

// isComparison reports whether constraint i makes each of three Booleans tell if the other two differ.
func (s *polarity) isComparison(i int32) bool {
	c, isXor := s.constraints[i].Constraint.(model.Xor)
	return isXor && len(c.Lits) == 3 && s.constraints[i].If == model.True && s.log == nil &&
		c.Lits[0].Var() != c.Lits[1].Var() && c.Lits[0].Var() != c.Lits[2].Var() && c.Lits[1].Var() != c.Lits[2].Var()
}

// solveComparison states it as the definition of v.
func (s *polarity) solveComparison(i int32, v model.Var) {
	lits := slices.Clone(s.constraints[i].Constraint.(model.Xor).Lits)
	at := slices.IndexFunc(lits, func(l model.Lit) bool { return l.Var() == v })
	condition := lits[at].Not()
	s.constraints[i] = model.Posted{Constraint: model.Xor{Lits: slices.Delete(lits, at, at+1)}, If: condition, Iff: true}
	s.enqueue(i)
}

// fixUnlocked moves v as far as it goes in a direction that breaks nothing,
// unless that would give an unbounded variable an absurd value.
func (p *presolver) fixUnlocked(v model.Var, locks [2]int32) {
	const sensible = 1 << 29
	value, hi := p.bounds(v)
	if locks[falling] > 0 {
		value = hi
	}
	if exact.Abs(value) > sensible {
		if locks != [2]int32{} {
			return
		}
		var ok bool
		if value, ok = p.domains[v].Ceil(0); !ok {
			value = hi
		}
	}
	p.restrictBounds(v, value, value)
}

// absorbs reports whether v can take any value that the rest of the equation,
// in which it has a unit coefficient, leaves to it.
func (s *polarity) absorbs(v model.Var, c model.Constraint) bool {
	equation, ok := c.(model.Linear)
	if !ok || equation.Relation != model.Equal || len(s.domains[v]) > 1 || s.ticks > s.boundsBudget() {
		return false
	}
	s.ticks += int64(len(equation.Terms))
	own, lo, hi := s.leftFor(v, equation)
	least, greatest := s.viewBounds(own)
	return least <= lo && hi <= greatest
}

// leftFor returns the term of v in a normal equation, and the bounds that the others leave it.
func (p *presolver) leftFor(v model.Var, equation model.Linear) (own model.View, lo, hi int64) {
	lo, hi = equation.Bound, equation.Bound
	for _, x := range equation.Terms {
		if x.Var == v {
			own = x
			continue
		}
		least, greatest := p.viewBounds(x)
		lo, hi = lo-greatest, hi-least
	}
	return own, lo, hi
}

// retract removes the definition i of v, which Restore will apply instead.
func (s *polarity) retract(i int32, v model.Var) {
	s.definitions = push(s.definitions, s.constraints[i])
	s.lock(i, -1)
	s.usages[v].definition = 0
	s.constraints[i] = removed
	s.steps = push(s.steps, step{x: v, definition: int32(len(s.definitions))})
}

// weaken keeps one direction of the equivalence i: that its condition implies
// the constraint, if forward, and else that the constraint implies it.
func (s *polarity) weaken(i int32, forward bool) {
	c := s.constraints[i]
	halves := s.halves(i, forward)
	if halves == nil {
		return
	}
	s.take(int(i))
	s.retract(i, c.If.Var())
	condition := s.shortcut(halves[0].If)
	if condition == halves[0].If {
		s.weakened = push(s.weakened, condition)
	}
	for j, half := range halves {
		half.If = condition
		if j == 0 {
			s.rewrite(i, half)
			s.lock(i, 1)
		} else {
			s.lock(s.post(half), 1)
		}
	}
	s.counts[halfReified]++
}

// shortcut returns the literal to put in the place of a condition that has lost its definition. If
// only a clause of two literals needs it, that is the premise of the clause, which then goes.
func (s *polarity) shortcut(condition model.Lit) model.Lit {
	u, needed := &s.usages[condition.Var()], condition.Not()&1
	link := u.links[needed] - 1
	if u.locks[needed] != 1 || link < 0 || !s.Simplify || s.DontCarePropagation || s.log != nil {
		return condition
	}
	lits := s.constraints[link].Constraint.(model.Clause).Lits
	if len(lits) != 2 {
		return condition
	}
	premise := lits[1-slices.Index(lits, condition)].Not()
	s.lock(link, -1)
	s.constraints[link] = removed
	return premise
}

// halves returns one direction of the equivalence i, or nil if it is best kept.
func (s *polarity) halves(i int32, forward bool) []model.Posted {
	c := s.constraints[i]
	linear, isLinear := s.normalSum(i)
	clause, isClause := c.Constraint.(model.Clause)
	xor, isXor := c.Constraint.(model.Xor)
	switch {
	case isXor && forward:
		return []model.Posted{{Constraint: xor, If: c.If}}
	case isXor && len(xor.Lits) == 2:
		return []model.Posted{{Constraint: model.Xor{Lits: []model.Lit{xor.Lits[0].Not(), xor.Lits[1]}}, If: c.If.Not()}}
	case !isLinear && !isClause:
		// On one variable, the engine makes the condition an order or equality
		// literal, which costs less than any implication.
		return nil
	case forward:
		return []model.Posted{{Constraint: c.Constraint, If: c.If}}
	case isLinear:
		linear.Terms = slices.Clone(linear.Terms)
		negate(&linear)
		return []model.Posted{{Constraint: linear, If: c.If.Not()}}
	}
	halves := make([]model.Posted, len(clause.Lits))
	for j, l := range clause.Lits {
		halves[j] = model.Posted{Constraint: model.Clause{Lits: []model.Lit{l.Not()}}, If: c.If.Not()}
	}
	return halves
}
