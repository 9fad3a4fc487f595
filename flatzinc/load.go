package flatzinc

import (
	"context"
	"slices"

	"github.com/clingcon-go/clingcon-go/model"
)

// A loader makes the model of a document.
type loader struct {
	d       *document
	m       *model.Model
	options Options
	// modelLines has, for each of d.predicates, the line that its path leads to.
	// It is nil unless origins are kept.
	modelLines []int32
	// variables has what stands in the model for each declared one. For an
	// integer it is a literal only in form: its view is what counts.
	variables []model.Lit
	sets      []Set
	unbounded unbounded

	viewSlab slab[model.View]
	litSlab  slab[model.Lit]
	// Long arrays are converted once, however many constraints name them.
	sharedViews map[operand][]model.View
	sharedInts  map[operand][]int64
	equalsLits  map[assignment]model.Lit
}

func load(ctx context.Context, d *document, options Options) *Problem {
	d.symbols, d.stack = symbolTable{}, nil
	d.inferUniverses()
	m := model.New()
	l := &loader{
		d: d, m: m, options: options, unbounded: unbounded{m: m},
		sharedViews: map[operand][]model.View{}, sharedInts: map[operand][]int64{}, equalsLits: map[assignment]model.Lit{},
	}
	l.addVariables()
	l.addSets()
	m.Constraints = make([]model.Posted, 0, len(d.constraints)+1)
	if options.Name != "" {
		l.addSources()
	}
	if d.contradictory {
		m.Add(model.Clause{})
	}
	c := &Call{loader: l}
	var extended []constraintItem
	for i, item := range d.constraints {
		if i%4096 == 0 && ctx.Err() != nil {
			failAt(int(item.line), "%w", ctx.Err())
		}
		if d.predicates[item.predicate].extension != nil {
			extended = append(extended, item)
			continue
		}
		if added := c.build(item); options.Admit != nil {
			c.admit(added)
		}
	}
	p := &Problem{Model: m, Goal: d.solve.goal, Unbounded: l.unbounded.infer()}
	c.addObjective(d.solve)
	p.Warnings = c.addSearch(d.solve)
	for _, item := range d.outputs {
		p.Outputs = append(p.Outputs, c.output(item))
	}
	for _, item := range extended {
		c.build(item)
	}
	return p
}

func (c *Call) admit(added []model.Posted) {
	for _, p := range added {
		if err := c.options.Admit(p.Constraint); err != nil {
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
		l.unbounded.add(v, name, domain)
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
			set.Has[i] = l.m.NewBool()
		}
		l.sets = append(l.sets, Set{Optional: set})
	}
}

func (c *Call) addObjective(item solveItem) {
	if item.goal == Satisfy {
		return
	}
	c.name, c.line, c.args = "the objective", item.line, nil
	objective := c.numeric(noPosition, item.objective)
	if item.goal == Maximize {
		objective = objective.Neg()
	}
	c.m.Minimize(0, objective)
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
