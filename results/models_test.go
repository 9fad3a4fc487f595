package results_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"
)

const pick = `int: n; var 1..n: x; var 1..n: y; constraint x + y >= n; constraint x < y; solve minimize x + 2 * y;`

func TestAnswersAreChecked(t *testing.T) {
	need(t, "minizinc", "fzn-gecode")
	t.Parallel()
	suite := folder(t, map[string]string{"pick/pick.mzn": pick, "pick/five.dzn": "n = 5;"})
	out := t.TempDir()
	table := mustBench(t, "run", suite, "-o", out, "-t", "1m",
		"-e", "honest="+fakeSolver(t, "honest", `printf 'x = 1;\ny = 5;\n----------\nx = 2;\ny = 3;\n----------\n==========\n'`),
		"-e", "cheat="+fakeSolver(t, "cheat", `printf 'x = 1;\ny = 2;\n----------\n==========\n'`),
		"-e", "hasty="+fakeSolver(t, "hasty", `printf 'x = 1;\ny = 4;\n----------\n==========\n'`),
		"-e", "denier="+fakeSolver(t, "denier", `echo =====UNSATISFIABLE=====`),
		"-e", "crasher="+fakeSolver(t, "crasher", `echo "error: cannot open $0" >&2; exit 3`))
	records := expect(t, out, map[string]string{
		"honest five":  "optimal finished 8 valid",
		"cheat five":   "optimal finished 5 invalid",
		"hasty five":   "optimal finished 9 valid",
		"denier five":  "unsatisfiable finished",
		"crasher five": "unknown crash",
	})
	if trace := records["honest five"].Trace; len(trace) != 2 || trace[0].Objective.String() != "11" {
		t.Errorf("got the trace %v, want 11 and then 8", trace)
	}
	if message := records["crasher five"].Message; !strings.Contains(message, "cannot open crasher") {
		t.Errorf("got the message %q, want the solver's own without its path", message)
	}
	if !strings.HasPrefix(table, "Wrong answers") {
		t.Errorf("the wrong answers do not come first:\n%s", table)
	}
	want := "solver,score\nhonest,4.000000\ncheat,0.000000\ncrasher,0.000000\ndenier,0.000000\nhasty,0.000000\n"
	if got := mustBench(t, "score", out, "--format", "csv"); got != want {
		t.Errorf("got the scores\n%swant\n%s", got, want)
	}
	if strings.Contains(read(t, filepath.Join(out, "records.jsonl")), os.TempDir()) {
		t.Error("the records hold a path of this machine")
	}
}

func TestCheckAcceptsRightSolutions(t *testing.T) {
	need(t, "minizinc", "fzn-gecode")
	t.Parallel()
	suite := folder(t, map[string]string{
		// Given as data, x would raise its own lower bound, and with it the domain of y.
		"c/bounds.mzn": `var 1..5: x; var lb(x)..5: y; constraint x = y + 2; solve maximize x - y + x;`,
		"c/types.mzn": `enum E = {A, 'b;c'}; array[E, 0..1] of var 1..2: grid; var opt 1..3: o; var set of 1..6: s;
			array[1..0, 1..2] of var 1..2: none; var E: 'e=f'; array[2..3] of var bool: b;
			constraint s = {1, 2, 5, 6}; constraint 'e=f' != A; solve satisfy;`,
		"c/globals.mzn": `include "globals.mzn"; array[1..3] of var 1..3: x; constraint all_different(x); solve maximize x[1];`,
		"c/none.mzn":    `var 1..2: x; var 1..2: y; constraint x * y = 3; solve satisfy;`,
		"c/broken.mzn":  `var 1..2: x; constraint nonsense(x); solve satisfy;`,
	})
	out := t.TempDir()
	mustBench(t, "run", suite, "-o", out, "-t", "1m", "-e", "gecode", "--instance", "bounds,globals,none,broken")
	// Flattening alone does not settle these types, so Gecode has to be the second solver.
	mustBench(t, "run", suite, "-o", out, "-t", "1m", "-e", "twin="+fakeSolver(t, "twin", `exec fzn-gecode "$@"`), "--instance", "types")
	expect(t, out, map[string]string{
		"gecode bounds":  "optimal finished 7 valid",
		"twin types":     "solved finished valid",
		"gecode globals": "optimal finished 3 valid",
		"gecode none":    "unsatisfiable finished",
		"gecode broken":  "unknown crash",
	})
}

