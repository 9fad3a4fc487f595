package fznsolve_test

import (
	"context"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/casp"
	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/fznsolve"
	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
)

type answer struct {
	fznsolve.Outcome
	problem   *flatzinc.Problem
	solutions []fznsolve.Solution
}

func solve(t *testing.T, source string, all bool) (a answer) {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute) // only turns a hang into a failure
	defer cancel()
	var err error
	if a.problem, err = flatzinc.Read(ctx, strings.NewReader(source), flatzinc.Options{}); err == nil {
		a.Outcome, err = fznsolve.New(a.problem, casp.DefaultOptions()).Solve(ctx, all, func(s fznsolve.Solution) bool {
			a.solutions = append(a.solutions, s)
			return true
		})
	}
	if err != nil {
		t.Fatalf("%v in\n%s", err, source)
	}
	return a
}

func (a answer) last() fznsolve.Solution { return a.solutions[len(a.solutions)-1] }

// String has the last solution on one line, and how the search ended.
func (a answer) String() string {
	text := "none "
	if len(a.solutions) > 0 {
		text = string(a.problem.AppendSolution(nil, a.last().Values, a.last().Floats...))
		text = strings.NewReplacer(" ", "", ";\n", " ", flatzinc.EndOfSolution, "").Replace(text)
	}
	if a.Unbounded {
		return "unbounded"
	}
	if a.Exhausted {
		text += "complete "
	}
	if len(a.Warnings) > 0 {
		text += "warned"
	}
	return strings.TrimSpace(text)
}

// disagreement tells how an answer differs from that over the rationals, if it does.
func (a answer) disagreement(m *randomModel, tolerance float64) string {
	optimum := m.optimum(func([]int64) bool { return true })
	if len(a.solutions) == 0 {
		if optimum != nil {
			return "it found no solution"
		}
		return ""
	}
	var ints []int64
	for _, o := range a.problem.Outputs {
		for _, x := range o.Ints {
			ints = append(ints, a.last().Values.Value(x))
		}
	}
	if m.optimum(func(own []int64) bool { return slices.Equal(own, ints) }) == nil {
		return fmt.Sprint("no reals go with the integers ", ints)
	}
	want, _ := optimum.Float64()
	if got, _ := strconv.ParseFloat(a.last().Objective, 64); math.Abs(got-want) > tolerance*max(1, math.Abs(want)) {
		return fmt.Sprintf("the optimum is %v, not %v", want, got)
	}
	return ""
}

func TestFunctionsOfIntegersAreExact(t *testing.T) {
	for seed, end := modeltest.Seeds(200); seed < end; seed++ {
		m := newRandomModel(seed, 0)
		a := solve(t, m.text(), false)
		if fault := a.disagreement(m, 0); fault != "" || !a.Exhausted || a.Warnings != nil {
			t.Errorf("seed %d: %s\n%v\n%s", seed, fault, a, m.text())
		}
	}
}

func TestFreeFloatsAgreeWithRationals(t *testing.T) {
	for seed, end := modeltest.Seeds(400); seed < end; seed++ {
		m := newRandomModel(seed, 1+int(seed%(reals-1)))
		a := solve(t, m.text(), false)
		if fault := a.disagreement(m, 1e-6); fault != "" || !a.Exhausted || a.Warnings != nil {
			t.Errorf("seed %d: %s\n%v\n%s", seed, fault, a, m.text())
		}
	}
}

// In these, a strict row holds only where another is missed by a hair.
func TestStrictRowsGainNothingFromTolerance(t *testing.T) {
	for _, seed := range []uint64{2341, 2446, 5721, 6141, 7515, 8121, 8330} {
		m := newRandomModel(seed, 1+int(seed%(reals-1)))
		a := solve(t, m.text(), false)
		if fault := a.disagreement(m, 1e-6); fault != "" {
			t.Errorf("seed %d: %s\n%v\n%s", seed, fault, a, m.text())
		}
	}
}
