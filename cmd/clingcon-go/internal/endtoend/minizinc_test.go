package endtoend

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/flatzinc"
	"github.com/clingcon-go/clingcon-go/model"
)

func TestExamples(t *testing.T) {
	if got := mustRun(t, home, program, "../../../../examples/coins.fzn"); !strings.HasSuffix(got, "total = 6;\n"+separator+complete) {
		t.Errorf("coins: got\n%s", got)
	}
	if got := through(t, "clingcon-go", "../../../../examples/change.mzn"); got != "count = [0, 0, 3, 0];\n"+separator+complete {
		t.Errorf("change: got\n%s", got)
	}
	for _, solver := range []string{"clingcon-go", "clingcon-go-linear"} {
		got := through(t, solver, "--opt-strategy", "core", "-f", "-r", "7", "../../../../examples/jobshop.mzn")
		if !strings.HasPrefix(got, "makespan = 12\n") || !strings.HasSuffix(got, complete) {
			t.Errorf("jobshop with %s: got\n%s", solver, got)
		}
		if got := strings.Count(through(t, solver, "-a", "--non-unique", "../../../../examples/queens.mzn"), separator); got != 92 {
			t.Errorf("queens with %s: got %d solutions", solver, got)
		}
	}
}

func TestLinearLibraryKeepsTheSolutions(t *testing.T) {
	for k := 1; k <= 9; k++ {
		t.Run(fmt.Sprint(k), func(t *testing.T) {
			t.Parallel()
			args := []string{"-D", fmt.Sprint("k=", k), "testdata/nonlinear.mzn"}
			all := func(solver string) []string {
				return slices.Sorted(strings.SplitSeq(through(t, solver, append(args, "-a", "--non-unique")...), separator))
			}
			if got, want := all("clingcon-go-linear"), all("clingcon-go"); len(want) < 2 || !slices.Equal(got, want) {
				t.Errorf("got %d solutions, want %d", len(got)-1, len(want)-1)
			}
			path := filepath.Join(t.TempDir(), "model.fzn")
			through(t, "clingcon-go-linear", append(args, "-c", "--no-output-ozn", "--fzn", path)...)
			requireLinear(t, path)
		})
	}
}

func requireLinear(t *testing.T, path string) {
	file, err := os.Open(path)
	if err != nil {
		t.Fatal(err)
	}
	defer file.Close()
	problem, err := flatzinc.Read(t.Context(), file, flatzinc.Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range problem.Model.Constraints {
		switch c := p.Constraint.(type) {
		case model.Linear, model.Member, model.Clause, model.Distinct:
		case model.Xor:
			if len(c.Lits) > 2 {
				t.Errorf("a parity constraint over %d literals is left", len(c.Lits))
			}
		default:
			t.Errorf("a %T is left", c)
		}
	}
}