func TestCacheIsSharedUntilTheInputChanges(t *testing.T) {
	need(t, "minizinc", "fzn-gecode")
	t.Parallel()
	suite := folder(t, map[string]string{"pick/pick.mzn": pick, "pick/a.json": `{"n": 5}`})
	cache := t.TempDir()
	race := func(entrant, want string, entries int) {
		t.Helper()
		out := t.TempDir()
		mustBench(t, "run", suite, "-o", out, "-t", "1m", "--cache", cache, "-e", "g="+entrant)
		expect(t, out, map[string]string{"g a": want})
		if found, _ := os.ReadDir(cache); len(found) != entries {
			t.Errorf("after %s the cache has %d entries, want %d", entrant, len(found), entries)
		}
	}
	race("gecode", "optimal finished 8 valid", 1)
	race("gecode --free-search", "optimal finished 8 valid", 1)
	write(t, filepath.Join(suite, "pick/a.json"), `{"n": 7}`)
	race("gecode", "optimal finished 11 valid", 2)
}

func TestSameFlatZincWithSeeds(t *testing.T) {
	need(t, "minizinc")
	t.Parallel()
	suite := folder(t, map[string]string{"c/m.mzn": `var set of 1..2: s; var 1..2: x; constraint x in s; solve satisfy;`})
	out, log := t.TempDir(), filepath.Join(t.TempDir(), "log")
	spy := fakeSolver(t, "spy", `for file; do :; done; echo "$1 $2 $3 $(grep -c 'var set' "$file") $(cksum <"$file")" >>`+log)
	mustBench(t, "run", suite, "-o", out, "-t", "1m", "--same-flatzinc", "std", "--seeds", "7,8", "-e", "a="+spy+" -f", "-e", "b="+spy+" -f -O0")
	lines := strings.Split(strings.TrimSpace(read(t, log)), "\n")
	if len(lines) != 4 || len(stored(t, out)) != 4 {
		t.Fatalf("got the calls %q, want 4", lines)
	}
	_, checksum, _ := strings.Cut(lines[0], " 0 ")
	for i, seed := range []string{"7", "7", "8", "8"} {
		if want := "-f -r " + seed + " 0 " + checksum; lines[i] != want {
			t.Errorf("call %d: got %q, want %q", i, lines[i], want)
		}
	}
	if exists(filepath.Join(out, "flattened")) {
		t.Error("the FlatZinc was left in the run folder")
	}
}

func TestBadRequestsAreNamed(t *testing.T) {
	need(t, "minizinc", "fzn-gecode")
	t.Parallel()
	suite := folder(t, map[string]string{"pick/pick.mzn": pick, "pick/five.dzn": "n = 5;"})
	empty := t.TempDir()
	for want, args := range map[string][]string{
		`solver "nosuch"`:      {suite, "-e", "nosuch"},
		"gone.msc":             {suite, "-e", "gone.msc"},
		"--nonsense":           {suite, "-e", "gecode --nonsense"},
		`two entrants`:         {suite, "-e", "gecode", "-e", "gecode"},
		"at least one entrant": {suite},
		empty + " is empty":    {empty, "-e", "gecode"},
		`no class matches "x"`: {suite, "-e", "gecode", "--class", "x"},
		"need --slurm":         {suite, "-e", "gecode", "--partition", "p"},
		"want a size":          {suite, "-e", "gecode", "-m", "lots"},
	} {
		mustFail(t, want, append([]string{"run", "-o", t.TempDir()}, args...)...)
	}
}
