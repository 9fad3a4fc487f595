package cp_test

import (
	"bytes"
	"errors"
	"math"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cp"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/verify"
)

func saved(t *testing.T, m *cp.Model) *flatzinc.Problem {
	t.Helper()
	var text strings.Builder
	if err := m.WriteFlatZinc(&text); err != nil {
		t.Fatal(err)
	}
	p, err := flatzinc.Read(t.Context(), strings.NewReader(text.String()), flatzinc.Options{Name: "saved.fzn"})
	if err != nil {
		t.Fatalf("%v in\n%s", err, &text)
	}
	return p
}

func countSaved(t *testing.T, m *cp.Model) int {
	t.Helper()
	p := saved(t, m)
	r, err := casp.New(p.Model, casp.Options{}).Solve(t.Context(), casp.Query{Mode: casp.All, Project: p.OutputVars()}, nil)
	if err != nil {
		t.Fatal(err)
	}
	return int(r.Solutions)
}

func replayed(t *testing.T, m *cp.Model) string {
	t.Helper()
	p := saved(t, m)
	r, err := casp.New(p.Model, casp.Options{}).Solve(t.Context(), casp.Query{}, nil)
	if err != nil || r.Solutions == 0 {
		t.Fatalf("got %+v, %v", r, err)
	}
	return strings.ReplaceAll(string(p.AppendSolution(nil, r.Last.Values, r.Last.Floats...)), "\n", " ")
}

func TestFlatZincKeepsNamesHintsAndOrder(t *testing.T) {
	m := cp.NewModel()
	x, b := m.Ints("night shift", 2, 0, 9), m.Bool("var")
	m.IntIn("var", 3, 1<<50)
	m.Int("it's\n", 5, 5)
	m.Add(cp.Gt(x[0], x[1])).Named(`say "a;b"`, 1)
	m.Hint(x[0], 7)
	m.Hint(x[1], 4)
	m.Hint(b, 1)
	if got, want := replayed(t, m), "'night shift[0]' = 7; 'night shift[1]' = 4; '_var' = true; '_var#2' = 3; it_s_ = 5; ---------- "; got != want {
		t.Errorf("got %q", got)
	}
	if read := saved(t, m).Model; !strings.Contains(read.Describe(len(read.Constraints)-1), `"say \"a;b\"[1]"`) {
		t.Errorf("the constraint is %s", read.Describe(len(read.Constraints)-1))
	}
	m.ClearHints()
	m.Search(cp.Branch(x, cp.InputOrder, cp.Highest))
	if got := replayed(t, m); !strings.HasPrefix(got, "'night shift[0]' = 9; 'night shift[1]' = 8;") {
		t.Errorf("got %q", got)
	}
}

func TestFlatZincKeepsRulesFloatsAndObjectives(t *testing.T) {
	m := cp.NewModel()
	a, b, y := m.Atoms("a", 2), m.Bool("b"), m.Float("y", 0, math.Inf(1))
	m.Rule(a[0], a[1])
	m.Rule(a[1], a[0])
	m.Rule(a[1], b.Not())
	m.Add(a[0])
	m.Add(cp.Le(y.Plus(a[1]), 3.5))
	m.Maximize(cp.Add(b, 2))
	m.Minimize(y.Times(-2))
	if got, want := replayed(t, m), "'a[0]' = true; 'a[1]' = true; b = false; y = 2.5; objective = 2; 'objective#2' = -5.0; ---------- "; got != want {
		t.Errorf("got %q", got)
	}
}

func TestProofsHoldForTheModelAndItsFile(t *testing.T) {
	m := cp.NewModel()
	x := m.Ints("x", 4, 0, 5)
	m.Add(cp.AllDifferent(x...))
	limit := m.Add(cp.Le(cp.Sum(x...), 9))
	m.Maximize(cp.Dot([]int{1, 2, 3, 4}, x))
	for bound, want := range map[int]cp.Status{9: cp.Optimal, 5: cp.Infeasible} {
		limit.Replace(cp.Le(cp.Sum(x...), bound))
		var proof bytes.Buffer
		claimed, err := m.Solve(t.Context(), cp.Proof(&proof))
		shown, refusal := m.Verify(t.Context(), bytes.NewReader(proof.Bytes()))
		if err != nil || refusal != nil || claimed.Status != want || shown.Status != want || want == cp.Optimal && (shown.Objective() != 31 || claimed.Int(x[3]) != 5) {
			t.Fatalf("claimed %+v, %v; shown %+v, %v", claimed, err, shown, refusal)
		}
		if _, err := verify.Proof(t.Context(), saved(t, m).Model, bytes.NewReader(proof.Bytes()), nil); err != nil {
			t.Error(err)
		}
		limit.Replace(cp.Le(cp.Sum(x...), 10))
		if _, err := m.Verify(t.Context(), &proof); !errors.Is(err, verify.ErrOtherModel) {
			t.Errorf("for another model: %v", err)
		}
	}
}
