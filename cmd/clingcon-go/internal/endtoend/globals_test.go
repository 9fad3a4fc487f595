package endtoend

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

func TestGlobalsMeetTheirDefinitions(t *testing.T) {
	const cases, assignments = 19, 256
	for k := 1; k <= cases; k++ {
		t.Run(fmt.Sprint(k), func(t *testing.T) {
			t.Parallel()
			all := func(form int) []string {
				out := through(t, "clingcon-go", "-a", "--non-unique", "-D", fmt.Sprintf("k=%d;form=%d", k, form), "testdata/globals.mzn")
				return slices.Sorted(strings.SplitSeq(strings.TrimSuffix(out, separator+complete), separator))
			}
			want := all(3)
			if got := all(2); len(want) != assignments || !slices.Equal(got, want) {
				t.Errorf("reified: got %q\nwant %q", got, want)
			}
			want = slices.DeleteFunc(want, func(solution string) bool { return strings.Contains(solution, "false") })
			if got := all(1); len(want) == assignments || !slices.Equal(got, want) {
				t.Errorf("got %q\nwant %q", got, want)
			}
		})
	}
}

// The standard decomposition would list each value between the bounds.
func TestAllDifferentExceptOverWideDomains(t *testing.T) {
	const source = `include "all_different_except_0.mzn";
		array [1..3] of var %s: x;
		constraint all_different_except_0(x) /\ min(x) >= 0 /\ sum(x) <= 3;`
	path := filepath.Join(t.TempDir(), "model.mzn")
	for _, domain := range []string{"0..3", "-1000000000000..1000000000000", "int"} {
		if err := os.WriteFile(path, fmt.Appendf(nil, source, domain), 0o644); err != nil {
			t.Fatal(err)
		}
		// No value, one of three in three places, or 1 and 2 in six ways.
		if got := strings.Count(through(t, "clingcon-go", "-a", path), separator); got != 1+9+6 {
			t.Errorf("%s: %d solutions", domain, got)
		}
	}
}

// MiniZinc type-checks all that is included, so one faulty file would break
// every model that includes globals.mzn.
func TestBothLibrariesTakeAllGlobals(t *testing.T) {
	const source = `include "globals.mzn";
		array [1..3] of var 1..3: x;
		array [1..3] of var 1..3: y;
		constraint circuit(x) /\ inverse(x, y) /\ alldifferent_except_0(y) /\ table(x, [| 2, 3, 1 | 1, 2, 3 |]);
		constraint cumulative(x, y, y, 5) /\ diffn(x, y, [1, 1, 1], y) /\ disjunctive(x, [1, y[1], 1]);
		constraint regular(x, 1, 3, [| 1, 1, 1 |], 1, {1}) /\ [| 1, 2, 3 | 4, 5, 6 | 7, 8, 9 |][x[1], y[1]] = 6;`
	dir := t.TempDir()
	path, flat := filepath.Join(dir, "model.mzn"), filepath.Join(dir, "model.fzn")
	if err := os.WriteFile(path, []byte(source), 0o644); err != nil {
		t.Fatal(err)
	}
	for _, solver := range []string{"clingcon-go", "clingcon-go-linear"} {
		if got, want := through(t, solver, "-a", path), "x = [2, 3, 1];\ny = [3, 1, 2];\n"+separator+complete; got != want {
			t.Errorf("%s: got\n%swant\n%s", solver, got, want)
		}
	}
	through(t, "clingcon-go-linear", "-c", "--no-output-ozn", "--fzn", flat, path)
	requireLinear(t, flat)
}
