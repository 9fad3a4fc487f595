package modeltest

import (
	"math/rand/v2"

	"github.com/clingcon-go/clingcon-go/model"
)

// A Planter builds a model around a solution that it has chosen first. Such a
// model is too large for brute force, and takes a search with conflicts.
type Planter struct {
	*Generator
	// Solution satisfies the model.
	Solution model.Assignment
	// size is about the number of operands of a large constraint.
	size int
}

// Plant returns a model with a few large constraints, small ones of every kind
// that tie them together, and objectives.
func Plant(seed uint64) *Planter {
	p := &Planter{Generator: &Generator{Rand: rand.New(rand.NewPCG(seed, 2)), Model: model.New()}, Solution: model.Assignment{1}}
	p.size = 7 + p.IntN(10)
	for range p.size {
		p.booleans = append(p.booleans, p.variable(p.Between(0, 1), 0, 1))
	}
	p.integers = append(p.integers, p.variable(p.Between(-3, 5), -3, 5))
	if p.OneIn(4) {
		p.mostlyLinear()
	} else {
		p.mixed()
	}
	for range p.IntN(2 * p.size) {
		p.require(p.sum(2 + p.IntN(4)))
	}
	for range 1 + p.IntN(4)/3 {
		p.minimize()
	}
	if p.OneIn(2) {
		p.Hints()
		all := p.Model.Search.Branchings[0]
		all.Views, all.Sets = nil, nil
		for _, v := range p.integers {
			all.Views = append(all.Views, v.View())
		}
		p.Model.Search.Branchings = append(p.Model.Search.Branchings, all)
	}
	return p
}

func (p *Planter) mixed() {
	if p.OneIn(5) {
		p.derive()
	}
	for range 1 + p.IntN(3) {
		large[p.IntN(len(large))](p)
	}
	for range p.IntN(p.size) {
		p.transplant()
	}
}

// mostlyLinear makes a model that gets a linear relaxation.
func (p *Planter) mostlyLinear() {
	p.knapsacks()
	[]func(){p.knapsacks, p.knapsacks, p.precedences, p.clauses}[p.IntN(4)]()
}

// variable adds one with the given value and others from lo to hi, perhaps with holes.
func (p *Planter) variable(value, lo, hi int64) model.Var {
	d := model.Interval(min(lo, value), max(hi, value))
	if hi-lo > 1 && p.OneIn(4) {
		d = d.Intersect(model.Values(p.Between(lo, hi), p.Between(lo, hi)).Complement())
		d = model.Union(append(d, model.Range{Lo: value, Hi: value})...)
	}
	p.Solution = append(p.Solution, value)
	return p.Model.NewInt(d)
}

// fresh returns a view of a new variable that has the given value.
func (p *Planter) fresh(value, lo, hi int64) model.View {
	sign, shift := int64(1), int64(0)
	if p.OneIn(6) {
		sign, shift = 1-2*p.Between(0, 1), p.Between(-9, 9)
	}
	v := p.variable(sign*value+shift, min(sign*lo, sign*hi)+shift, max(sign*lo, sign*hi)+shift)
	p.integers = append(p.integers, v)
	return model.View{Var: v, Coef: sign, Offset: -sign * shift}
}

// shared returns a view of an existing variable that has the given value.
func (p *Planter) shared(value int64) model.View {
	x := p.integer().Times(1 - 2*p.Between(0, 1))
	return x.Plus(value - p.Solution.Value(x))
}

// loose returns a view that has the given value and, mostly, those from lo to hi.
func (p *Planter) loose(value, lo, hi int64) model.View {
	if p.OneIn(7) {
		return p.shared(value)
	}
	return p.fresh(value, lo, hi)
}

// mostlyConstant is loose for durations, demands and sizes.
func (p *Planter) mostlyConstant(value int64) model.View {
	if p.OneIn(5) {
		return p.loose(value, max(value-1, 0), value+2)
	}
	return model.Const(value)
}

func (p *Planter) integer() model.Var { return p.integers[p.IntN(len(p.integers))] }

