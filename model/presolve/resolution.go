package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A resolver drops and shortens clauses that another subsumes, and replaces the
// clauses of a variable by their resolvents where those are no more (Eén and Biere,
// "Effective Preprocessing in SAT through Variable and Clause Elimination", 2005).
type resolver struct {
	*presolver
	// occurrences may still list a clause that has gone, or has lost the literal.
	occurrences [][]int32
	// elsewhere marks the variables that more than plain clauses mention.
	elsewhere []bool
	// marked has the literals of the clause at hand.
	marked []bool
	budget int64
}

// A variable is eliminated only if it has few clauses, and their resolvents are short.
const mostOccurrences, longestResolvent = 12, 16

func (p *presolver) resolveClauses() {
	n := len(p.domains)
	r := resolver{presolver: p, occurrences: make([][]int32, 2*n), elsewhere: make([]bool, n), marked: make([]bool, 2*n), budget: 1 << 16}
	for i, c := range p.constraints {
		if lits := r.clause(int32(i)); lits != nil {
			r.list(int32(i), lits)
			r.budget += 16 * int64(len(lits))
		} else if c.Constraint != nil {
			for _, v := range append(p.variablesOf(c.Constraint), c.If.Var()) {
				r.elsewhere[v] = true
			}
		}
	}
	for v := model.Var(0); int(v) < n && r.budget > 0; v++ {
		if !r.elsewhere[v] && p.movable(v) && p.boolean(v) {
			r.eliminate(v)
		}
	}
	for i := int32(0); int(i) < len(p.constraints) && r.budget > 0; i++ {
		if i%visitsPerCtxCheck == 0 && p.stopped() {
			return
		}
		r.subsumeBy(i)
	}
}

// clause returns the literals of constraint i if it is a plain clause.
func (r *resolver) clause(i int32) []model.Lit {
	if clause, ok := r.constraints[i].Constraint.(model.Clause); ok && r.constraints[i].If == model.True {
		return clause.Lits
	}
	return nil
}

func (r *resolver) list(i int32, lits []model.Lit) {
	for _, l := range lits {
		r.occurrences[l] = append(r.occurrences[l], i)
	}
}

func (r *resolver) mark(lits []model.Lit, on bool) {
	for _, l := range lits {
		r.marked[l] = on
	}
}

// live returns the clauses that have l.
func (r *resolver) live(l model.Lit) []int32 {
	r.budget -= int64(len(r.occurrences[l]))
	r.occurrences[l] = slices.DeleteFunc(r.occurrences[l], func(i int32) bool { return r.clause(i) == nil })
	return r.occurrences[l]
}

func (r *resolver) eliminate(v model.Var) {
	positive, negative := r.live(v.Lit()), r.live(v.Lit().Not())
	count := len(positive) + len(negative)
	if len(positive) == 0 || len(negative) == 0 || count > mostOccurrences {
		return
	}
	type resolvent struct {
		lits          []model.Lit
		with, against int32
	}
	var resolvents []resolvent
	for _, i := range positive {
		for _, j := range negative {
			lits, matters := r.resolve(r.clause(i), r.clause(j), v)
			if matters {
				resolvents = append(resolvents, resolvent{lits, i, j})
			}
			if len(resolvents) >= count || len(lits) > longestResolvent || matters && len(lits) == 0 {
				return
			}
		}
	}
	r.take(int(positive[0]))
	r.steps = push(r.steps, step{x: v, definition: int32(len(r.definitions) + 1), clauses: int32(len(positive))})
	for _, i := range positive {
		r.definitions = push(r.definitions, r.constraints[i])
	}
	for _, i := range slices.Concat(positive, negative) {
		r.constraints[i] = removed
	}
	for _, own := range resolvents {
		r.logClause(own.lits, v.Lit(), own.with, own.against)
		r.list(r.post(model.Posted{Constraint: model.Clause{Lits: own.lits}}), own.lits)
	}
	r.setDomain(v, falseDomain)
	r.counts[resolved]++
}

// resolve returns the resolvent of two clauses on v, unless it always holds.
func (r *resolver) resolve(a, b []model.Lit, v model.Var) (lits []model.Lit, matters bool) {
	r.budget -= int64(len(a) + len(b))
	r.mark(a, true)
	defer r.mark(a, false)
	lits = slices.Clone(a)
	for _, l := range b {
		if r.marked[l.Not()] && l.Var() != v {
			return nil, false
		}
		if !r.marked[l] {
			lits = append(lits, l)
		}
	}
	return slices.DeleteFunc(lits, func(l model.Lit) bool { return l.Var() == v }), true
}

// subsumeBy drops the clauses that have all literals of clause i. From those that
// have all but one, which they negate, it drops that one.
func (r *resolver) subsumeBy(i int32) {
	own := r.clause(i)
	if own == nil {
		return
	}
	both := func(l model.Lit) int { return len(r.occurrences[l]) + len(r.occurrences[l.Not()]) }
	rarest := slices.MinFunc(own, func(a, b model.Lit) int { return both(a) - both(b) })
	r.mark(own, true)
	defer r.mark(own, false)
	for _, side := range [...]model.Lit{rarest, rarest.Not()} {
		for _, j := range r.occurrences[side] {
			other := r.clause(j)
			if r.budget -= int64(1 + len(other)); j == i || len(other) < len(own) {
				continue
			}
			shared, negated := 0, -1
			for k, l := range other {
				if r.marked[l] {
					shared++
				} else if r.marked[l.Not()] {
					negated = k
				}
			}
			switch {
			case shared == len(own):
				r.constraints[j] = removed
				r.counts[subsumed]++
			case shared == len(own)-1 && negated >= 0 && len(other) > 1:
				shorter := slices.Delete(slices.Clone(other), negated, negated+1)
				if r.constraints[j].Constraint = (model.Clause{Lits: shorter}); r.log != nil {
					r.log.lines[j] = r.logClause(shorter, other[negated], j, i)
				}
				r.enqueue(j)
			}
		}
	}
}
