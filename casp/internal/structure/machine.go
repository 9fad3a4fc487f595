package structure

import (
	"slices"

	"github.com/clingcon-go/clingcon-go/internal/exact"
	"github.com/clingcon-go/clingcon-go/internal/graph"
	"github.com/clingcon-go/clingcon-go/model"
)

// A Machine is tasks that disjunctions keep apart, pair by pair. It is a guide for search: a few
// pairs may be missing, as those of one job often are.
type Machine struct {
	// Tasks have a demand of 1 where they are present.
	Tasks []model.Task
	// Lanes, unless nil, keeps only those apart that have the same value there.
	Lanes []model.View
	// Setups, unless nil, has the time between each task and each other, beyond the first one's duration.
	Setups *Matrix
}

// Machines returns those of the model.
func (s *Structure) Machines() []Machine { return s.machines.get(s.Model, s.findMachines) }

// An ordering says that one variable ends, after a gap and perhaps a length, before another starts.
type ordering struct {
	sums       [2]model.View
	after      model.Var
	gap        int64
	constraint int
}

// length returns what the ordering adds to a start, if that is on its left side.
func (o ordering) length(start model.Var) (model.View, bool) {
	for i, x := range o.sums {
		if x == start.View() {
			return o.sums[1-i], true
		}
	}
	return model.View{}, false
}

// readOrdering reads that the terms are at most a bound.
func readOrdering(m *model.Model, terms []model.View, bound int64) (o ordering, ok bool) {
	if len(terms) < 2 || len(terms) > 3 || exact.Abs(bound) > Moderate {
		return o, false
	}
	o.gap = -bound
	after := -1
	for i, x := range terms {
		if exact.Abs(x.Offset) > Moderate {
			return o, false
		}
		if o.gap += x.Offset; x.Coef == -1 && (after < 0 || m.Domains[x.Var].Size() > m.Domains[terms[after].Var].Size()) {
			after = i
		}
	}
	if after < 0 {
		return o, false
	}
	for i, x := range slices.Delete(slices.Clone(terms), after, after+1) {
		o.sums[i] = x.Var.Times(x.Coef)
	}
	o.after = terms[after].Var
	return o, true
}

// A party is a task as disjunctions name it.
type party struct {
	start        model.Var
	length, lane model.View
	present      model.Lit
}

// A disjunction keeps two parties apart, unless one of some literals is true.
type disjunction struct {
	parties [2]party
	gaps    [2]int64
	excuses []model.Lit
	// conditions has that of each order, sides its constraint, and clause the one that asks for either, or -1.
	conditions [2]model.Lit
	sides      [2]int
	clause     int
	// isPlain tells that it has nothing but those.
	isPlain bool
}

func (s *Structure) disjunctions() []disjunction { return s.pairs.get(s.Model, findDisjunctions) }

func findDisjunctions(m *model.Model) (found []disjunction) {
	const longest = 6
	orderings, differing := map[model.Lit]ordering{}, map[model.Lit][2]model.View{}
	var conditions []model.Lit
	for i, p := range m.Constraints {
		c, ok := p.Constraint.(model.Linear)
		switch {
		case !ok || p.If == model.True:
		case c.Relation == model.AtMost:
			if o, ok := readOrdering(m, c.Terms, c.Bound); ok {
				o.constraint = i
				orderings[p.If], conditions = o, append(conditions, p.If)
			}
		case len(c.Terms) == 2 && c.Relation == model.NotEqual:
			differing[p.If] = [2]model.View{c.Terms[0], c.Terms[1].Neg().Plus(c.Bound)}
		case len(c.Terms) == 2 && p.Iff:
			differing[p.If.Not()] = [2]model.View{c.Terms[0], c.Terms[1].Neg().Plus(c.Bound)}
		}
	}
	read := func(lits []model.Lit, clause int) {
		var sides []ordering
		d := disjunction{clause: clause, isPlain: len(lits) == 2}
		for _, l := range lits {
			if o, ok := orderings[l]; ok && len(sides) < 2 {
				d.conditions[len(sides)], d.sides[len(sides)] = l, o.constraint
				sides = append(sides, o)
			} else if lanes, ok := differing[l]; ok {
				d.parties[0].lane, d.parties[1].lane = lanes[0], lanes[1]
			} else {
				d.excuses = append(d.excuses, l)
			}
		}
		isPair := len(sides) == 2 && len(d.excuses) <= 2
		for i := 0; isPair && i < 2; i++ {
			d.parties[i].start, d.gaps[i] = sides[1-i].after, sides[i].gap
			d.parties[i].length, isPair = sides[i].length(sides[1-i].after)
		}
		if isPair {
			found = append(found, d)
		}
	}
	for _, l := range conditions {
		if !l.Negated() {
			read([]model.Lit{l, l.Not()}, -1)
		}
	}
	for i, p := range m.Constraints {
		if c, ok := p.Constraint.(model.Clause); ok && p.If == model.True && len(c.Lits) <= longest && len(orderings) > 0 {
			read(c.Lits, i)
		}
	}
	attribute(found)
	return found
}

