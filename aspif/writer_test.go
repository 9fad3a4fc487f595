package aspif

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/model"
)

func TestWrittenModelsReadBackWithTheSameSolutions(t *testing.T) {
	const large = 1 << 40
	x, y := model.Var(1), model.Var(2)
	a, b := model.Var(3).Lit(), model.Var(4).Lit()
	for _, c := range []model.Constraint{
		model.Clause{},
		model.Clause{Lits: []model.Lit{b.Not(), model.False}},
		model.Xor{},
		model.Xor{Lits: []model.Lit{a, b.Not(), model.True}},
		model.Linear{Terms: []model.View{x.View(), x.View(), y.Times(-1)}, Bound: 2 - large},
		model.Linear{Terms: []model.View{x.Times(large), b.Not().Times(large)}, Relation: model.Equal, Bound: large},
		model.Linear{Terms: []model.View{x.View(), model.Const(-1)}, Relation: model.NotEqual},
		model.Member{X: x.Times(-2).Plus(1), Set: model.Values(-1, 5)},
		model.Distinct{Views: []model.View{x.View(), y.View().Plus(-large)}},
		model.Distinct{Views: []model.View{x.View(), x.View()}},
	} {
		_, reifiable := c.(model.Reifiable)
		for _, p := range []model.Posted{{Constraint: c}, {Constraint: c, If: a.Not()}, {Constraint: c, If: a, Iff: reifiable}} {
			m := model.New()
			m.Domains = append(m.Domains, model.Values(0, 1, 3), model.Interval(large, large+1), model.Interval(0, 1), model.Interval(0, 1))
			m.Constraints = []model.Posted{p}
			m.Minimize(2, y.Times(-1), model.Const(7))
			shown := Step{
				Outputs:   []Output{{"a", a}, {"b", b.Not()}},
				Variables: []Variable{{"x(2)", x.View()}, {"x(10)", x.Times(-1)}},
			}
			var text strings.Builder
			if err := Write(&text, m, shown.Outputs, shown.Variables); err != nil {
				t.Fatal(err)
			}
			if got, err := readAll(text.String()); err != nil || got != strings.Join(answers(m, shown), " ") {
				t.Errorf("%+v: got %s, %v; want %s", p, got, err, answers(m, shown))
			}
		}
	}
}

func TestWrittenRulesReadBackWithTheSameSolutions(t *testing.T) {
	for seed, end := modeltest.Seeds(300); seed < end; seed++ {
		g := modeltest.New(seed, 16)
		g.Program(1 + g.IntN(4))
		var shown Step
		for v := range g.Model.Domains {
			shown.Outputs = append(shown.Outputs, Output{fmt.Sprint("a", v), model.Var(v).Lit()})
		}
		var text strings.Builder
		if err := Write(&text, g.Model, shown.Outputs, nil); err != nil {
			t.Fatal(err)
		}
		if got, err := readAll(text.String()); err != nil || got != strings.Join(answers(g.Model, shown), " ") {
			t.Fatalf("seed %d: got %s, %v for\n%s", seed, got, err, modeltest.Describe(g.Model))
		}
	}
}

func TestOtherConstraintsAreNotWritten(t *testing.T) {
	m := model.New()
	m.Add(model.Product{})
	if err := Write(io.Discard, m, nil, nil); !errors.Is(err, ErrUnwritable) {
		t.Errorf("got %v", err)
	}
}
