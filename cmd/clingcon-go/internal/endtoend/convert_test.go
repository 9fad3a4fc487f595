package endtoend

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/asptest"
)

// runCommand gives input to one of the program's commands.
func runCommand(t *testing.T, input string, args ...string) outcome {
	t.Helper()
	cmd := command(patience(t), home, program, args...)
	cmd.Stdin = strings.NewReader(input)
	return finish(t, cmd)
}

// converted returns the aspif for a model, and the FlatZinc that it was made of.
func converted(t *testing.T, args ...string) (ground, flat string) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "model.fzn")
	through(t, "clingcon-go-linear", append(args, "-c", "--no-output-ozn", "--fzn", path)...)
	text, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return mustRun(t, home, program, "convert", path), string(text)
}

func TestConvertKeepsTheOptimum(t *testing.T) {
	ground, _ := converted(t, "../../../../examples/jobshop.mzn")
	if o := runCommand(t, ground, "asp", "-q1", "-V0"); o.status != 30 || !strings.HasSuffix(o.out, "Optimization: 12\nOPTIMUM FOUND\n") {
		t.Errorf("got %+v", o)
	}
}

func TestConvertKeepsTheSolutions(t *testing.T) {
	asptest.Need(t, "clingo")
	for _, file := range []string{"queens.mzn", "side-constraints/schedule.mzn"} {
		ground, flat := converted(t, "../../../../examples/"+file)
		want := fmt.Sprintf("Models       : %d\n", strings.Count(solve(t, flat, "-a").out, separator))
		if o := runCommand(t, ground, "asp", "-q", "0"); o.status != 30 || !strings.Contains(o.out, want) {
			t.Errorf("%s: got %+v, want %s", file, o, want)
		}
	}
}

func TestConvertNamesOutputsAndNegatesAMaximum(t *testing.T) {
	const source = `var 1..3: x; var bool: b :: output_var; var set of 1..2: s :: output_var;
		array [1..2] of var int: a :: output_array([0..1]) = [x, 7];
		constraint int_le_reif(3, x, b); constraint set_eq(s, {2});
		solve maximize x;`
	ground := runCommand(t, source, "convert", "-").out
	const want = "b s(2)\nAssignment:\na(0)=3 a(1)=7\nOptimization: -3\nOPTIMUM FOUND\n"
	if o := runCommand(t, ground, "asp", "--mode=clasp", "-q1", "-V0"); o.out != want {
		t.Errorf("got %+v, want %s", o, want)
	}
}

func TestConvertRefusesOtherConstraintsByName(t *testing.T) {
	o := runCommand(t, "var 1..3: x; var 1..3: y;\nconstraint int_times(x, y, y);\nsolve satisfy;", "convert", "-")
	if o.status != 1 || o.out != "" || !strings.Contains(o.log, "<stdin>:2") || !strings.Contains(o.log, "int_times") {
		t.Errorf("got %+v", o)
	}
}
