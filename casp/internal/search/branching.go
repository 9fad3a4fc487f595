package search

import (
	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/load"
	"github.com/clingcon-go/clingcon-go/model"
)

// branchings follow a model's search annotation.
type branchings struct {
	groups []group
	// hinted has the suggestions that have been taken in, and priorities counts those.
	hinted     []model.Suggestion
	priorities int
	// weighed finds the candidates whose weight a conflict raises, by the key of
	// their variable.
	weighed map[variableKey][]*candidate
	// last is the candidate of the latest decision, if its impact is wanted, and
	// assignedBefore the size of the trail then.
	last           *candidate
	assignedBefore int
}

type group struct {
	candidates []candidate
	variable   model.VariableChoice
	value      model.ValueChoice
	// done counts the leading candidates that are fixed.
	done kernel.Counter
	// priorities are those that start at it, the outermost first.
	priorities []*priority
}

// A candidate is an integer or, if it has members, a set.
type candidate struct {
	load.Operand
	members []member
	// degree is its number of constraints, and weight that plus its conflicts.
	degree, weight float64
	// impact is the mean number of steps that a decision on it led to.
	impact, tries float64
}

type member struct {
	value int64
	has   kernel.Lit
}

// A variableKey is twice the index of an integer, or twice that of a Boolean plus one.
type variableKey int

func keyOf(s *kernel.Solver, f kernel.Fact) variableKey {
	if x, ok := s.Subject(f); ok {
		return variableKey(2 * x.Index())
	}
	return variableKey(2*f.Lit().Index() + 1)
}

// TakeHints takes in the search hints that the loaded model has gained. It is for the root.
func (r *Searcher) TakeHints() {
	hints, b := &r.Model.Search, &r.branchings
	for _, branching := range hints.Branchings[len(b.groups):] {
		b.addGroup(r.Loader, branching)
	}
	for _, hint := range hints.Priorities[b.priorities:] {
		b.addPriority(r.Loader, hint)
	}
	for i, hint := range hints.WarmStart {
		if i >= len(b.hinted) || hint != b.hinted[i] {
			r.Suggest(r.Operand(hint.X), hint.Value)
		}
	}
	b.hinted = append(b.hinted[:0], hints.WarmStart...)
}

// Suggest makes v the first value to try for x.
func (r *Searcher) Suggest(x load.Operand, v int64) {
	if x.IsBoolean && v >= x.High {
		r.S.Prefer(x.Lit)
	} else if x.IsBoolean {
		r.S.Prefer(x.Lit.Not())
	} else if y, raw, ok := r.S.Geq(x.View, v).Bound(); ok {
		r.S.PreferValue(y, raw)
	} else if v <= r.S.RootLower(x.View) {
		r.S.PreferValue(x.View.Var, r.S.Low(x.View.Var))
	}
}

// HasBranchings reports whether the model tells how to search.
func (r *Searcher) HasBranchings() bool { return len(r.branchings.groups) > 0 }

func (b *branchings) addGroup(l *load.Loader, branching model.Branching) {
	g := group{variable: branching.Variable, value: branching.Value, done: l.S.NewCounter(0)}
	g.candidates = make([]candidate, 0, len(branching.Views)+len(branching.Sets))
	for _, x := range branching.Views {
		g.candidates = append(g.candidates, candidate{Operand: l.Operand(x)})
	}
	for _, set := range branching.Sets {
		c := candidate{Operand: l.Operand(model.Const(0))}
		for i, v := range set.Values {
			c.members = append(c.members, member{v, l.Lit(set.Has[i])})
		}
		g.candidates = append(g.candidates, c)
	}
	b.weighAll(l.S, g.candidates, g.variable)
	b.groups = append(b.groups, g)
}

// weighAll readies candidates for a choice that counts constraints.
func (b *branchings) weighAll(s *kernel.Solver, candidates []candidate, choice model.VariableChoice) {
	if choice == model.Occurrence || choice == model.MostConstrained || choice == model.DomWDeg {
		for i := range candidates {
			b.weigh(s, &candidates[i], choice == model.DomWDeg)
		}
	}
}

func (b *branchings) weigh(s *kernel.Solver, c *candidate, byConflicts bool) {
	var keys []variableKey
	lits := []kernel.Lit{c.Lit}
	for _, m := range c.members {
		lits = append(lits, m.has)
	}
	for _, l := range lits {
		c.degree += float64(s.DegreeOf(l))
		keys = append(keys, keyOf(s, kernel.Holds(l)))
	}
	if !c.IsBoolean {
		c.degree += float64(s.Degree(c.View.Var))
		keys = append(keys, variableKey(2*c.View.Var.Index()))
	}
	c.weight = c.degree + 1
	if !byConflicts {
		return
	}
	if b.weighed == nil {
		b.weighed = map[variableKey][]*candidate{}
	}
	for _, key := range keys {
		b.weighed[key] = append(b.weighed[key], c)
	}
}

// noteConflict blames the variables of the latest nogood. The nogood stands in
// for the failed constraint, since most conflicts arise in learned clauses.
func (b *branchings) noteConflict(s *kernel.Solver, annotated bool) {
	if b.last != nil {
		b.last.noteImpact(float64(s.Booleans()))
		b.last = nil
	}
	if b.weighed == nil || !annotated {
		return
	}
	for _, l := range s.LastNogood() {
		for _, c := range b.weighed[keyOf(s, kernel.Holds(l))] {
			c.weight++
		}
	}
}

func (c *candidate) noteImpact(steps float64) {
	c.tries++
	c.impact += (steps - c.impact) / c.tries
}

// next returns the decision that the annotation asks for, if any is left.
func (b *branchings) next(r *Searcher) (kernel.Fact, bool) {
	s := r.S
	if b.last != nil {
		b.last.noteImpact(float64(max(0, s.Steps()-b.assignedBefore)))
		b.last = nil
	}
	g := b.nextGroup(r, 0, len(b.groups), 0)
	if g == nil {
		return kernel.Fact{}, false
	}
	c := pickVariable(r, g.variable, g.open(s))
	if g.variable == model.Impact {
		b.last, b.assignedBefore = c, s.Steps()
	}
	return pickValue(r, g.value, c), true
}

// nextGroup returns the group to decide on, from first up to end, or nil if all
// are done. At the first, depth priorities have been entered.
func (b *branchings) nextGroup(r *Searcher, first, end, depth int) *group {
	for i := first; i < end; depth = 0 {
		g := &b.groups[i]
		if depth < len(g.priorities) {
			p := g.priorities[depth]
			if g = b.follow(r, p, depth+1); g != nil {
				return g
			}
			i = p.bounds[len(p.selectors)]
		} else if i++; len(g.open(r.S)) > 0 {
			return g
		}
	}
	return nil
}

// open returns the candidates from the first that is not fixed.
func (g *group) open(s *kernel.Solver) []candidate {
	before := int(s.Count(g.done))
	done := before
	for done < len(g.candidates) && g.candidates[done].isFixed(s) {
		done++
	}
	if done > before {
		s.SetCount(g.done, int64(done))
	}
	return g.candidates[done:]
}
