package model

import (
	"cmp"
	"fmt"
	"slices"
)

// Check returns nil if a is a solution of the valid model m, and otherwise
// names what it violates. It uses definitions only, and no solver code.
func (m *Model) Check(a Assignment) error {
	if len(a) != len(m.Domains) {
		return fmt.Errorf("%d values for %d variables", len(a), len(m.Domains))
	}
	for v, d := range m.Domains {
		if !d.Contains(a[v]) {
			return fmt.Errorf("variable %d has the value %d, outside its domain", v, a[v])
		}
	}
	for i, p := range m.Constraints {
		if !p.Holds(a) {
			return fmt.Errorf("%s is violated", m.Describe(i))
		}
	}
	return m.checkStable(a)
}

// Holds reports whether the constraint and its condition agree under a.
func (p Posted) Holds(a Assignment) bool {
	if a.IsTrue(p.If) {
		return p.Constraint.Holds(a)
	}
	return !p.Iff || !p.Constraint.Holds(a)
}

// Levels returns one objective for each priority, the highest first.
func (m *Model) Levels() []Objective {
	sorted := slices.Clone(m.Objectives)
	slices.SortStableFunc(sorted, func(a, b Objective) int { return cmp.Compare(b.Priority, a.Priority) })
	var levels []Objective
	for _, o := range sorted {
		if len(levels) == 0 || levels[len(levels)-1].Priority != o.Priority {
			levels = append(levels, Objective{Priority: o.Priority})
		}
		last := &levels[len(levels)-1]
		last.Terms = append(last.Terms, o.Terms...)
	}
	return levels
}

// Cost returns the value of o under a.
func (o Objective) Cost(a Assignment) int64 {
	var cost int64
	for _, x := range o.Terms {
		cost += a.Value(x)
	}
	return cost
}
