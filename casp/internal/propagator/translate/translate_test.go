package translate

import (
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/internal/terms"
	"github.com/clingcon-go/clingcon-go/model"
)

func newTranslator() (*Translator, *kernel.Solver) {
	s := kernel.New(kernel.Settings{ReduceInterval: 2000})
	return &Translator{Solver: &s.Poster, Threshold: -1}, s
}

func (t *Translator) newTerm(coef int64, d model.Domain) kernel.View {
	x := t.Solver.NewInt(d)
	if coef < 0 {
		return kernel.View{Var: x.Neg(), Scale: -coef}
	}
	return kernel.View{Var: x, Scale: coef}
}

func TestNogoodsAndTheirRedundancy(t *testing.T) {
	x := term{kernel.View{Scale: 1}, model.Interval(0, 3)}
	y := term{kernel.View{Scale: 5}, model.Values(0, 1, 4)}
	var got []string
	for n, redundant := range newInequality([]term{x, y}, 6).nogoods(true) {
		got = append(got, fmt.Sprint(n, redundant))
	}
	if want := []string{"[0 20] false", "[1 20] true", "[2 5] false", "[3 5] true"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestThresholdAndSorting(t *testing.T) {
	for _, test := range []struct {
		threshold int64
		order     terms.Order
		want      bool
	}{
		{6, terms.Order{}, false},
		{7, terms.Order{}, true},
		{7, terms.Order{DescendDomain: true}, false},
		{301, terms.Order{DescendDomain: true}, true},
		{-1, terms.Order{DescendDomain: true}, true},
	} {
		tr, _ := newTranslator()
		tr.Threshold, tr.Order = test.threshold, test.order
		sum := []kernel.View{tr.newTerm(1, model.Interval(1, 100)), tr.newTerm(1, model.Interval(1, 2)), tr.newTerm(1, model.Interval(1, 3))}
		if got, err := tr.Linear(sum, model.AtMost, 50); got != test.want || err != nil {
			t.Errorf("%+v: got %v, %v", test, got, err)
		}
	}
}

func TestTooLargeIsRefusedBeforeItIsBuilt(t *testing.T) {
	for _, n := range []int{2, 12} {
		tr, _ := newTranslator()
		var sum []kernel.View
		for range n {
			sum = append(sum, tr.newTerm(1, model.Interval(0, 1<<30)))
		}
		_, err := tr.Linear(sum, model.AtMost, 1<<30)
		if err == nil || !strings.HasPrefix(err.Error(), "--translate-constraints") || tr.Solver.Stats().OrderLiterals > 0 {
			t.Errorf("%d terms: got %v and %d order literals", n, err, tr.Solver.Stats().OrderLiterals)
		}
	}
}

// count returns the number of total assignments for each value of the views.
func count(s *kernel.Solver, views []kernel.View) map[string]int {
	counts := map[string]int{}
	var search func()
	search = func() {
		if s.Propagate() == kernel.Conflict {
			return
		}
		fact, open := s.MostActive()
		if !open {
			var values []int64
			for _, x := range views {
				values = append(values, s.Lower(x))
			}
			counts[fmt.Sprint(values)]++
			return
		}
		for _, branch := range []kernel.Fact{fact, fact.Not()} {
			level := s.Level()
			s.Decide(branch)
			search()
			s.Backtrack(level)
		}
	}
	search()
	return counts
}

func TestTranslationHasEachSolutionOnce(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		tr, s := newTranslator()
		tr.CheckRedundancy, tr.Order = rapid.Bool().Draw(t, "check"), rapid.Make[terms.Order]().Draw(t, "order")
		condition := s.NewBool()
		views := []kernel.View{s.IntOf(condition)}
		for range rapid.IntRange(0, 3).Draw(t, "terms") {
			coef := rapid.SampledFrom([]int64{1, -1, 2, -3, 7}).Draw(t, "coef")
			values := rapid.SliceOfN(rapid.Int64Range(-4, 4), 1, 4).Draw(t, "values")
			views = append(views, tr.newTerm(coef, model.Values(values...)).Plus(rapid.Int64Range(-2, 2).Draw(t, "offset")))
		}
		relation := model.Relation(rapid.IntRange(0, 2).Draw(t, "relation"))
		bound := rapid.Int64Range(-8, 8).Draw(t, "bound")

		want := map[string]int{}
		var extend func(values []int64)
		extend = func(values []int64) {
			if len(values) < len(views) {
				for v := range s.Values(views[len(values)]) {
					extend(append(values, v))
				}
				return
			}
			c := model.Linear{Relation: relation, Bound: bound}
			for _, v := range values[1:] {
				c.Terms = append(c.Terms, model.Const(v))
			}
			if values[0] == 0 || c.Holds(model.Assignment{1}) {
				want[fmt.Sprint(values)] = 1
			}
		}
		extend(nil)

		s.Under(condition, func() {
			if done, err := tr.Linear(views[1:], relation, bound); !done || err != nil {
				t.Fatalf("got %v, %v", done, err)
			}
		})
		if got := count(s, views); !reflect.DeepEqual(got, want) {
			t.Fatalf("got %v, want %v", got, want)
		}
	})
}
