package endtoend

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/asptest"
)

// A desk is a folder in which the program is run.
type desk struct {
	*testing.T
	dir string
}

func newDesk(t *testing.T, files map[string]string) desk {
	d := desk{t, t.TempDir()}
	for name, text := range files {
		if err := os.WriteFile(filepath.Join(d.dir, name), []byte(text), 0o600); err != nil {
			t.Fatal(err)
		}
	}
	return d
}

// expect runs a program, which must end with the status and print each of some texts.
func (d desk) expect(name, args string, status int, texts ...string) {
	d.Helper()
	cmd := command(patience(d.T), home, name, strings.Fields(args)...)
	cmd.Dir = d.dir
	o := finish(d.T, cmd)
	for _, text := range texts {
		if o.status != status || !strings.Contains(o.out+o.log, text) {
			d.Errorf("%s: got %+v, want status %d and %q", args, o, status, text)
		}
	}
}

func TestProofsOfFlatZinc(t *testing.T) {
	d := newDesk(t, map[string]string{
		"max.fzn": optimisation, "sat.fzn": satisfaction, "hard.fzn": marketSplit(),
		"none.fzn":  "var 1..2: x; var 1..2: y; var 1..2: z; constraint fzn_all_different_int([x, y, z]); solve satisfy;",
		"float.fzn": "var 0.0..1.0: x :: output_var; var 0.0..1.0: y; constraint float_lin_le([1.0, 3.0], [x, y], 0.7); solve maximize x;",
		"ray.fzn":   "var int: x :: output_var; solve maximize x;",
		"wide.fzn":  "var int: x :: output_var; var int: y; constraint int_times(y, y, x); solve minimize x;",
	})
	d.expect(program, "--proof p max.fzn", 0, solutions(3)+complete)
	d.expect(program, "verify max.fzn p", 0, "Verified: the optimum is 3.\n")
	d.expect(program, "verify sat.fzn p", 1, "another model")
	d.expect(program, "verify -c n=1 max.fzn p", 1, "--const does not apply to FlatZinc")
	// A refusal leaves the earlier proof alone.
	d.expect(program, "--proof p -a sat.fzn", 1, "cannot cover an enumeration")
	d.expect(program, "--proof p float.fzn", 1, "cannot cover free floats")
	d.expect(program, "--proof p ray.fzn", 1, "cannot cover an objective that is unbounded")
	d.expect(program, "--proof sat.fzn max.fzn", 1, "would overwrite sat.fzn")
	d.expect(program, "--proof nowhere/p max.fzn", 1, "nowhere/p")
	d.expect(program, "verify max.fzn p", 0, "the optimum is 3")

	d.expect(program, "--certify --proof p none.fzn", 0, "UNSATISFIABLE")
	d.expect(program, "verify none.fzn p", 0, "there is no solution")
	d.expect(program, "--certify --proof p sat.fzn", 0, solutions(1))
	d.expect(program, "verify sat.fzn p", 0, "there is a solution")
	d.expect(program, "--certify --proof p wide.fzn", 0, solutions(0))
	d.expect(program, "verify wide.fzn p", 0, "the optimum is 0", "This rests on the range")
	d.expect(program, "--certify --proof p -f -p 2 -t 2s hard.fzn", 0, separator)
	d.expect(program, "verify hard.fzn p", 0, "a solution reaches", "the optimum is at least")
}

func TestAFullDiskSparesTheAnswer(t *testing.T) {
	if _, err := os.Stat("/dev/full"); err != nil {
		t.Skip("there is no /dev/full")
	}
	d := newDesk(t, map[string]string{"max.fzn": optimisation, "a.aspif": "asp 1 0 0\n1 0 0 0 0\n0\n"})
	d.expect(program, "--proof /dev/full max.fzn", 1, solutions(3)+complete, "the proof is incomplete", "no space left")
	d.expect(program, "--certify --proof /dev/full max.fzn", 1, solutions(3)+complete, "no space left")
	d.expect(program, "asp --proof /dev/full a.aspif", 65, "UNSATISFIABLE", "no space left")
}

func TestProofsThroughMiniZinc(t *testing.T) {
	d := newDesk(t, map[string]string{"n.dzn": "n = 6;", "ruler.mzn": `include "globals.mzn"; int: n; array[1..n] of var 0..n*n: m;
		constraint increasing(m) /\ all_different(i, j in 1..n where i < j)(m[j] - m[i]) /\ all_different(m); solve minimize m[n];`})
	d.expect(miniZinc(t), "--solver clingcon-go -f -p 2 --certify --proof p ruler.mzn n.dzn", 0, complete)
	d.expect(program, "verify --minizinc "+miniZinc(t)+" ruler.mzn n.dzn p", 0, "the optimum is 17")
	d.expect(program, "verify --minizinc "+miniZinc(t)+" -D n=5 ruler.mzn p", 1, "another model")
}

func TestProofsOfLogicPrograms(t *testing.T) {
	asptest.Need(t, "clingo")
	d := newDesk(t, map[string]string{
		"tour.lp": `node(1..n). {arc(X,Y): node(Y), Y != X} = 1 :- node(X). :- node(Y), not {arc(X,Y)} = 1.
			seen(1). seen(Y) :- seen(X), arc(X,Y). :- node(X), not seen(X).
			#minimize{|X-Y|@2,X,Y: arc(X,Y)}. #minimize{Y@1: arc(1,Y)}.`,
		"sum.lp":   "&dom{1..9} = x. &dom{1..9} = y. &sum{2*x; y} >= 15. #external e. :- e.",
		"steps.lp": "#include <incmode>. #program check(t). #external query(t).",
	})
	d.expect(program, "asp -c n=6 --certify --proof p tour.lp", 30, "OPTIMUM FOUND")
	d.expect(program, "verify -c n=6 tour.lp p", 0, "the optimum is 10 2.")
	d.expect(program, "verify -c n=5 tour.lp p", 1, "another model")
	d.expect(program, "asp -c n=6 --opt-mode=ignore --certify tour.lp", 10, "SATISFIABLE")
	d.expect(program, "asp --minimize-variable=x --proof p sum.lp", 30, "OPTIMUM FOUND")
	d.expect(program, "verify --minimize-variable=x sum.lp p", 0, "the optimum is 3.")
	d.expect(program, "asp --certify sum.lp 0", 65, "cannot cover an enumeration")
	d.expect(program, "asp --certify steps.lp", 65, "solved in steps")
	d.expect(program, "verify steps.lp p", 1, "solved in steps")
	d.expect(program, "asp --certify --text sum.lp", 65, "only grounded")
}
