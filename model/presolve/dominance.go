package presolve

import (
	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/model"
)

// dominance finds the variables that can always move one way, with no constraint
// broken and no cost raised. It sees through the variables that are computed from
// them, which only ever move one way too. So moving ends, at a solution that is as
// good and has none of the values that were dropped. The definitions stay as they
// are, so the costs need no restoring.
type dominance struct {
	*presolver
	// locks is as in [usage]. lockers has the exclusive or of their constraints,
	// counted from 1, which names the only one.
	locks, lockers [][2]int32
	// isOutput marks the computed variables, and defines their constraints.
	isOutput, defines []bool
	pending           []model.Var
}

// outside stands for the locks of the query and the objectives.
const outside = -1

// dropDominated drops values that some other value always does as well as.
func (p *presolver) dropDominated() {
	n := len(p.domains)
	s := dominance{
		presolver: p, locks: make([][2]int32, n), lockers: make([][2]int32, n),
		isOutput: make([]bool, n), defines: make([]bool, len(p.constraints)),
	}
	for _, o := range p.objectives {
		for _, x := range o.Terms {
			// Only the sign counts, which a product of the coefficients could lose.
			if root := p.representative(x.Var); x.Coef != 0 {
				s.lock(outside, root.Var, direction((x.Coef > 0) == (root.Coef > 0)), 1)
			}
		}
	}
	for i, c := range p.constraints {
		if c.Constraint != nil {
			s.lockAll(int32(i), c)
		}
	}
	for v := range model.Var(n) {
		if s.pending = append(s.pending, v); p.about[v].frozen {
			s.lockBoth(outside, v)
		}
	}
	for len(s.pending) > 0 {
		v := s.pending[len(s.pending)-1]
		s.pending = s.pending[:len(s.pending)-1]
		for way := 0; way < 2 && !s.isOutput[v]; way++ {
			if i := s.onlyLocker(v, way); i >= 0 && !s.defines[i] && s.seeThrough(i, v, way) {
				s.isOutput[v], s.defines[i] = true, true
			}
		}
	}
	s.conclude()
}

func direction(up bool) int {
	if up {
		return rising
	}
	return falling
}

func (s *dominance) lock(i int32, v model.Var, way int, count int32) {
	s.locks[v][way] += count
	s.lockers[v][way] ^= i + 1
	if count < 0 && s.locks[v][way] == 1 {
		s.pending = append(s.pending, v)
	}
}

func (s *dominance) lockBoth(i int32, v model.Var) {
	s.lock(i, v, rising, 1)
	s.lock(i, v, falling, 1)
}

// unlock lets x move a way without regard to constraint i.
func (s *dominance) unlock(i int32, x model.View, way int) {
	if x.Coef != 0 {
		s.lock(i, x.Var, direction((way == rising) == (x.Coef > 0)), -1)
	}
}

// onlyLocker returns the one constraint that keeps v from moving a way, or else outside.
func (s *dominance) onlyLocker(v model.Var, way int) int32 {
	if s.locks[v][way] != 1 || s.fixed(v) {
		return outside
	}
	return s.lockers[v][way] - 1
}

func (s *dominance) lockAll(i int32, c model.Posted) {
	linear, isLinear := c.Constraint.(model.Linear)
	clause, isClause := c.Constraint.(model.Clause)
	switch {
	case c.Iff:
		s.lockBoth(i, c.If.Var())
	case c.If != model.True:
		s.lock(i, c.If.Var(), direction(!c.If.Negated()), 1)
	}
	switch {
	case isClause && !c.Iff:
		for _, l := range clause.Lits {
			s.lock(i, l.Var(), direction(l.Negated()), 1)
		}
	case isLinear && !c.Iff && linear.Relation == model.AtMost:
		for _, x := range linear.Terms {
			s.lock(i, x.Var, direction(x.Coef > 0), 1)
		}
	default:
		for _, v := range s.variablesOf(c.Constraint) {
			s.lockBoth(i, v)
		}
	}
}

// seeThrough unlocks what moves v a way, if constraint i computes v and v has room.
func (s *dominance) seeThrough(i int32, v model.Var, way int) bool {
	switch c := s.constraints[i]; {
	case c.Iff && c.If.Var() == v:
		return s.seeThroughCondition(i, c.Constraint, (way == rising) != c.If.Negated())
	case c.If != model.True || len(s.domains[v]) > 1:
		return false
	}
	if maximum, ok := s.constraints[i].Constraint.(model.Maximum); ok {
		return maximum.Result.Var == v && s.seeThroughMaximum(i, maximum, direction((way == rising) == (maximum.Result.Coef > 0)))
	}
	equation, ok := s.normalSum(i)
	return ok && equation.Relation == model.Equal && s.seeThroughEquation(i, equation, v, way)
}

func (s *dominance) seeThroughCondition(i int32, c model.Constraint, mayTurnTrue bool) bool {
	switch c := c.(type) {
	case model.Clause:
		model.Scope(c, func(x model.View) { s.unlock(i, x, direction(mayTurnTrue)) })
		return true
	case model.Linear:
		if c.Relation == model.AtMost {
			model.Scope(c, func(x model.View) { s.unlock(i, x, direction(!mayTurnTrue)) })
			return true
		}
	}
	return false
}

func (s *dominance) seeThroughMaximum(i int32, c model.Maximum, way int) bool {
	lo, hi := -model.MaxValue, -model.MaxValue
	for _, x := range c.Args {
		least, greatest := s.viewBounds(x)
		lo, hi = max(lo, least), max(hi, greatest)
	}
	if least, greatest := s.viewBounds(c.Result); exact.Abs(c.Result.Coef) != 1 || way == falling && least > lo || way == rising && greatest < hi {
		return false
	}
	for _, x := range c.Args {
		s.unlock(i, x, way)
	}
	return true
}

func (s *dominance) seeThroughEquation(i int32, c model.Linear, v model.Var, way int) bool {
	if s.ticks += int64(len(c.Terms)); s.ticks > s.boundsBudget() {
		return false
	}
	own, lo, hi := s.leftFor(v, c)
	way = direction((way == rising) == (own.Coef > 0))
	if least, greatest := s.viewBounds(own); exact.Abs(own.Coef) != 1 || way == falling && least > lo || way == rising && greatest < hi {
		return false
	}
	for _, x := range c.Terms {
		if x.Var != v {
			s.unlock(i, x, 1-way)
		}
	}
	return true
}

// conclude fixes what nothing holds back, and makes a literal that only one binary
// clause needs the negation of the other.
func (s *dominance) conclude() {
	var opposites [][]model.Lit
	for v, locks := range s.locks {
		v := model.Var(v)
		if s.isOutput[v] || s.aliased(v) || s.fixed(v) {
			continue
		}
		if min(locks[rising], locks[falling]) == 0 {
			s.fixUnlocked(v, locks)
			s.counts[dominated]++
			continue
		}
		for way := range 2 {
			if i := s.onlyLocker(v, way); i >= 0 && !s.constraints[i].Iff {
				if clause, ok := s.constraints[i].Constraint.(model.Clause); ok && len(clause.Lits) == 2 {
					opposites = append(opposites, clause.Lits)
					break
				}
			}
		}
	}
	for _, pair := range opposites {
		if s.equate(pair[0], pair[1].Not()) {
			s.counts[dominated]++
		}
	}
}
