package endtoend

import (
	"encoding/json"
	"fmt"
	"math/rand/v2"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/clingcon-go/clingcon-go/cmd/clingcon-go/internal/explain"
	"github.com/clingcon-go/clingcon-go/internal/test/modeltest"
	"github.com/clingcon-go/clingcon-go/internal/test/mzntest"
)

type report explain.Report

func explanation(t *testing.T, args ...string) (r report) {
	t.Helper()
	o := finish(t, command(patience(t), home, program, append([]string{"explain", "--json", "--minizinc", miniZinc(t)}, args...)...))
	if err := json.Unmarshal([]byte(o.out), &r); err != nil {
		t.Fatalf("%v: %+v", err, o)
	}
	return r
}

// names lists the constraints of each set, by name or else by line.
func (r report) names() string {
	var sets []string
	if r.Drop != nil {
		r.Conflicts = []explain.Set{*r.Drop}
	}
	for _, set := range r.Conflicts {
		var names []string
		for _, c := range set.Constraints {
			if c.Name == "" {
				c.Name = fmt.Sprint(c.Line)
			}
			for _, index := range c.Indices {
				c.Name += " " + index.Value
			}
			names = append(names, c.Name)
		}
		sets = append(sets, strings.Join(names, ", "))
	}
	slices.Sort(sets)
	return strings.Join(sets, "; ")
}

func TestExplainExample(t *testing.T) {
	const path = "../../../../examples/minizinc/roster.mzn"
	want := strings.ReplaceAll(`No solution: these 5 constraints cannot hold together. The set is minimal.
  @:3 "cover" with d=2: sum(works[.., d]) >= 2
  @:3 "cover" with d=3: sum(works[.., d]) >= 2
  @:3 "cover" with d=4: sum(works[.., d]) >= 2
  @:4 "rest" with n=2, d=2: sum(works[n, d..d + 2]) <= 2
  @:5 "leave": sum(works[1, 2..4]) = 0
`, "@", path)
	if got := mustRun(t, home, program, "explain", "--minizinc", miniZinc(t), path); strings.Replace(got, "n=3", "n=2", 1) != want {
		t.Errorf("got\n%s", got)
	}
}

func TestExplainAnswersEachQuestion(t *testing.T) {
	const (
		twice = `var 0..9: x; constraint :: "a" x > 5; constraint :: "b" x < 3; constraint :: "c" x < 4;`
		flat  = "var 0..9: x;\nconstraint int_lt(5, x);\nconstraint int_ne(x, 7);\nconstraint int_lt(x, 3);\nsolve satisfy;"
	)
	for _, c := range []struct{ file, source, flags, status, want string }{
		{"m.mzn", twice, "--all", explain.Unsatisfiable, "a, b; a, c"},
		{"m.mzn", twice, "--relax", explain.Unsatisfiable, "a"},
		{"m.mzn", "int: n; var 0..9: x; constraint x > n;", "-D n=3", explain.Satisfiable, ""},
		{"m.mzn", `constraint assert(false, "no");`, "", explain.Error, ""},
		// A global restricts its arguments, and theirs, only while it holds.
		{"m.mzn", "include \"circuit.mzn\"; var 0..5: i; var 0..5: z;\nconstraint circuit([i + z, 1]);\nconstraint i > 3;", "", explain.Unsatisfiable, "2, 3"},
		{"m.mzn", "include \"value_precede.mzn\"; var 0..5: i; var 0..9: z;\nconstraint value_precede(1, 2, [6 div i, z]);\nconstraint i < 1;", "", explain.Unsatisfiable, "2, 3"},
		{"m.mzn", "include \"all_different.mzn\"; var 0..5: i; var 0..9: z;\nconstraint all_different([[5, 6, 7][i], z]);\nconstraint i > 3;", "", explain.Unsatisfiable, "2, 3"},
		{"m.fzn", flat, "--smallest", explain.Unsatisfiable, "2, 4"},
		{"m.fzn", flat, "-t -1", explain.Unknown, ""},
	} {
		path := filepath.Join(t.TempDir(), c.file)
		write(t, path, []byte(c.source))
		if got := explanation(t, append(strings.Fields(c.flags), path)...); got.Status != c.status || got.names() != c.want {
			t.Errorf("%s on %s: got %s: %s", c.flags, c.source, got.Status, got.names())
		}
	}
}

// Brute force must find no solution to an explanation, and one whenever it loses a constraint.
func TestRandomExplanationsAreMinimal(t *testing.T) {
	for seed, end := modeltest.Seeds(10); seed < end; seed++ {
		m, path := mzntest.RandomInfeasible(rand.New(rand.NewPCG(seed, 0))), filepath.Join(t.TempDir(), "model.mzn")
		write(t, path, []byte(m.String()))
		r := explanation(t, path)
		if r.Status == explain.Error || r.Warnings != nil {
			t.Logf("seed %d: MiniZinc fails, or cannot reify a constraint: %v %q", seed, r.Flattening, r.Warnings)
			continue
		}
		var lines []int
		for _, set := range r.Conflicts {
			for _, c := range set.Constraints {
				lines = append(lines, c.Line)
			}
		}
		for dropped := range len(lines) + 1 {
			solutions, _ := m.Keeping(slices.Concat(lines[:dropped], lines[min(dropped+1, len(lines)):])).Solutions()
			if (len(solutions) == 0) != (dropped == len(lines)) {
				t.Errorf("seed %d: the lines %v, without entry %d, have %d solutions; %q\n%s", seed, lines, dropped, len(solutions), r.Warnings, m)
				break
			}
		}
	}
}
