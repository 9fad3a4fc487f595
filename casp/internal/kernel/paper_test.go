package kernel_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp/internal/kernel"
	"github.com/clingcon-go/clingcon-go/casp/internal/propagator/linear"
	"github.com/clingcon-go/clingcon-go/model"
)

// The examples of sections 3.3 and 3.4 of the paper.

// This is Table 1, for the view -5v+7.
func TestViewSharesTheOrderLiteralsOfItsVariable(t *testing.T) {
	s := kernel.New(kernel.DefaultSettings())
	v := s.NewInt(model.Interval(1, 5)).View()
	view := kernel.View{Var: v.Var.Neg(), Scale: 5, Offset: 7}
	for value, want := range map[int64]kernel.Lit{
		-18: s.AtMost(v, 4).Not(),
		-13: s.AtMost(v, 3).Not(),
		-8:  s.AtMost(v, 2).Not(),
		-3:  s.AtMost(v, 1).Not(),
		2:   kernel.True,
	} {
		if got := s.AtMost(view, value); got != want {
			t.Errorf("-5v+7 <= %d is the literal %d, want %d", value, got, want)
		}
	}
	if s.AtMost(v, 5) != kernel.True || s.Stats().OrderLiterals != 4 {
		t.Errorf("got %d order literals, want 4 and none for v <= 5", s.Stats().OrderLiterals)
	}
}

func TestHolesGetNoOrderLiterals(t *testing.T) {
	s := kernel.New(kernel.DefaultSettings())
	s.NewInt(model.Union(model.Range{Lo: 1, Hi: 3}, model.Range{Lo: 7, Hi: 12}, model.Range{Lo: 39, Hi: 42}))
	if got := s.Stats().OrderLiterals; got != 12 {
		t.Errorf("got %d order literals, want 12", got)
	}
}

func TestOrderLiteralsAreEvenlySpread(t *testing.T) {
	s := kernel.New(kernel.Settings{SpreadLiterals: 4, OrderClauses: true})
	v := s.NewInt(model.Union(model.Range{Lo: 1, Hi: 10}, model.Range{Lo: 90, Hi: 100})).View()
	if s.Stats().OrderLiterals != 4 || s.Stats().Clauses != 3 {
		t.Fatalf("got %+v, want 4 order literals and 3 clauses", s.Stats())
	}
	for _, value := range []int64{3, 8, 92, 97} {
		if s.AtMost(v, value); s.Stats().OrderLiterals != 4 {
			t.Fatalf("v <= %d was not made up front", value)
		}
	}
}

func TestTooWideAVariableGetsNoOrderLiteralsUpFront(t *testing.T) {
	s := kernel.New(kernel.Settings{SpreadLiterals: math.MaxUint64})
	if s.NewInt(model.Interval(-model.MaxValue, model.MaxValue)); s.Stats().OrderLiterals != 0 {
		t.Errorf("got %d order literals", s.Stats().OrderLiterals)
	}
}

// An example is σ => x + y <= 9 over 1..15, with x in 7..10 and y in 5..12.
type example struct {
	*kernel.Solver
	sigma kernel.Lit
	x, y  kernel.View
}

func newExample(strength linear.Strength) example {
	s := kernel.New(kernel.DefaultSettings())
	e := example{s, s.NewBool(), s.NewInt(model.Interval(1, 15)).View(), s.NewInt(model.Interval(1, 15)).View()}
	s.Under(e.sigma, func() { strength.Post(&s.Poster, new(linear.Sum).Add(1, e.x).Add(1, e.y), model.AtMost, 9) })
	s.Propagate()
	for _, bound := range []kernel.Fact{s.Leq(e.x, 10), s.Leq(e.y, 12), s.Geq(e.x, 7), s.Geq(e.y, 5)} {
		s.Decide(bound)
	}
	return e
}

func (e example) spell(nogood []kernel.Fact) string {
	var words []string
	for _, f := range nogood {
		word := fmt.Sprint(f)
		if v, bound, ok := f.Bound(); ok {
			word = fmt.Sprintf("%s>=%d", map[kernel.Var]string{e.x.Var: "x", e.y.Var: "y"}[v], bound)
		} else if f.Lit() == e.sigma {
			word = "σ"
		}
		words = append(words, word)
	}
	slices.Sort(words)
	return strings.Join(words, " ")
}

// This is Algorithm 5.
func TestNogoodOfATrueCondition(t *testing.T) {
	for strength, want := range map[linear.Strength]string{
		1: "x>=7 y>=5 σ",
		2: "x>=7 y>=5 σ",
		3: "x>=5 y>=5 σ",
		4: "x>=5 y>=5 σ",
	} {
		e := newExample(strength)
		e.Decide(kernel.Holds(e.sigma))
		if e.Propagate() != kernel.Conflict {
			t.Errorf("strength %d: no conflict", strength)
		} else if got := e.spell(e.ConflictNogood()); got != want {
			t.Errorf("strength %d: got %s, want %s", strength, got, want)
		}
	}
}

// This is Algorithm 6.
func TestNogoodOfAnOpenCondition(t *testing.T) {
	for strength, want := range map[linear.Strength]string{
		1: "none",
		2: "x>=7 y>=5 σ",
		3: "x>=7 y>=5 σ",
		4: "x>=5 y>=5 σ",
	} {
		e, got := newExample(strength), "none"
		if e.Propagate() == kernel.Fixpoint && e.IsFalse(e.sigma) {
			got = e.spell(e.NogoodOf(e.sigma.Not()))
		}
		if got != want {
			t.Errorf("strength %d: got %s, want %s", strength, got, want)
		}
	}
}
