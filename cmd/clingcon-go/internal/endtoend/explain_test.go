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
		{"m.mzn", twice, "--relax --soft b --soft c", explain.Unsatisfiable, "b, c"},
		{"m.mzn", twice, "--relax --soft a=3 --soft b --soft c", explain.Unsatisfiable, "b, c"},
		{"m.mzn", twice, "--relax --hard a", explain.Unsatisfiable, "b, c"},
		{"m.mzn", strings.Replace(twice, "0..9", "int", 1), "--relax --soft a=3 --soft b --soft c", explain.Unsatisfiable, "b, c"},
		{"m.mzn", twice, "--all --hard a", explain.Unsatisfiable, "b; c"},
		{"m.mzn", twice, "--soft b", explain.Unsatisfiable, ""},
		{"m.mzn", twice + `constraint :: "d" forall (i in 1..0) (x > i);`, "--relax --soft a --soft d", explain.Unsatisfiable, "a"},
		{"m.mzn", strings.Replace(twice, `"c"`, `"b"`, 1), "--all --group", explain.Unsatisfiable, "a, b, b"},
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

// Nogoods alone cannot refute this, or shrink its set, in any time that a test has.
func TestExplainCountsTooFewStaff(t *testing.T) {
	path := filepath.Join(t.TempDir(), "m.mzn")
	write(t, path, []byte(`array [1..12, 1..20] of var 0..2: x;
constraint :: "cover" forall (d in 1..20, s in 1..2) (count(x[.., d], s) >= 3);
constraint :: "rest" forall (n in 1..12, d in 2..20) (x[n, d] != 1 \/ x[n, d - 1] != 2);
constraint :: "contract" forall (n in 1..12) (count(x[n, ..], 0) >= 10 + (n = 1));`))
	for flags, want := range map[string]string{
		"":            `these 52 constraints cannot hold together. The set is minimal.`,
		"--group":     `"cover" and "contract" cannot hold together.`,
		"--hard rest": `:2 "cover" with d=1..20, s=1..2: `,
		"--soft covr": `no constraint is called "covr"`,
	} {
		o := finish(t, command(patience(t), home, program, append(strings.Fields("explain "+flags), "--minizinc", miniZinc(t), path)...))
		if !strings.Contains(o.out+o.log, want) || strings.Count(o.out, "\n") > 4 {
			t.Errorf("%q gave %+v", flags, o)
		}
	}
}

func TestExplainTheRoster(t *testing.T) {
	dir := filepath.Join(suite(t, "hard-cases"), "roster")
	plan := filepath.Join(dir, "plan.mzn")
	if r := explanation(t, "--group", plan, filepath.Join(dir, "too_few_staff.json")); len(r.Conflicts) != 1 || fmt.Sprint(r.Conflicts[0].Names) != "[cover contract]" {
		t.Errorf("got %.200s", r.names())
	}
	if r := explanation(t, "--relax", "--soft", "leave", plan, filepath.Join(dir, "too_much_leave.json")); r.Drop == nil || !r.Drop.Proven || len(r.Drop.Constraints) != 3 {
		t.Errorf("got %.200s", r.names())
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
