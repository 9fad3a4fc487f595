package model

import (
	"cmp"
	"context"
	"fmt"
	"slices"
)

// Check returns nil if a is a solution of the valid model m, and otherwise
// names what it violates. It uses definitions only, and no solver code. Rows are left to
// [Model.CheckFloats].
func (m *Model) Check(a Assignment) error { return m.CheckContext(context.Background(), a) }

// CheckContext is [Model.Check], but returns the error of ctx if that ends first.
// Under disjunction a check can take as long as a search.
func (m *Model) CheckContext(ctx context.Context, a Assignment) error {
	if len(a) != len(m.Domains) {
		return fmt.Errorf("%d values for %d variables", len(a), len(m.Domains))
	}
	for v := range m.Domains {
		if err := m.checkDomain(Var(v), a); err != nil {
			return err
		}
	}
	for i := range m.Constraints {
		if err := m.checkConstraint(ctx, i, a); err != nil {
			return err
		}
	}
	return m.checkStable(ctx, a)
}

func (m *Model) checkDomain(v Var, a Assignment) error {
	if !m.Domains[v].Contains(a[v]) {
		return fmt.Errorf("variable %d has the value %d, outside its domain", v, a[v])
	}
	return nil
}

func (m *Model) checkConstraint(ctx context.Context, i int, a Assignment) error {
	if !m.Constraints[i].Holds(a) {
		return fmt.Errorf("%s is violated", m.Describe(i))
	}
	return ctx.Err()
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
		last.Sum = FloatSum{append(last.Sum.Floats, o.Sum.Floats...), append(last.Sum.Ints, o.Sum.Ints...)}
	}
	return levels
}

// Cost returns the value of the Terms of o under a.
func (o Objective) Cost(a Assignment) int64 {
	var cost int64
	for _, x := range o.Terms {
		cost += a.Value(x)
	}
	return cost
}
