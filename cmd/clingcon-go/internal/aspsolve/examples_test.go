package aspsolve_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/asptest"
)

const examples = "../../../../examples/asp"

func TestExampleModelCounts(t *testing.T) {
	t.Chdir(examples)
	asptest.Need(t, "clingo")
	for file, want := range map[string]int{"p1.lp": 20, "dont-care.lp": 13} {
		if answers := asptest.Solve(t, asptest.Config("", file)).Answers(0); len(answers) != want || len(slices.Compact(answers)) != want {
			t.Errorf("%s: got %q, want %d different ones", file, answers, want)
		}
	}
}

func TestExampleOptima(t *testing.T) {
	t.Chdir(examples)
	asptest.Need(t, "clingo")
	for name, want := range map[string]int64{"strip-packing": 5, "flow-shop": 18} {
		r := asptest.Solve(t, asptest.Config("", name+".lp", name+"-instance.lp"))
		if r.Result != "OPTIMUM FOUND" || !slices.Equal(r.Models.Costs, []int64{want}) {
			t.Errorf("%s: %s at %d, want %d", name, r.Result, r.Models.Costs, want)
		}
	}
}

func TestExampleIncrementalQueens(t *testing.T) {
	t.Chdir(examples)
	asptest.Need(t, "clingo")
	for _, file := range []string{"queens-growing.lp", "queens-retracting.lp", "queens-partial.lp"} {
		var counts []int
		for _, call := range asptest.Solve(t, asptest.Config("", file)).Call {
			counts = append(counts, len(call.Witnesses))
		}
		// Eight of the ten steps are satisfiable.
		if want := []int{1, 1, 0, 0, 2, 10, 4, 40, 92, 352}; !slices.Equal(counts, want) {
			t.Errorf("%s: the steps have %d models, want %d", file, counts, want)
		}
	}
}

func TestExampleScriptBisects(t *testing.T) {
	t.Chdir(examples)
	asptest.Need(t, "clingo")
	c := asptest.Config("", "bisect.lp")
	c.Models = 1
	stdout, stderr, _ := asptest.Run(t, c)
	if strings.Contains(stderr, "python support not available") {
		t.Skip("clingo has no Python")
	}
	if !strings.Contains(stdout, "The shortest schedule ends at 12\n") {
		t.Errorf("got %s%s", stdout, stderr)
	}
}
