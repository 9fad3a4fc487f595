package model

import (
	"context"

	"github.com/clingcon-go/clingcon-go/internal/graph"
)

// A Checker holds a solution of a model, and checks the next by what differs:
// only the constraints and rules that read a changed variable can fail, and only
// the loops that those rules helped to derive can become unfounded.
type Checker struct {
	model  *Model
	values Assignment
	// changes has the old value of each variable that was set since the last check.
	changes []change
	index   *checkIndex
}

type change struct {
	variable Var
	old      int64
}

// NewChecker checks a as [Model.CheckContext] does, and then owns it. The model
// must not grow while the checker is in use.
func NewChecker(ctx context.Context, m *Model, a Assignment) (*Checker, error) {
	if err := m.CheckContext(ctx, a); err != nil {
		return nil, err
	}
	return &Checker{model: m, values: a}, nil
}

// Values returns the checker's own assignment, which only Set may change.
func (c *Checker) Values() Assignment { return c.values }

// Set gives a variable its value in the next solution.
func (c *Checker) Set(v Var, value int64) {
	if old := c.values[v]; old != value {
		c.changes, c.values[v] = append(c.changes, change{v, old}), value
	}
}

// Check is [Model.CheckContext] for the values that were set. On any error it goes
// back to the last solution.
func (c *Checker) Check(ctx context.Context) error {
	err := c.checkChanges(ctx)
	for i := len(c.changes) - 1; err != nil && i >= 0; i-- {
		c.values[c.changes[i].variable] = c.changes[i].old
	}
	if c.changes = c.changes[:0]; err != nil {
		c.index.forgetDerivations()
	}
	return err
}

func (c *Checker) checkChanges(ctx context.Context) error {
	m, a := c.model, c.values
	if c.index == nil {
		c.index = newCheckIndex(m)
	}
	x := c.index
	defer x.clear()
	for _, changed := range c.changes {
		if err := m.checkDomain(changed.variable, a); err != nil {
			return err
		}
		x.touch(m, changed.variable)
	}
	for _, i := range x.constraints.members {
		if err := m.checkConstraint(ctx, int(i), a); err != nil {
			return err
		}
	}
	for _, component := range x.components.members {
		for _, atom := range x.atomsOf.Of(component) {
			x.atoms = append(x.atoms, atom)
			for _, i := range x.deriving.Of(int32(atom)) {
				x.rules.add(i)
				// A rule with several heads may be founding another component.
				x.reduct.founding[i] = len(m.Rules[i].Head) > 1
			}
		}
	}
	x.reduct.doubt(x.atoms, a)
	defer x.reduct.clear(x.atoms)
	for _, i := range x.rules.members {
		if err := x.reduct.include(m, int(i), a); err != nil {
			return err
		}
	}
	return x.reduct.checkMinimal(ctx, x.atoms)
}

// A checkIndex tells what a variable bears on.
type checkIndex struct {
	// constraining has the constraints on each variable, reading the rules whose
	// truth or support it can change, and deriving those with it in the head.
	constraining, reading, deriving graph.Lists[int32]
	// componentOf numbers, from 1, the strongly connected components of the atoms'
	// positive dependencies. Each unfounded set has one within a component.
	componentOf []int32
	atomsOf     graph.Lists[Var]

	// These are what the present check has to look at.
	constraints, rules, components numberSet
	atoms                          []Var
	reduct                         *reduct
}

func newCheckIndex(m *Model) *checkIndex {
	x := &checkIndex{constraints: newNumberSet(len(m.Constraints)), rules: newNumberSet(len(m.Rules)), reduct: newReduct(m)}
	x.constraining = graph.NewLists(len(m.Domains), func(add func(v, constraint int32)) {
		for i, p := range m.Constraints {
			add(int32(p.If.Var()), int32(i))
			Scope(p.Constraint, func(operand View) { add(int32(operand.Var), int32(i)) })
		}
	})
	x.deriving = graph.NewLists(len(m.Domains), func(add func(v, rule int32)) {
		for i, r := range m.Rules {
			for _, atom := range r.Head {
				add(int32(atom), int32(i))
			}
		}
	})
	x.reading = graph.NewLists(len(m.Domains), func(add func(v, rule int32)) {
		for i, r := range m.Rules {
			for _, l := range r.Body {
				add(int32(l.Var()), int32(i))
			}
			for j := 0; j < len(r.Head) && !r.Choice; j++ {
				add(int32(r.Head[j]), int32(i))
			}
		}
	})
	x.findComponents(m)
	x.forgetDerivations()
	return x
}

func (x *checkIndex) forgetDerivations() {
	for i := range x.reduct.founding {
		x.reduct.founding[i] = true
	}
}

// findComponents walks a graph in which a variable points to its rules, and a rule,
// numbered after the variables, to its positive body.
func (x *checkIndex) findComponents(m *Model) {
	variables := int32(len(m.Domains))
	walk := graph.NewComponents(len(m.Domains)+len(m.Rules), func(node, i int32) (int32, bool) {
		if node < variables {
			if rules := x.deriving.Of(node); int(i) < len(rules) {
				return variables + rules[i], true
			}
		} else if body := m.Rules[node-variables].Body; int(i) < len(body) {
			if body[i].Negated() {
				return -1, true
			}
			return int32(body[i].Var()), true
		}
		return 0, false
	})
	all, count := make([]int32, len(m.Domains)+len(m.Rules)), int32(0)
	x.componentOf = make([]int32, variables)
	for _, atom := range m.Atoms {
		walk.From(int32(atom), func(nodes []int32) {
			count++
			for _, node := range nodes {
				all[node] = count
			}
		})
		x.componentOf[atom] = all[atom]
	}
	x.components = newNumberSet(int(count) + 1)
	x.atomsOf = graph.NewLists(int(count)+1, func(add func(component int32, atom Var)) {
		for _, atom := range m.Atoms {
			add(all[atom], atom)
		}
	})
}

func (x *checkIndex) touch(m *Model, v Var) {
	x.constraints.addAll(x.constraining.Of(int32(v)))
	x.components.add(x.componentOf[v])
	for _, i := range x.reading.Of(int32(v)) {
		if x.rules.add(i) && x.reduct.founding[i] {
			for _, atom := range m.Rules[i].Head {
				x.components.add(x.componentOf[atom])
			}
		}
	}
}

func (x *checkIndex) clear() {
	x.constraints.clear()
	x.rules.clear()
	x.components.clear()
	x.atoms = x.atoms[:0]
}

// A numberSet is cleared in the time of its members.
type numberSet struct {
	has     []bool
	members []int32
}

func newNumberSet(size int) numberSet { return numberSet{has: make([]bool, size)} }

// add reports whether n is new.
func (s *numberSet) add(n int32) bool {
	if s.has[n] {
		return false
	}
	s.has[n], s.members = true, append(s.members, n)
	return true
}

func (s *numberSet) addAll(numbers []int32) {
	for _, n := range numbers {
		s.add(n)
	}
}

func (s *numberSet) clear() {
	for _, n := range s.members {
		s.has[n] = false
	}
	s.members = s.members[:0]
}