// attribute gives each excuse and lane to the party that it most often goes with.
func attribute(disjunctions []disjunction) {
	type meeting struct{ other, start model.Var }
	met := map[meeting]int{}
	for _, d := range disjunctions {
		for _, p := range d.parties {
			for _, l := range d.excuses {
				met[meeting{l.Var(), p.start}]++
			}
			for _, q := range d.parties {
				if q.lane.Coef != 0 {
					met[meeting{q.lane.Var, p.start}]++
				}
			}
		}
	}
	for i := range disjunctions {
		a, b := &disjunctions[i].parties[0], &disjunctions[i].parties[1]
		leaning := func(v model.Var) int { return met[meeting{v, a.start}] - met[meeting{v, b.start}] }
		if leaning(a.lane.Var) < leaning(b.lane.Var) {
			a.lane, b.lane = b.lane, a.lane
		}
		if a.lane.Coef < 0 {
			a.lane, b.lane = a.lane.Neg(), b.lane.Neg()
		}
		a.lane, b.lane = a.lane.Plus(-a.lane.Offset), b.lane.Plus(-a.lane.Offset)
		absent := append(slices.Clip(disjunctions[i].excuses), model.False, model.False)
		if leaning(absent[0].Var()) < leaning(absent[1].Var()) {
			a, b = b, a
		}
		a.present, b.present = absent[0].Not(), absent[1].Not()
	}
}

func (s *Structure) findMachines(*model.Model) (machines []Machine) {
	numbers := map[party]int32{}
	var parties []party
	var edges [][2]int32
	gaps := map[[2]int32]int64{}
	isImplied := s.exclusions()
	for _, d := range s.disjunctions() {
		if isImplied(d.parties[0].start, d.parties[1].start) {
			continue
		}
		var edge [2]int32
		for i, p := range d.parties {
			if _, isKnown := numbers[p]; !isKnown {
				numbers[p], parties = int32(len(parties)), append(parties, p)
			}
			edge[i] = numbers[p]
		}
		edges, gaps[edge], gaps[[2]int32{edge[1], edge[0]}] = append(edges, edge), d.gaps[0], d.gaps[1]
	}
	for _, members := range graph.NearCliques(len(parties), edges) {
		machines = append(machines, newMachine(members, parties, gaps))
	}
	return machines
}

// exclusions returns a test for two starts whose tasks a resource keeps apart anyway.
func (s *Structure) exclusions() func(a, b model.Var) bool {
	type claim struct {
		resource     int
		demand, room int64
	}
	claims := map[model.Var][]claim{}
	for i, r := range s.Resources() {
		_, capacity, _ := s.Model.Bounds(r.Capacity)
		for _, t := range r.Tasks {
			if least, _, _ := s.Model.Bounds(t.Demand); least > 0 && capacity > 1 && r.If == model.True {
				claims[t.Start.Var] = append(claims[t.Start.Var], claim{i, least, capacity - least})
			}
		}
	}
	return func(a, b model.Var) bool {
		return slices.ContainsFunc(claims[a], func(own claim) bool {
			return slices.ContainsFunc(claims[b], func(other claim) bool { return other.resource == own.resource && other.demand > own.room })
		})
	}
}

// newMachine takes the least gap after each task for its duration.
func newMachine(members []int32, parties []party, gaps map[[2]int32]int64) Machine {
	var m Machine
	setups := newMatrix(len(members), 0)
	for i, a := range members {
		p, least := parties[a], int64(Moderate)
		for _, b := range members {
			if gap, ok := gaps[[2]int32{a, b}]; ok {
				least = min(least, gap)
			}
		}
		for k, b := range members {
			if gap := gaps[[2]int32{a, b}]; gap > least && gap != 0 {
				setups.Row(i)[k], m.Setups = gap-least, &setups
			}
		}
		m.Tasks = append(m.Tasks, model.Task{Start: p.start.View(), Duration: p.length.Plus(least), Demand: presence(p.present)})
		m.Lanes = append(m.Lanes, p.lane)
	}
	if !slices.ContainsFunc(m.Lanes, func(x model.View) bool { return x.Coef != 0 }) {
		m.Lanes = nil
	}
	return m
}

func presence(l model.Lit) model.View {
	if l == model.True {
		return model.Const(1)
	}
	return l.View()
}
