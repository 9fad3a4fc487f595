package model_test

import (
	"context"
	"errors"
	"slices"
	"testing"
	"time"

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
	var all []int
	for bits := range 1 << booleans {
		all = append(all, bits)
	}
	rapid.Check(t, func(t *rapid.T) {
		m := model.New()
		for range atoms {
			m.NewAtom()
		}
		m.NewBool()
		m.Rules = rapid.SliceOfN(rule, 4, 12).Draw(t, "rules")
		m.Add(model.Clause{Lits: []model.Lit{model.Var(1).Lit(), model.Var(booleans).Lit()}})
		var checker *model.Checker
		for _, bits := range append(rapid.Permutation(all).Draw(t, "order"), all...) {
			a := assignment(bits)
			stable := satisfiesReduct(m, a, a) && a[1]+a[booleans] > 0
			for out := 1; out < 1<<atoms && stable; out++ {
				stable = out&bits != out || !satisfiesReduct(m, a, assignment(bits&^out))
			}
			if err := m.Check(a); (err == nil) != stable {
				t.Fatalf("%v: stable is %t, but Check says %v", a, stable, err)
			}
			if checker == nil {
				checker, _ = model.NewChecker(context.Background(), m, a)
				continue
			}
			before := slices.Clone(checker.Values())
			for v, value := range a {
				checker.Set(model.Var(v), value)
			}
			if err := checker.Check(context.Background()); (err == nil) != stable || !stable && !slices.Equal(checker.Values(), before) {
				t.Fatalf("%v after %v: stable is %t, but the checker says %v and holds %v", a, before, stable, err, checker.Values())
			}
		}
	})
}

// saturated returns a program whose one stable model has all atoms, since there
// are more pigeons than holes.
func saturated(holes int) (*model.Model, model.Assignment) {
	m := model.New()
	clash := m.NewAtom()
	guests := make([][]model.Lit, holes)
	for range holes + 1 {
		places := make([]model.Var, holes)
		for h := range places {
			places[h] = m.NewAtom()
			guests[h] = append(guests[h], places[h].Lit())
			m.Rules = append(m.Rules, model.Rule{Head: places[h : h+1], Body: []model.Lit{clash.Lit()}})
		}
		m.Rules = append(m.Rules, model.Rule{Head: places})
	}
	for _, lits := range guests {
		m.Rules = append(m.Rules, model.Rule{Head: []model.Var{clash}, Body: lits, Weights: slices.Repeat([]int64{1}, len(lits)), Bound: 2})
	}
	return m, slices.Repeat(model.Assignment{1}, len(m.Domains))
}

func TestAStoppedCheckOfMinimalityDoesNotPass(t *testing.T) {
	if m, a := saturated(5); m.Check(a) != nil {
		t.Error(m.Check(a))
	}
	ctx, cancel := context.WithTimeout(t.Context(), 20*time.Millisecond)
	defer cancel()
	if m, a := saturated(30); !errors.Is(m.CheckContext(ctx, a), context.DeadlineExceeded) {
		t.Error("the check did not end with its context")
	}
}
