package flatzinc

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/floats"
	"github.com/clingcon-go/clingcon-go/internal/unbounded"
	"github.com/clingcon-go/clingcon-go/model"
)

// A loader makes the model of a document.
type loader struct {
	d *document
	m *model.Model
	// modelLines has, for each of d.predicates, the line that its path leads to.
	// It is nil unless origins are kept.
	modelLines []int32
	// variables has what stands in the model for each declared one. For an
	// integer it is a literal only in form: its view is what counts.
	variables []model.Lit
	sets      []Set
	unbounded *unbounded.Variables

	// floats is nil until the first float, and place is that of the call at hand.
	floats    *floats.System
	floatVars []floats.Var
	place     floats.Place
	// afterFloats has what must wait until they are encoded.
	afterFloats []func()
	// hinted, unless it is true, says that the free floats have their hinted values.
	hinted model.Lit

	assumptions  []Assumption
	booleanNames map[operand]string

	viewSlab slab[model.View]
	litSlab  slab[model.Lit]
	// Long arrays are converted once, however many constraints name them.
	sharedViews  map[operand][]model.View
	sharedInts   map[operand][]int64
	sharedFloats map[operand][]floats.Var
	equalsLits   map[assignment]model.Lit
}

func load(d *document) *Problem {
	m := model.New()
	m.Tolerance = d.options.FloatPrecision
	c := &Call{loader: &loader{
		d: d, m: m, unbounded: unbounded.New(m), booleanNames: d.namesOfAssumed(), equalsLits: map[assignment]model.Lit{},
		sharedViews: map[operand][]model.View{}, sharedInts: map[operand][]int64{}, sharedFloats: map[operand][]floats.Var{},
	}}
	d.symbols, d.stack = symbolTable{}, nil
	d.inferUniverses()
	c.addVariables()
	c.addSets()
	m.Constraints = make([]model.Posted, 0, len(d.constraints)+1)
	if d.options.Name != "" {
		c.addSources()
	}
	if d.contradictory {
		m.Add(model.Clause{})
	}
	c.addFloats()
	extended := c.addBuiltins()
	goals := c.goals(d.solve)
	c.inferBounds()
	c.encodeFloats()
	for _, finish := range c.afterFloats {
		finish()
	}
	for i, g := range goals {
		g.addTo(m, len(goals)-1-i, c.floats)
	}
	p := &Problem{Model: m, Warnings: c.addSearch(d.solve), Unbounded: c.unbounded.Names(), goals: goals}
	if len(goals) > 0 {
		p.Goal, p.first, p.Hierarchical = goals[0].direction, goals[0], d.solve.goal == Satisfy
	}
	for _, item := range d.outputs {
		p.Outputs = append(p.Outputs, c.output(item))
	}
	for _, i := range extended {
		c.build(i)
	}
	p.Assumptions, p.Floats, p.Cut = c.assumptions, c.floats, c.unbounded
	return p
}

// addBuiltins builds the items of the tables, and returns the numbers of the others.
func (c *Call) addBuiltins() (extended []int) {
	for i, item := range c.d.constraints {
		if c.d.predicates[item.predicate].extension != nil {
			extended = append(extended, i)
		} else if added := c.build(i); c.d.options.Admit != nil {
			c.admit(added)
		}
	}
	return extended
}

func (l *loader) inferBounds() {
	if err := l.unbounded.Infer(l.d.ctx); err != nil {
		failAt(l.d.line, "%w", err)
	}
}

func (c *Call) admit(added []model.Posted) {
	for _, p := range added {
		if err := c.d.options.Admit(p.Constraint); err != nil {
			c.fail("%w", err)
		}
	}
}

func (l *loader) addVariables() {
	roots := 0
	for i, v := range l.d.variables {
		if v.alias.Var() == model.Var(i) {
			roots++
		}
	}
	l.m.Domains = slices.Grow(l.m.Domains, roots)
	l.variables = make([]model.Lit, len(l.d.variables))
	for i, v := range l.d.variables {
		if v.alias.Var() != model.Var(i) {
			l.variables[i] = signedLike(v.alias, l.variables[v.alias.Var()])
			continue
		}
		domain := l.d.domains[v.domain]
		if fits(domain) && !domain.Empty() {
			l.variables[i] = l.m.NewInt(domain).Lit()
		} else {
			l.variables[i] = l.newInt(l.d.unboundedNames[int32(i)], domain).Lit()
		}
	}
}

// newInt adds a variable of any domain. No variable of the model is left
// without a value, so that building constraints can count on bounds.
func (l *loader) newInt(name string, domain model.Domain) model.Var {
	values := clip(domain)
	if values.Empty() {
		l.d.contradictory, values = true, model.Interval(0, 0)
	}
	v := l.m.NewInt(values)
	if !fits(domain) {
		l.unbounded.Add(v, name, domain)
	}
	return v
}

func (l *loader) addSets() {
	members := map[operand][]int64{}
	for _, universe := range l.d.universes {
		if members[universe] == nil {
			members[universe] = slices.Collect(l.d.domain(universe).All())
		}
		set := model.Set{Values: members[universe], Has: l.litSlab.take(len(members[universe]))}
		for i := range set.Has {
			l.d.work(l.d.line, 1)
			set.Has[i] = l.m.NewBool()
		}
		l.sets = append(l.sets, Set{Optional: set})
	}
}

// A slab hands out short slices from few allocations.
type slab[T model.View | model.Lit] struct{ free []T }

func (s *slab[T]) take(n int) []T {
	const size = 2048
	if n > size/16 {
		return make([]T, n)
	}
	if n > len(s.free) {
		s.free = make([]T, size)
	}
	taken := s.free[:n:n]
	s.free = s.free[n:]
	return taken
}
