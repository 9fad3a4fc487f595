package unbounded_test

import (
	"math"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/internal/unbounded"
	"github.com/clingcon-go/clingcon-go/model"
)

type problem struct {
	*model.Model
	*unbounded.Variables
	x, y, z model.View
}

func newProblem() problem {
	p := problem{Model: model.New()}
	p.Variables = unbounded.New(p.Model)
	for _, x := range []*model.View{&p.x, &p.y, &p.z} {
		*x = p.NewInt(model.Interval(-model.MaxValue, model.MaxValue)).View()
		p.Variables.Add(x.Var, "x", model.Interval(math.MinInt64, math.MaxInt64))
	}
	return p
}

func (p problem) atMost(bound int64, terms ...model.View) {
	p.Model.Add(model.Linear{Terms: terms, Bound: bound})
}

func TestBoundsFollowAlongAChain(t *testing.T) {
	p := newProblem()
	p.atMost(0, p.z, p.y.Neg())
	p.atMost(1, p.y.Var.Times(2), p.x.Neg())
	p.atMost(10, p.x)
	if err := p.Infer(t.Context()); err != nil {
		t.Fatal(err)
	}
	if lo, hi := p.Variables.Bounds(p.z); lo != -math.MaxInt64 || hi != 5 {
		t.Errorf("got %d..%d", lo, hi)
	}
}

func TestOnlyWhatHoldsBeyondTheCutIsAVerdict(t *testing.T) {
	for name, c := range map[string]struct {
		post func(problem)
		want unbounded.Effect
	}{
		"a cycle of differences": {func(p problem) { p.atMost(-1, p.x, p.y.Neg()); p.atMost(0, p.y, p.x.Neg()) }, unbounded.None},
		"an optimum at a bound":  {func(p problem) { p.atMost(-3, p.x.Neg()); p.Minimize(0, p.x) }, unbounded.None},
		"an endless objective":   {func(p problem) { p.atMost(0, p.y, p.x.Neg()); p.Minimize(0, p.x) }, unbounded.Reached},
		"a negative square": {func(p problem) {
			p.Model.Add(model.Product{X: p.x, Y: p.x, Result: p.y})
			p.atMost(-1, p.y)
		}, unbounded.None},
		"a square beyond the cut": {func(p problem) {
			p.Model.Add(model.Product{X: p.x, Y: p.x, Result: p.y})
			p.atMost(-1<<40, p.x.Neg())
		}, unbounded.Possible},
		"multiples beyond the cut": {func(p problem) {
			p.atMost(-1<<30, p.x.Neg())
			p.atMost(0, p.x.Var.Times(1<<20), p.y.Neg())
			p.atMost(0, p.y.Var.Times(1<<20), p.z.Neg())
		}, unbounded.Possible},
	} {
		solve := func(m *model.Model) casp.Result {
			result, err := casp.New(m, casp.Options{FreeSearch: true}).Solve(t.Context(), casp.Query{}, nil)
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			return result
		}
		p := newProblem()
		c.post(p)
		if err := p.Infer(t.Context()); err != nil {
			t.Fatal(err)
		}
		search := unbounded.Search{Best: solve(p.Model).Last.Values}
		if got := p.Effect(t.Context(), search, func(m *model.Model) bool { return solve(m).Solutions == 0 }); got != c.want {
			t.Errorf("%s: the effect is %d, want %d", name, got, c.want)
		}
	}
}
