package stable

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/model"
)

// An atom with a few short bodies is defined flat: by clauses over the literals of
// those bodies, which then need no Booleans. That is variable elimination (Eén and
// Biere, "Effective Preprocessing in SAT through Variable and Clause Elimination",
// 2005), but leaves nothing to restore, and holds whatever a later step adds.

// maxFlatRules spares an atom with many rules the attempt.
const maxFlatRules = 12

// A flatBody is a stretch of a list of literals.
type flatBody struct {
	start, end int
	forces     bool
}

// defineFlat reports whether it has defined the atom, or left it to [Program.postSelections].
func (p *Program) defineFlat(atom model.Var, rules []int32) bool {
	if len(rules) > maxFlatRules || p.vars[atom].looped || slices.ContainsFunc(rules, func(rule int32) bool { return len(p.rules[rule].Head) > 1 }) {
		return false
	}
	start := len(p.stack)
	defer func() { p.stack = p.stack[:start] }()
	bodies := make([]flatBody, 0, maxFlatRules)
	for _, rule := range rules {
		from := len(p.stack)
		if p.pushBody(&p.rules[rule]); p.reduce(from) {
			bodies = append(bodies, flatBody{from, len(p.stack), !p.rules[rule].Choice})
		}
	}
	v, flat := &p.vars[atom], flatPays(bodies)
	if isItsBody := len(bodies) == 1 && bodies[0].forces && v.stage&named == 0; isItsBody || !flat && !maySelect(bodies) {
		return false
	}
	v.stage |= named
	head := p.literals.Lit(atom.Lit())
	if !flat {
		p.postpone(head, bodies, p.stack)
		return true
	}
	for _, b := range bodies {
		if b.forces {
			p.postDerivation(head, p.stack[b.start:b.end])
		}
	}
	p.push(head.Not())
	p.distribute(len(p.stack)-1, bodies)
	return true
}

func (g *gates) postDerivation(head kernel.Lit, body []kernel.Lit) {
	start := len(g.stack)
	g.stack = append(append(g.stack, body...), head.Not())
	g.popForbidden(start)
}

// flatPays reports whether the flat clauses have no more literals than the others.
func flatPays(bodies []flatBody) bool {
	width := float64(len(bodies) + 1)
	flat, gated := width, width
	for _, b := range bodies {
		size := float64(b.end - b.start)
		if flat *= size; size > 1 {
			gated += 3*size + 1
		}
	}
	return flat > width && flat <= gated
}

// distribute posts the clause on the stack with each choice of a literal from every body.
func (g *gates) distribute(clause int, bodies []flatBody) {
	if len(bodies) == 0 {
		g.kernel.AddClause(g.stack[clause:]...)
		return
	}
	for i := bodies[0].start; i < bodies[0].end; i++ {
		g.push(g.stack[i])
		g.distribute(clause, bodies[1:])
		g.stack = g.stack[:len(g.stack)-1]
	}
}

// reduce simplifies the conjunction on the stack, to its literal if it has one. If
// it cannot hold, reduce pops it and returns false.
func (g *gates) reduce(start int) bool {
	lits, possible := g.simplify(g.stack[start:])
	g.stack = g.stack[:start+len(lits)]
	if len(lits) > 1 {
		if l, known := g.recall(lits); known {
			g.stack = append(g.stack[:start], l)
		}
	}
	return possible
}
