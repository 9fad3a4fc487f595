package stable

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
)

// The bodies of an atom often exclude each other, as the effects of different
// actions do. Each then has a selector: a literal that is false whenever that of
// another is true. The atom needs no Booleans for such bodies either, since a true
// selector tells which of them has to hold.

// A definition is an atom and its bodies, in [selections.operands].
type definition struct {
	head   kernel.Lit
	bodies []flatBody
}

// selections are the definitions that wait for all else to be posted, which is what
// makes their bodies exclusive.
type selections struct {
	waiting  []definition
	operands []kernel.Lit
}

// minSelected is the fewest bodies of several literals that are worth the search.
const minSelected = 3

func maySelect(bodies []flatBody) bool {
	long := 0
	for _, b := range bodies {
		if b.end-b.start > 1 {
			long++
		}
	}
	return long >= minSelected
}

func (s *selections) postpone(head kernel.Lit, bodies []flatBody, stack []kernel.Lit) {
	d := definition{head, slices.Clone(bodies)}
	for i, b := range bodies {
		s.operands = append(s.operands, stack[b.start:b.end]...)
		d.bodies[i].start, d.bodies[i].end = len(s.operands)-(b.end-b.start), len(s.operands)
	}
	s.waiting = append(s.waiting, d)
}

// postSelections posts the definitions that wait.
func (p *Program) postSelections() {
	if len(p.waiting) == 0 {
		return
	}
	known := newExclusions(p.s, p.operands)
	var selectors []kernel.Lit
	for _, d := range p.waiting {
		if selectors = known.selectors(selectors[:0], d.bodies); len(selectors) == len(d.bodies) {
			p.postSelected(d, selectors)
		} else {
			p.postGated(d)
		}
	}
	p.selections = selections{}
}

func (p *Program) postSelected(d definition, selectors []kernel.Lit) {
	// Of the clauses of a flat definition this keeps two: one with the selectors,
	// and one with another literal of each body.
	others := slices.Clone(selectors)
	for i, b := range d.bodies {
		body := p.operands[b.start:b.end]
		if b.forces {
			p.postDerivation(d.head, body)
		}
		for _, l := range body {
			if l != selectors[i] {
				p.s.AddClause(d.head.Not(), selectors[i].Not(), l)
				others[i] = l
			}
		}
	}
	p.s.AddClause(append(selectors, d.head.Not())...)
	p.s.AddClause(append(others, d.head.Not())...)
}

func (p *Program) postGated(d definition) {
	start := len(p.stack)
	for _, b := range d.bodies {
		from := len(p.stack)
		p.stack = append(p.stack, p.operands[b.start:b.end]...)
		body := p.popBody(from)
		if b.forces {
			p.s.AddClause(body.Not(), d.head)
		}
		p.push(body.Not())
	}
	p.push(d.head)
	p.popForbidden(start)
}

// exclusions finds which of some literals exclude each other by chains of binary clauses.
type exclusions struct {
	s        *kernel.Poster
	operands []kernel.Lit
	// The next two are indexed by literal. reached has the last one that implied it.
	isOperand []bool
	reached   []kernel.Lit
	// excluded has, in order, the operands that a literal is known to make false.
	excluded map[kernel.Lit][]kernel.Lit
	queue    []kernel.Lit
	// budget is how many more implications may be followed.
	budget int
}

// So many implications may be followed for each operand, and so many more for each
// one of a definition that has selectors. They keep a vain search short.
const exclusionCredit, exclusionReward = 16, 128

func newExclusions(s *kernel.Poster, operands []kernel.Lit) *exclusions {
	e := &exclusions{
		s: s, operands: operands, isOperand: make([]bool, 2*s.Booleans()), reached: make([]kernel.Lit, 2*s.Booleans()),
		excluded: map[kernel.Lit][]kernel.Lit{}, budget: exclusionCredit * len(operands),
	}
	for _, l := range operands {
		e.isOperand[l] = true
	}
	return e
}

// selectors appends one for each body, or fewer if it finds none.
func (e *exclusions) selectors(chosen []kernel.Lit, bodies []flatBody) []kernel.Lit {
	fits := func(l kernel.Lit) bool {
		return !slices.ContainsFunc(chosen, func(other kernel.Lit) bool { return !e.excludes(other, l) })
	}
	for _, first := range e.operands[bodies[0].start:bodies[0].end] {
		chosen = append(chosen[:0], first)
		for _, b := range bodies[1:] {
			i := slices.IndexFunc(e.operands[b.start:b.end], fits)
			if i < 0 {
				break
			}
			chosen = append(chosen, e.operands[b.start+i])
		}
		if len(chosen) == len(bodies) {
			e.budget += exclusionReward * (bodies[len(bodies)-1].end - bodies[0].start)
			break
		}
	}
	return chosen
}

func (e *exclusions) excludes(a, b kernel.Lit) bool {
	excluded, known := e.excluded[a]
	if !known && e.budget > 0 {
		excluded = e.follow(a)
		e.excluded[a] = excluded
	}
	_, found := slices.BinarySearch(excluded, b)
	return found
}

func (e *exclusions) follow(from kernel.Lit) (excluded []kernel.Lit) {
	e.queue, e.reached[from] = append(e.queue[:0], from), from
	for i := 0; i < len(e.queue) && e.budget > 0; i++ {
		if l := e.queue[i].Not(); e.isOperand[l] {
			excluded = append(excluded, l)
		}
		for l := range e.s.Implications(e.queue[i]) {
			if e.budget--; e.reached[l] != from {
				e.reached[l], e.queue = from, append(e.queue, l)
			}
		}
	}
	slices.Sort(excluded)
	return excluded
}
