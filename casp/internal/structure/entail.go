package structure

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// visit looks at a constraint of which something has been fixed.
func (p *probe) visit(t trigger) {
	c := p.m.Constraints[t.constraint]
	p.effort += 4
	switch body := c.Constraint.(type) {
	case model.Clause:
		p.visitClause(c, body.Lits, t.place)
		return
	case model.Member:
		if value, isFixed := p.value(body.X); isFixed {
			p.settle(c, body.Set.Contains(value))
		}
		return
	case model.Inverse:
		p.visitInverse(c, body, int(t.place))
		return
	case model.Linear:
		if c.If == model.True {
			break
		}
		if r, ok := p.sum(body.Bound, body.Terms...); ok && r.count == 0 {
			p.settle(c, [...]bool{model.AtMost: r.constant <= 0, model.Equal: r.constant == 0, model.NotEqual: r.constant != 0}[body.Relation])
			return
		}
	}
	if !p.isActive[t.constraint] && (p.is(c.If) || c.Iff && p.is(c.If.Not())) {
		p.isActive[t.constraint], p.active = true, append(p.active, t.constraint)
	}
}

func (p *probe) visitClause(c model.Posted, lits []model.Lit, place int32) {
	const short = 8
	if place >= 0 && p.is(lits[place]) {
		p.settle(c, true)
		return
	}
	if len(lits) > short || slices.ContainsFunc(lits, p.is) {
		return
	}
	open, last := 0, model.False
	for _, l := range lits {
		if !p.is(l.Not()) {
			open, last = open+1, l
		}
	}
	if open == 0 {
		p.settle(c, false)
	} else if open == 1 && p.is(c.If) {
		p.require(last)
	}
}

func (p *probe) visitInverse(c model.Posted, body model.Inverse, place int) {
	own, other := body.Forward, body.Backward
	if place >= len(own) {
		own, other, place = other, own, place-len(own)
	}
	if place < 0 || !p.is(c.If) {
		return
	}
	if at, _ := p.value(own[place]); at >= 0 && at < int64(len(other)) {
		p.fix(other[at], int64(place))
	}
}

// sum returns what is left of the terms less a bound, if that is short.
func (p *probe) sum(bound int64, terms ...model.View) (r row, ok bool) {
	ok = r.add(model.Const(-bound))
	for i := 0; ok && i < len(terms); i++ {
		ok = r.add(p.reduced(terms[i]))
	}
	return r, ok
}

// enforce fixes what an active constraint does, or notes its differences.
func (p *probe) enforce(c model.Posted) {
	switch body := c.Constraint.(type) {
	case model.Linear:
		r, ok := p.sum(body.Bound, body.Terms...)
		switch holds := p.is(c.If); {
		case !ok:
		case body.Relation == model.AtMost:
			if !holds {
				r = r.negated()
				r.constant++
			}
			p.differences, p.failed = r.atMostZero(p.differences), p.failed || r.count == 0 && r.constant > 0
		case holds == (body.Relation == model.Equal):
			p.equate(r, true)
		}
	case model.Element:
		if at, isFixed := p.value(body.Index); isFixed {
			if p.failed = p.failed || at < 0 || at >= int64(len(body.Array)); !p.failed {
				p.equate(p.sum(0, body.Array[at], body.Result.Neg()))
			}
		}
	case model.Maximum:
		p.enforceMaximum(body)
	case model.Product:
		x, y := p.reduced(body.X), p.reduced(body.Y)
		if x.Coef != 0 {
			x, y = y, x
		}
		if x.Coef == 0 {
			p.equate(p.sum(0, model.View{Var: y.Var, Coef: y.Coef * x.Offset, Offset: y.Offset * x.Offset}, body.Result.Neg()))
		}
	case model.Quotient:
		if x, y := p.reduced(body.X), p.reduced(body.Y); x.Coef == 0 && y.Coef == 0 && y.Offset != 0 {
			p.fix(body.Result, x.Offset/y.Offset)
		}
	case model.Remainder:
		if x, y := p.reduced(body.X), p.reduced(body.Y); x.Coef == 0 && y.Coef == 0 && y.Offset != 0 {
			p.fix(body.Result, x.Offset%y.Offset)
		}
	case model.Table:
		if p.is(c.If) && len(body.Views) > 0 {
			p.lookUp(body)
		}
	}
}

// equate makes a row 0, if it is short.
func (p *probe) equate(r row, isShort bool) {
	switch {
	case !isShort:
	case r.count == 2:
		p.differences = r.negated().atMostZero(r.atMostZero(p.differences))
	default:
		p.fix(r.terms[0], -r.constant)
	}
}

func (p *probe) enforceMaximum(c model.Maximum) {
	greatest, allFixed := -model.MaxValue, true
	for _, x := range c.Args {
		value, isFixed := p.value(x)
		greatest, allFixed = max(greatest, value), allFixed && isFixed
	}
	if allFixed {
		p.fix(c.Result, greatest)
	}
}

// A tableKey names a table, and a set of its columns.
type tableKey struct {
	first   *model.View
	columns uint64
}

// lookUp fixes the rest of a table, if its fixed columns tell all rows apart.
func (p *probe) lookUp(c model.Table) {
	key := tableKey{first: &c.Views[0]}
	var known [8]int64
	if len(c.Views) > len(known) {
		return
	}
	for i, x := range c.Views {
		if value, isFixed := p.value(x); isFixed {
			known[i], key.columns = value, key.columns|1<<i
		}
	}
	hash := func(row []int64) (sum uint64) {
		for i, value := range row {
			sum = sum*0x9e3779b97f4a7c15 + uint64(value)*(key.columns>>i&1)
		}
		return sum
	}
	rows, isIndexed := p.tables[key]
	if !isIndexed {
		rows = map[uint64]int{}
		for i := 0; i < len(c.Rows) && rows != nil; i++ {
			if rows[hash(c.Rows[i])] = i; len(rows) <= i {
				rows = nil
			}
			p.effort += 8
		}
		p.tables[key] = rows
	}
	at, found := rows[hash(known[:len(c.Views)])]
	if p.failed = p.failed || rows != nil && !found; found {
		for i, x := range c.Views {
			p.fix(x, c.Rows[at][i])
		}
	}
}

// A tariff prices what a probe has fixed.
type tariff struct {
	weights []int64
	// usual has the value of each variable while no choice fixes it. It is set at first sight:
	// a Boolean that one choice makes true is false under the others.
	usual map[model.Var]int64
}

func newTariff(m *model.Model, costs []model.View) *tariff {
	t := &tariff{make([]int64, len(m.Domains)), map[model.Var]int64{}}
	for _, x := range costs {
		t.weights[x.Var] += x.Coef
	}
	return t
}

// price returns what the choices add to the costs, as far as that is moderate.
func (t *tariff) price(p *probe) int64 {
	var sum float64
	for _, v := range p.fixed {
		if t.weights[v] == 0 {
			continue
		}
		var usual int64
		if p.m.Domains[v].Size() == 2 {
			if _, isKnown := t.usual[v]; !isKnown {
				t.usual[v] = p.m.Domains[v].Min() + p.m.Domains[v].Max() - p.values[v]
			}
			usual = t.usual[v]
		}
		sum += float64(t.weights[v]) * float64(p.values[v]-usual)
	}
	return int64(min(max(sum, -Moderate), Moderate))
}
