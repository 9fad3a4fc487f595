package minizinc_test

import (
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/clingcon-go/clingcon-go/results/internal/minizinc"
	"github.com/clingcon-go/clingcon-go/results/internal/record"
)

func TestCheck(t *testing.T) {
	tool, err := minizinc.Find(t.Context(), "minizinc")
	if err != nil {
		t.Skip(err)
	}
	gecode, err := tool.Solver(t.Context(), "gecode", nil)
	if err != nil {
		t.Skip(err)
	}
	const (
		plain   = "var 1..5: x; var 1..5: y; constraint x != y; constraint symmetry_breaking_constraint(x < y); solve minimize x + y;"
		printed = `var 1..5: x :: add_to_output; constraint x != 2; % int: x :: output_only
			int: y :: output_only :: add_to_output = fix(x) + 1;
			array[1..1] of string: 's t' :: add_to_output :: output_only = [show(x)]; solve minimize x;`
		residual = "var 1..5: x; constraint let { var 2..9: a; var 2..9: b } in a * a + b * b = 13 * x; solve minimize x;"
		reflects = "var 1..5: x; var 0..9: y; constraint y <= ub(x) - lb(x); solve minimize x - y;"
	)
	for _, c := range []struct {
		name, model, solution, objective string
		alone                            bool // the author is the only solver
		want                             record.Verdict
	}{
		{"right", plain, "x = 1; y = 2;", "3", true, record.Valid},
		{"violation", plain, "x = 2; y = 2;", "4", true, record.Invalid},
		{"out of its domain", plain, "x = 1; y = 6;", "7", true, record.Invalid},
		{"false objective", plain, "x = 1; y = 3;", "3", false, record.Invalid},
		{"symmetric", plain, "x = 2; y = 1;", "3", false, record.Valid},
		{"output only", printed, `x = 1; y = 2; 's t' = ["1"];`, "1", false, record.Valid},
		{"violation beside output only", printed, `x = 2; y = 3; 's t' = ["2"];`, "2", false, record.Invalid},
		{"reads bounds", reflects, "x = 1; y = 4;", "-3", false, record.Valid},
		{"reads bounds, alone", reflects, "x = 1; y = 4;", "-3", true, record.Valid},
		{"violation beside read bounds", reflects, "x = 1; y = 5;", "-4", false, record.Invalid},
		{"needs search", residual, "x = 1;", "1", false, record.Valid},
		{"needs another solver", residual, "x = 1;", "1", true, record.Unchecked},
	} {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			model := filepath.Join(t.TempDir(), "model.mzn")
			if err := os.WriteFile(model, []byte(c.model), 0o666); err != nil {
				t.Fatal(err)
			}
			claim := minizinc.Claim{Files: []string{model}, Helpers: []minizinc.Solver{gecode}, Time: time.Minute}
			claim.Answer.Solution = c.solution
			claim.Answer.Objective, _ = record.ParseObjective(c.objective)
			if c.alone {
				claim.Author = gecode
			}
			if got, err := tool.Check(t.Context(), claim); got.Verdict != c.want || err != nil {
				t.Errorf("got %+v and the error %v, want %s", got, err, c.want)
			}
		})
	}
}
