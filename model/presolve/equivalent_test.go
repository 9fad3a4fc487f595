package presolve_test

import (
	"fmt"
	"maps"
	"slices"

	"pgregory.net/rapid"

	"github.com/clingcon-go/clingcon-go/model"
	"github.com/clingcon-go/clingcon-go/model/presolve"
)

// solutions visits every solution of m. It backtracks as soon as a constraint
// fails, since splitting adds too many variables to try all assignments.
func solutions(m *model.Model, visit func(model.Assignment)) {
	completedBy := make([][]model.Posted, len(m.Domains))
	for _, c := range m.Constraints {
		last := c.If.Var()
		model.Scope(c.Constraint, func(x model.View) { last = max(last, x.Var) })
		completedBy[last] = append(completedBy[last], c)
	}
	a := make(model.Assignment, len(m.Domains))
	var extend func(v int)
	extend = func(v int) {
		if v == len(a) {
			if m.Check(a) == nil {
				visit(slices.Clone(a))
			}
			return
		}
		for a[v] = range m.Domains[v].All() {
			if !slices.ContainsFunc(completedBy[v], func(c model.Posted) bool { return !c.Holds(a) }) {
				extend(v + 1)
			}
		}
	}
	extend(0)
}

// checkEquivalent checks by brute force all that Run promises of r.
func checkEquivalent(t rapid.TB, m *model.Model, r *presolve.Result, frozen []model.Var) {
	t.Helper()
	outcome := func(m *model.Model, a model.Assignment, view func(model.Var) model.View) string {
		var values []int64
		for _, v := range frozen {
			values = append(values, a.Value(view(v)))
		}
		for _, o := range m.Levels() {
			values = append(values, o.Cost(a))
		}
		return fmt.Sprint(values)
	}
	want, got := map[string]bool{}, map[string]bool{}
	solutions(m, func(a model.Assignment) { want[outcome(m, a, model.Var.View)] = true })
	solutions(r.Model, func(a model.Assignment) {
		presolved := outcome(r.Model, a, r.View)
		a = r.Restore(a)
		if err := m.Check(a); err != nil {
			t.Fatalf("the restored %v: %v\npresolved: %+v", a, err, *r.Model)
		}
		if restored := outcome(m, a, model.Var.View); restored != presolved {
			t.Fatalf("%s was restored as %s\npresolved: %+v", presolved, restored, *r.Model)
		}
		got[presolved] = true
	})
	if !maps.Equal(got, want) {
		t.Fatalf("got the outcomes %v, want %v\npresolved: %+v", got, want, *r.Model)
	}
}
