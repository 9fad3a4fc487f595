package model_test

import (
	"slices"
	"testing"

	"pgregory.net/rapid"

	"github.com/clingcon-go/clingcon-go/model"
)

// satisfiesReduct reports whether subset is a model of the reduct of m under a.
func satisfiesReduct(m *model.Model, a, subset model.Assignment) bool {
	for _, r := range m.Rules {
		sum, bound := int64(0), int64(len(r.Body))
		if r.Weights != nil {
			bound = r.Bound
		}
		for i, l := range r.Body {
			switch {
			case !a.IsTrue(l) || !subset.IsTrue(l):
			case r.Weights != nil:
				sum += r.Weights[i]
			default:
				sum++
			}
		}
		holds := slices.ContainsFunc(r.Head, func(h model.Var) bool { return subset[h] == 1 })
		if r.Choice {
			holds = !slices.ContainsFunc(r.Head, func(h model.Var) bool { return subset[h] != a[h] })
		}
		if sum >= bound && !holds {
			return false
		}
	}
	return true
}

func TestCheckAcceptsExactlyTheStableModels(t *testing.T) {
	const atoms, booleans = 5, 6
	assignment := func(bits int) model.Assignment {
		a := model.Assignment{1}
		for i := range booleans {
			a = append(a, int64(bits>>i&1))
		}
		return a
	}
	rule := rapid.Custom(func(t *rapid.T) model.Rule {
		r := model.Rule{Choice: rapid.IntRange(0, 4).Draw(t, "kind") == 4}
		for _, h := range rapid.SliceOfN(rapid.Int32Range(1, atoms), 0, 3).Draw(t, "head") {
			r.Head = append(r.Head, model.Var(h))
		}
		for _, v := range rapid.SliceOfN(rapid.Int32Range(0, booleans), 0, 3).Draw(t, "body") {
			r.Body = append(r.Body, model.Var(v).Lit()^model.Lit(rapid.Int32Range(0, 3).Draw(t, "sign")/3))
		}
		if rapid.IntRange(0, 2).Draw(t, "weighted") == 2 {
			r.Weights = rapid.SliceOfN(rapid.Int64Range(0, 3), len(r.Body), len(r.Body)).Draw(t, "weights")
			r.Bound = rapid.Int64Range(-1, 4).Draw(t, "bound")
		}
		return r
	})
	rapid.Check(t, func(t *rapid.T) {
		m := model.New()
		for range atoms {
			m.NewAtom()
		}
		m.NewBool()
		m.Rules = rapid.SliceOfN(rule, 4, 12).Draw(t, "rules")
		for bits := range 1 << booleans {
			a := assignment(bits)
			stable := satisfiesReduct(m, a, a)
			for out := 1; out < 1<<atoms && stable; out++ {
				stable = out&bits != out || !satisfiesReduct(m, a, assignment(bits&^out))
			}
			if err := m.Check(a); (err == nil) != stable {
				t.Fatalf("%v: stable is %t, but Check says %v", a, stable, err)
			}
		}
	})
}
