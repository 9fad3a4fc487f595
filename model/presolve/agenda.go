package presolve

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// An agenda tracks the constraints to visit again because a variable changed,
// and the work done. A tick is about one operand looked at.
type agenda struct {
	progress []progress
	nodes    []node
	changed  []model.Var
	// Costly constraints wait until the cheap ones are at a fixpoint.
	cheap, costly []int32
	// clock counts visits.
	clock uint32
	// size is the ticks that it took to visit each constraint once.
	ticks, size int64
	exhausted   bool
}

// progress is the state of one constraint.
type progress struct {
	// visitedAt is the clock at its last visit, or 0.
	visitedAt uint32
	queued    bool
	// normal marks a linear constraint that is as [presolver.normalize] leaves it.
	normal bool
}

// A node is a constraint in the ring of a variable. Links count from 1. Rings
// can be joined in constant time when one variable replaces another.
type node struct{ constraint, next int32 }

// An event is how a variable changed.
type event uint8

const (
	quiet event = iota
	narrowed
	// eliminated means fixed or replaced by a view.
	eliminated
)

// The budgets keep presolve linear. The first stops bounds that creep around a
// cycle, and the second all reasoning.
func (a *agenda) boundsBudget() int64 { return 4*a.size + 1<<17 }
func (a *agenda) totalBudget() int64  { return 16*a.size + 1<<20 }

const (
	cheapOperands     = 32
	visitsPerCtxCheck = 1024
)

func (p *presolver) notify(v model.Var, e event) {
	about := &p.about[v]
	if about.pending == quiet {
		p.changed = push(p.changed, v)
	}
	about.pending, about.changedAt = max(about.pending, e), p.clock
}

// length is about the cost of a visit to c.
func length(c model.Constraint) int {
	switch c := c.(type) {
	case model.Linear:
		return len(c.Terms)
	case model.Clause:
		return len(c.Lits)
	case model.Xor:
		return len(c.Lits)
	case model.Member:
		return len(c.Set)
	case model.Product:
		return 3
	}
	return cheapOperands + 1
}

func (p *presolver) enqueueAll() {
	p.cheap = slices.Grow(p.cheap, len(p.constraints))
	p.nodes = make([]node, 0, 3*len(p.constraints))
	for i := range p.constraints {
		p.enqueue(int32(i))
	}
}

func (p *presolver) enqueue(i int32) {
	c := p.constraints[i].Constraint
	if c == nil || p.progress[i].queued {
		return
	}
	p.progress[i].queued = true
	if length(c) <= cheapOperands {
		p.cheap = push(p.cheap, i)
	} else {
		p.costly = append(p.costly, i)
	}
}

// propagate visits constraints until none has anything more to say. Afterwards
// no constraint mentions a variable that was replaced.
func (p *presolver) propagate() {
	var batch []int32
	for {
		p.wake()
		switch {
		case len(p.cheap) > 0:
			batch, p.cheap = p.cheap, batch[:0]
		case len(p.costly) > 0:
			batch, p.costly = p.costly, batch[:0]
		default:
			return
		}
		for _, i := range batch {
			if p.infeasible || p.clock%visitsPerCtxCheck == 0 && p.stopped() {
				return
			}
			p.visit(i)
		}
	}
}

// wake queues the constraints that have not seen the latest changes.
func (p *presolver) wake() {
	for _, v := range p.changed {
		about := &p.about[v]
		e, last := about.pending, about.watchers
		about.pending = quiet
		if last == 0 || e == narrowed && p.ticks > p.boundsBudget() {
			continue
		}
		since := about.changedAt
		if p.aliased(v) {
			// Until the rings are joined, changes to the representative go unheard.
			since = p.clock
		}
		for at := last; ; {
			n := p.nodes[at-1]
			p.ticks++
			if p.progress[n.constraint].visitedAt <= since &&
				(e == eliminated || readsBounds(p.constraints[n.constraint].Constraint)) {
				p.enqueue(n.constraint)
			}
			if at = n.next; at == last {
				break
			}
		}
		if p.aliased(v) {
			about.watchers = 0
			p.joinRing(p.representative(v).Var, last)
		}
	}
	p.changed = p.changed[:0]
}

func readsBounds(c model.Constraint) bool {
	switch c.(type) {
	case model.Linear, model.Member, model.Maximum, model.Product:
		return true
	}
	return false
}

func (p *presolver) joinRing(v model.Var, ring int32) {
	if own := p.about[v].watchers; own != 0 {
		a, b := &p.nodes[own-1], &p.nodes[ring-1]
		a.next, b.next = b.next, a.next
	}
	p.about[v].watchers = ring
}

// watch puts constraint i in the rings of its variables.
func (p *presolver) watch(i int32) {
	c := p.constraints[i]
	p.scope = append(p.variablesOf(c.Constraint), c.If.Var())
	for _, v := range p.scope {
		p.watchVariable(i, v)
	}
}

func (p *presolver) watchVariable(i int32, v model.Var) {
	if v != 0 {
		ring := int32(len(p.nodes) + 1)
		p.nodes = push(p.nodes, node{constraint: i, next: ring})
		p.joinRing(v, ring)
	}
}

// visit simplifies constraint i and draws its consequences.
func (p *presolver) visit(i int32) {
	first, ticks := p.progress[i].visitedAt == 0, p.ticks
	p.clock++
	p.ticks++
	p.progress[i] = progress{visitedAt: p.clock}
	c := p.constraints[i]
	if c.Constraint == nil {
		return
	}
	p.take(int(i))
	c.If = p.literal(c.If)
	c.Iff = c.Iff && c.If != model.True
	p.exhausted = p.exhausted || p.ticks > p.totalBudget()
	switch {
	case c.If == model.False && !c.Iff:
		c = removed
	case p.exhausted:
		c.Constraint = p.rename(c.Constraint)
	default:
		c = p.simplify(i, c)
	}
	p.constraints[i] = c
	if first {
		p.size += p.ticks - ticks
		if c.Constraint != nil {
			p.watch(i)
		}
	}
}

// simplify returns what is to take the place of c, which is constraint i.
func (p *presolver) simplify(i int32, c model.Posted) model.Posted {
	switch constraint := c.Constraint.(type) {
	case model.Linear:
		return p.simplifyLinear(i, c, constraint)
	case model.Clause:
		return p.simplifyClause(c, constraint.Lits)
	case model.Xor:
		return p.simplifyXor(c, constraint.Lits)
	case model.Member:
		return p.simplifyMember(c, constraint)
	}
	return p.simplifyGlobal(i, c)
}

// settle removes c, whose constraint is known to hold or known to fail.
func (p *presolver) settle(c model.Posted, holds bool) model.Posted {
	switch {
	case !holds:
		p.assign(c.If.Not())
	case c.Iff:
		p.assign(c.If)
	}
	return removed
}

// variablesOf lists the variables of c, with repeats, in scratch space.
func (p *presolver) variablesOf(c model.Constraint) []model.Var {
	p.scope = p.scope[:0]
	switch c := c.(type) {
	case model.Clause:
		for _, l := range c.Lits {
			p.scope = append(p.scope, l.Var())
		}
	case model.Linear:
		p.collect(c.Terms...)
	case model.Element:
		p.collect(c.Index, c.Result)
		p.collect(c.Array...)
	default:
		model.Scope(c, func(x model.View) { p.collect(x) })
	}
	return p.scope
}

func (p *presolver) collect(views ...model.View) {
	for _, x := range views {
		if x.Var != 0 {
			p.scope = append(p.scope, x.Var)
		}
	}
}