// literal returns one that has the given truth.
func (p *Planter) literal(truth bool) model.Lit {
	l := p.booleans[p.IntN(len(p.booleans))].Lit()
	if p.Solution.IsTrue(l) != truth {
		return l.Not()
	}
	return l
}

// require posts c so that the solution stays one, whether c holds in it or not.
func (p *Planter) require(c model.Constraint) {
	holds := c.Holds(p.Solution)
	switch reifiable, ok := c.(model.Reifiable); {
	case holds && !p.OneIn(4):
		p.Model.Add(c)
	case ok && p.OneIn(2):
		p.Model.Reify(p.literal(holds), reifiable)
	default:
		p.Model.Imply(p.literal(holds), c)
	}
}

func (p *Planter) terms(n int) []model.View {
	terms := make([]model.View, n)
	for i := range terms {
		if terms[i] = p.integer().Times(p.Between(-4, 4)); p.OneIn(3) {
			terms[i] = p.literal(p.OneIn(2)).Times(p.Between(1, 12))
		}
	}
	return terms
}

// sum returns a linear constraint that the solution meets or misses narrowly.
func (p *Planter) sum(n int) model.Linear {
	c := model.Linear{Terms: p.terms(n), Relation: model.Relation(max(0, p.IntN(7)-4))}
	c.Bound = model.Objective{Terms: c.Terms}.Cost(p.Solution) + p.Between(0, 1)*p.Between(-1, 3)
	return c
}

// transplant draws a small constraint of any kind with a solution of its own,
// and puts views with the same values in place of its operands.
func (p *Planter) transplant() {
	kinds := Kinds()
	g := New(p.Uint64(), 200)
	g.huge = false
	c := kinds[p.IntN(len(kinds))].Draw(g)
	g.Model.Add(c)
	if solutions := Solutions(g.Model); len(solutions) > 0 {
		p.require(c.Substitute(graft{p, solutions[p.IntN(len(solutions))]}))
	}
}

type graft struct {
	*Planter
	from model.Assignment
}

func (g graft) View(x model.View) model.View {
	if x.Coef == 0 {
		return x
	}
	return g.shared(g.from.Value(x))
}

func (g graft) Lit(l model.Lit) model.Lit { return g.literal(g.from.IsTrue(l)) }

// derive adds atoms with positive loops, which hold in the solution as far as
// their rules derive them.
func (p *Planter) derive() {
	atoms := make([]model.Var, p.size)
	for i := range atoms {
		atoms[i], p.Solution = p.Model.NewAtom(), append(p.Solution, 0)
	}
	for range 3 * p.size {
		r := model.Rule{Head: []model.Var{atoms[p.IntN(p.size)]}, Body: []model.Lit{p.literal(p.OneIn(2))}}
		for range (p.IntN(8) + 3) / 4 {
			r.Body = append(r.Body, atoms[p.IntN(p.size)].Lit())
		}
		p.Model.Rules = append(p.Model.Rules, r)
	}
	for range atoms {
		for _, r := range p.Model.Rules {
			fires := true
			for _, l := range r.Body {
				fires = fires && p.Solution.IsTrue(l)
			}
			if fires {
				p.Solution[r.Head[0]] = 1
			}
		}
	}
	p.booleans = append(p.booleans, atoms...)
}

// minimize adds a sum, a variable that a sum defines, or a maximum.
func (p *Planter) minimize() {
	terms := p.terms(3 + p.IntN(2*p.size))
	switch p.IntN(4) {
	case 0:
		total := p.fresh(model.Objective{Terms: terms}.Cost(p.Solution), -1<<40, 1<<40)
		p.integers = p.integers[:len(p.integers)-1]
		p.Model.Add(model.Linear{Terms: append(terms, total.Neg()), Relation: model.Equal})
		terms = []model.View{total}
	case 1:
		terms = []model.View{p.maximum(terms)}
	}
	p.Model.Minimize(p.IntN(2), terms...)
}

func (p *Planter) maximum(args []model.View) model.View {
	value := p.Solution.Value(args[0])
	for _, x := range args {
		value = max(value, p.Solution.Value(x))
	}
	result := p.fresh(value, value-100, value+100)
	p.Model.Add(model.Maximum{Args: args, Result: result})
	return result
}
